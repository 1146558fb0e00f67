<script setup lang="ts">
import type { IDockviewPanelHeaderProps } from 'dockview-vue';
import { t } from '../i18n';

defineProps<{ params: IDockviewPanelHeaderProps }>();
</script>

<template>
  <span class="panel-tab">{{ t(`panel.${params.api.id}`) }}</span>
</template>

<style scoped>
.panel-tab {
  display: flex;
  align-items: center;
  height: 100%;
  padding: 0 6px;
}
</style>
