<script setup lang="ts">
import { computed } from 'vue';
import { formatDuration } from '../format';
import { t } from '../i18n';
import { useBuild } from '../stores/build';
import { useLayout } from '../stores/layout';
import { useTarget } from '../stores/target';

const SEVERITIES = ['error', 'warning'] as const;

const build = useBuild();
const layout = useLayout();
const target = useTarget();

const status = computed(() => {
  const { state } = target;
  switch (state.kind) {
    case 'running':
      return { text: t('target.running'), tone: 'success' };
    case 'exited':
      return { text: t('target.exited', { status: state.exitCode }), tone: state.exitCode ? 'warning' : 'success' };
    case 'crashed':
    case 'failed':
      return { text: t(`target.${state.kind}`), tone: 'error' };
    default:
      if (target.underWay) return { text: t('target.paused'), tone: 'warning' };
      return { text: t(state.kind === 'paused' ? 'target.ready' : `target.${state.kind}`), tone: 'plain' };
  }
});
</script>

<template>
  <footer>
    <span role="status" class="state" :class="`tone-${status.tone}`">
      <i class="codicon codicon-circle-filled" aria-hidden="true" />{{ status.text }}
    </span>
    <button v-if="build.problems.length" :title="t('panel.build')" @click="layout.reveal('build')">
      <template v-for="severity in SEVERITIES" :key="severity">
        <i :class="`codicon codicon-${severity} tone-${severity}`" aria-hidden="true" />
        {{ build.problems.filter((problem) => problem.severity === severity).length }}
      </template>
    </button>
    <span class="gap" />
    <template v-if="target.progress">
      <span>{{ t('target.time', { time: formatDuration(target.progress.seconds) }) }}</span>
      <span>{{ t('target.cycles', { count: target.progress.cycles.toLocaleString() }) }}</span>
      <span>{{ t('target.instructions', { count: target.progress.instructions.toLocaleString() }) }}</span>
    </template>
  </footer>
</template>

<style scoped>
footer {
  display: flex;
  align-items: center;
  gap: 20px;
  height: 26px;
  padding: 0 12px;
  border-top: 1px solid var(--border);
  color: var(--muted);
  font-size: 12px;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}

.state {
  display: flex;
  align-items: center;
  gap: 4px;
}

.gap {
  flex: 1;
}
</style>
