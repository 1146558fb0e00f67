import type { DockviewApi, IDockviewPanel } from 'dockview-vue';
import { defineStore } from 'pinia';

export type PanelId = 'files' | 'editor' | 'terminal' | 'build' | 'registers' | 'disassembly';

const FILES_WIDTH = 200;
const INSPECTOR_WIDTH = 440;
const REGISTERS_HEIGHT = 330;
const OUTPUT_SHARE_OF_HEIGHT = 0.33;

export const useLayout = defineStore('layout', () => {
  let dock: DockviewApi | undefined;

  function arrange(api: DockviewApi): void {
    dock = api;
    const add = (
      id: PanelId,
      direction: 'left' | 'right' | 'below' | 'within',
      referencePanel: PanelId,
    ): IDockviewPanel =>
      api.addPanel({ id, component: id, position: { direction, referencePanel }, inactive: direction === 'within' });

    // The editor has a tab for each file in place of the dock's.
    const editor = api.addPanel({ id: 'editor', component: 'editor' });
    editor.group.header.hidden = true;
    editor.group.locked = true;

    const files = add('files', 'left', 'editor');
    const registers = add('registers', 'right', 'editor');
    const terminal = add('terminal', 'below', 'editor');
    add('build', 'within', 'terminal');
    add('disassembly', 'below', 'registers');

    files.group.api.setSize({ width: FILES_WIDTH });
    registers.group.api.setSize({ width: INSPECTOR_WIDTH, height: REGISTERS_HEIGHT });
    terminal.group.api.setSize({ height: Math.round(api.height * OUTPUT_SHARE_OF_HEIGHT) });
  }

  function reveal(id: PanelId): void {
    dock?.getPanel(id)?.api.setActive();
  }

  return { arrange, reveal };
});
