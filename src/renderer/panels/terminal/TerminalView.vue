<script setup lang="ts">
import { useTemplateRef, watch } from 'vue';
import type { UartTerminal } from './uart-terminal';

const { terminal } = defineProps<{ terminal: UartTerminal }>();

watch(useTemplateRef('host'), (host, _previous, onCleanup) => {
  if (host) onCleanup(terminal.attach(host));
});
</script>

<template>
  <div ref="host" role="region" :aria-label="terminal.name" />
</template>
