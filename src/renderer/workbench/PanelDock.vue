<script setup lang="ts">
import { DockviewVue, themeDark, type DockviewReadyEvent, type VueComponent } from 'dockview-vue';
import { useTemplateRef, type Component } from 'vue';
import BuildPanel from '../panels/build/BuildPanel.vue';
import DisassemblyPanel from '../panels/disassembly/DisassemblyPanel.vue';
import EditorPanel from '../panels/editor/EditorPanel.vue';
import FilesPanel from '../panels/files/FilesPanel.vue';
import RegistersPanel from '../panels/registers/RegistersPanel.vue';
import TerminalPanel from '../panels/terminal/TerminalPanel.vue';
import { useLayout, type PanelId } from '../stores/layout';
import PanelTab from './PanelTab.vue';

const PANELS: Record<PanelId, Component> = {
  files: FilesPanel,
  editor: EditorPanel,
  terminal: TerminalPanel,
  build: BuildPanel,
  registers: RegistersPanel,
  disassembly: DisassemblyPanel,
};
const TAB: Component = PanelTab;
const THEME = { ...themeDark, className: `${themeDark.className} starboard-dock` };

const layout = useLayout();
const host = useTemplateRef('host');

function onReady({ api }: DockviewReadyEvent): void {
  if (host.value) api.layout(host.value.clientWidth, host.value.clientHeight);
  layout.arrange(api);
}
</script>

<template>
  <main ref="host">
    <DockviewVue
      style="height: 100%"
      :components="PANELS as Record<PanelId, VueComponent>"
      :default-tab-component="TAB as VueComponent"
      :theme="THEME"
      disable-floating-groups
      @ready="onReady"
    />
  </main>
</template>

<style scoped>
main {
  flex: 1;
  min-height: 0;
  isolation: isolate;
}
</style>
