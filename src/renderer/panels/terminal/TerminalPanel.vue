<script setup lang="ts">
import { t } from '../../i18n';
import { useTarget } from '../../stores/target';
import { useTerminals } from '../../stores/terminals';
import TerminalView from './TerminalView.vue';

const target = useTarget();
const terminals = useTerminals();
</script>

<template>
  <div class="terminal-panel">
    <template v-for="terminal in terminals.all" :key="terminal.uart">
      <TerminalView v-show="terminal.uart === terminals.selected" class="view" :terminal />
      <p v-if="terminal.uart === terminals.selected && !target.running && !terminals.heard.size" class="placeholder">
        {{ t('terminal.hint', { uart: terminal.name }) }}
      </p>
    </template>
    <nav>
      <button
        v-for="{ uart, name } in terminals.all"
        :key="uart"
        :class="{ heard: terminals.heard.has(uart) }"
        :aria-pressed="uart === terminals.selected"
        @click="terminals.selected = uart"
      >
        {{ name }}
      </button>
    </nav>
  </div>
</template>

<style scoped>
.terminal-panel {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) auto;
  height: 100%;
}

.view,
.placeholder {
  grid-area: 1 / 1;
}

.view {
  margin: 8px 0 4px 14px;
  overflow: hidden;
}

.view :deep(.xterm-viewport) {
  background: var(--surface);
}

.placeholder {
  z-index: 1;
  background: var(--surface);
  pointer-events: none;
}

nav {
  display: flex;
  flex-direction: column;
  gap: 2px;
  padding: 6px;
  color: var(--muted);
  font-size: 12px;
}

button::before {
  width: 6px;
  height: 6px;
  border-radius: 50%;
  background: var(--border);
  content: '';
}

button.heard::before {
  background: var(--accent);
}

button[aria-pressed='true'] {
  background: var(--raised);
  color: var(--text);
}
</style>
