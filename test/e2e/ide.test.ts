import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exampleFolder } from '../../src/main/project/templates';
import { makeProject } from '../support/project';
import { openIde, SHELLS } from './ide';

const ECHO = `#include "uart.h"
int main(void) {
    uart_write("ready\\n");
    for (;;) uart_write_char(uart_read_char() + 1);
}`;

describe.each(SHELLS)('the IDE in %s', (shell) => {
  it('edits the example, builds it, runs it and shows the changed output', async () => {
    const { page, editor, press, eventually, status, terminal } = await openIde(shell);
    await editor.getByText('Hello').dblclick({ position: { x: 20, y: 8 } });
    await page.keyboard.type('Greetings');
    await press('Build');
    await eventually('section[aria-label=Build]').toContain('Built build/hello.elf');
    await press('Run');
    await terminal().toMatch(/Greetings from the BM3803MG!\s+fibonacci\(20\) = 6765/);
    await status().toContain('Exited with status 0');
    expect(readFileSync(join(exampleFolder(), 'src/main.c'), 'utf8')).toContain('"Greetings from');
  });

  it('runs the example where there is no compiler, and says why edits are left out', async () => {
    const { page, eventually, terminal } = await openIde(shell, undefined, { PATH: '' });
    await page.keyboard.press('F5');
    await terminal().toContain('Hello from the BM3803MG!');
    await eventually('.notice').toContain('No compiler was found');
  });

  it('talks to a program, pauses, steps, continues and resets it', async () => {
    const ide = await openIde(shell, makeProject({ 'src/main.c': ECHO }).root);
    const { page, press, eventually, status, terminal } = ide;
    await press('Run');
    await terminal().toContain('ready');
    await page.getByRole('region', { name: 'UART1' }).click();
    await page.keyboard.type('abc');
    await terminal().toContain('bcd');

    await press('Pause');
    await status().toContain('Paused');
    await press('Continue');
    await status().toContain('Running');
    await press('Reset');
    await status().toContain('Ready');
    await terminal().not.toContain('bcd');

    const next = await ide.register('npc');
    await page.keyboard.press('F11');
    await eventually('[data-register=pc]').toBe(next);
    await eventually('[aria-label=Disassembly] [aria-current=true]').toMatch(new RegExp(`${next}\\s+sethi`));
  });

  it('jumps from a problem to its place, and shows its text as text', async () => {
    const folder = makeProject({ 'src/other.c': '\n#error <b>bold</b>\n' });
    const { page, press, eventually } = await openIde(shell, folder.root);
    await page.keyboard.press('F5');
    await page.getByRole('button', { name: 'src/other.c:2 #error <b>bold</b>' }).click();
    await eventually('.view-lines').toContain('#error');
    await page.keyboard.type('X');
    await press('Save');
    await expect.poll(() => readFileSync(join(folder.root, 'src/other.c'), 'utf8')).toBe('\n#Xerror <b>bold</b>\n');
  });

  it('names a crash', async () => {
    const folder = makeProject({ 'src/main.c': 'volatile int zero; int main(void) { return 5u / zero; }' });
    const { press, eventually, status } = await openIde(shell, folder.root);
    await press('Run');
    await status().toContain('Crashed');
    await eventually('.notice').toContain('main.c:1');
  });

  it('asks before it loses text, on disk or in the editor', async () => {
    const { root } = makeProject({ 'notes.txt': '\ufeffone\r\ntwo\r\n' });
    const path = join(root, 'notes.txt');
    const { page, press, eventually } = await openIde(shell, root);
    await page.getByRole('treeitem', { name: 'notes.txt' }).click();
    await eventually('.view-lines').toContain('two');
    await page.keyboard.type('1 ');
    writeFileSync(path, 'theirs');

    await press('Close notes.txt');
    await press('Cancel');
    await page.keyboard.press('ControlOrMeta+S');
    await eventually('[role=alertdialog]').toContain('notes.txt has changed on disk');
    expect(readFileSync(path, 'utf8')).toBe('theirs');
    await press('Overwrite');
    await expect.poll(() => readFileSync(path, 'utf8')).toBe('\ufeff1 one\r\ntwo\r\n');
  });

  it("asks for trust before it runs a project's own command", async () => {
    const { root } = makeProject({ 'starboard.json': { command: ['touch', 'ran'], image: 'build/hello.elf' } });
    const { press, eventually, terminal } = await openIde(shell, root);
    await press('Run');
    await eventually('[role=alertdialog]').toContain('["touch","ran"]');
    await press('Cancel');
    await eventually('section[aria-label=Build]').toContain('not trusted');
    expect(existsSync(join(root, 'ran'))).toBe(false);
    await press('Run');
    await press('Trust and build');
    await terminal().toContain('Hello');
    expect(existsSync(join(root, 'ran'))).toBe(true);
  });
});
