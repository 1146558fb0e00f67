<script setup lang="ts">
import { t } from '../i18n';
import { useProject } from '../stores/project';
import { useTarget } from '../stores/target';
import CommandButton from './CommandButton.vue';

const HZ_PER_MHZ = 1e6;

const project = useProject();
const target = useTarget();
</script>

<template>
  <header>
    <span class="project" :title="project.summary?.folder">
      <img src="../icon.svg" alt="Starboard" />
      <span>{{ project.summary?.name }}</span>
    </span>
    <CommandButton id="save" />
    <CommandButton id="build" />
    <span class="divider" />
    <CommandButton id="run" class="primary run" />
    <CommandButton id="pause" />
    <CommandButton id="step" />
    <CommandButton id="restart" />
    <CommandButton id="reset" />
    <span class="target">
      <i class="codicon codicon-chip" aria-hidden="true" />
      {{ t('target.simulator') }}
      <template v-if="target.program">
        · {{ target.program.board }} · {{ target.program.clockHz / HZ_PER_MHZ }} MHz
      </template>
    </span>
  </header>
</template>

<style scoped>
header {
  display: flex;
  align-items: center;
  gap: 4px;
  padding: 7px 12px;
  border-bottom: 1px solid var(--border);
  white-space: nowrap;
}

.project,
.target {
  display: flex;
  align-items: center;
  gap: 8px;
}

.project {
  width: 184px;
  font-weight: 600;
}

.project img {
  width: 22px;
}

.project span {
  overflow: hidden;
  text-overflow: ellipsis;
}

.divider {
  height: 18px;
  margin: 0 8px;
  border-left: 1px solid var(--border);
}

/* Wide enough for "Continue", so that its neighbours stay under the mouse. */
.run {
  justify-content: center;
  min-width: 108px;
}

.target {
  margin-left: auto;
  color: var(--muted);
}
</style>
