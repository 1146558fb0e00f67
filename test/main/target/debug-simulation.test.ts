/** What only the simulator can do. The suite that both targets share has the rest. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseImage } from '../../../src/formats/image';
import { debugTargetFor } from '../../support/debug-target';
import { addressOf, TEST_BOARD } from '../../support/machine';
import { buildC, temporaryPath } from '../../support/toolchain';

const ELF = buildC(`#include "board.h"
  volatile u32 total;
  __attribute__((noinline)) void add(u32 n) { total += n; put_char('0' + n); }
  int main(void) { for (u32 n = 1; n <= 4; n++) add(n); return total; }`);
const at = (symbol: string) => addressOf(parseImage(readFileSync(ELF)), symbol);

async function open(options = {}) {
  let output = '';
  const target = await debugTargetFor(ELF, options, { onConsole: (_, bytes) => void (output += Buffer.from(bytes)) });
  const go = async (move: 'resume' | 'resumeBackwards') => (await target[move](), target.stopped());
  return { target, go, output: () => output, argument: async () => (await target.registers()).integer[8] };
}

test('from its exit a program goes back to a breakpoint, and on to the same end without saying anything twice', async () => {
  const { target, go, output, argument } = await open();
  expect((await go('resume')).state).toMatchObject({ kind: 'exited', exitCode: 10 });
  const id = await target.addBreakpoint({ kind: 'code', address: at('add') });
  for (const n of [4, 3]) {
    expect((await go('resumeBackwards')).cause).toMatchObject({ kind: 'breakpoint', breakpoints: [id] });
    expect(await argument()).toBe(n);
  }
  expect(await target.lastWrite(at('total'))).toMatchObject({ by: 'processor', before: 1, after: 3 });
  await target.removeBreakpoint(id);
  expect((await go('resume')).state).toMatchObject({ kind: 'exited', exitCode: 10 });
  expect(output()).toBe('1234');
  expect((await go('resumeBackwards')).cause).toEqual({ kind: 'start-of-history' });
});

test('halting a run backwards passes over no breakpoint', async () => {
  const { target, go, argument } = await open();
  await go('resume');
  await target.addBreakpoint({ kind: 'code', address: at('add') });
  await target.resumeBackwards();
  await target.halt();
  await go('resumeBackwards');
  expect(await argument()).toBe(4);
});

test('breakpoints outlast a reset', async () => {
  const { target, go } = await open();
  const id = await target.addBreakpoint({ kind: 'code', address: at('main') });
  await go('resume');
  await target.reset();
  expect((await go('resume')).cause).toMatchObject({ breakpoints: [id] });
  expect(await target.addBreakpoint({ kind: 'edac' })).toBe(id + 1);
});

test('a snapshot file brings a run back in another session, but not on another board', async () => {
  const { target, go } = await open();
  await target.addBreakpoint({ kind: 'code', address: at('add') });
  await go('resume');
  await target.writeWords(at('total'), [100]);
  const path = temporaryPath('run.snapshot');
  await target.saveSnapshot(path);

  const later = await open();
  await later.target.loadSnapshot(path);
  expect((await later.go('resume')).state).toMatchObject({ exitCode: 110 });
  const other = await open({ board: { ...TEST_BOARD, name: 'slow', clockHz: 50e6 } });
  await expect(other.target.loadSnapshot(path)).rejects.toThrow(/run.snapshot: the snapshot is of another board/);
  expect((await other.go('resume')).state).toMatchObject({ exitCode: 10 });
});

test('without a history it says why it cannot go back', async () => {
  const { target } = await open({ historyBytes: 0 });
  await expect(target.stepBack()).rejects.toThrow((await target.describe()).lacks.reverse!);
});
