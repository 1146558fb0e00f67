import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { loadBoard } from '../../../src/main/board/load-board';
import { Simulation } from '../../../src/main/target/simulation';
import { buildMain } from '../../support/console-program';
import { buildAssembly, temporaryFile } from '../../support/toolchain';

const RAM = 0x4000_0000;
const O0 = 8;
const COUNTER = '.global _start\n_start: clr %o0\nloop: ba loop\ninc %o0';

async function open(image, events = {}) {
  const seen = { states: [], output: '' };
  const target = new Simulation(
    { board: loadBoard() },
    {
      onState: (state) => seen.states.push(state),
      onConsole: (_, bytes) => void (seen.output += Buffer.from(bytes)),
      ...events,
    },
  );
  onTestFinished(() => target.close());
  await target.load(image);
  const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 1 });
  const reaches = (kind) => until(() => seen.states.at(-1).kind === kind);
  /** Whether the cycle count stands still while the thread has nothing else to do. */
  const standsStill = async () => {
    const { cycles } = await target.progress();
    for (let turn = 0; turn < 10; turn++) await nextTurn();
    return (await target.progress()).cycles === cycles;
  };
  return { target, seen, until, reaches, standsStill };
}

it('steps through a delay slot, and resets to the entry', async () => {
  const { target } = await open(buildAssembly(COUNTER));
  const atEntry = await target.registers();
  const path = [atEntry.pc];
  for (let step = 0; step < 3; step++) {
    await target.step();
    path.push((await target.registers()).pc);
  }
  expect(path).toEqual([RAM, RAM + 4, RAM + 8, RAM + 4]);
  expect((await target.registers()).integer[O0]).toBe(1);
  await target.reset();
  expect(await target.registers()).toEqual(atEntry);
  expect(await target.progress()).toMatchObject({ cycles: 0, instructions: 0 });
});

it('shows memory and code with its labels', async () => {
  const { target } = await open(buildAssembly(COUNTER));
  expect(await target.readWords(RAM + 4, 2)).toEqual([0x1080_0000, 0x9002_2001]);
  expect(await target.disassemble(RAM + 4, 2)).toEqual([
    { address: RAM + 4, word: 0x1080_0000, text: expect.stringContaining('loop'), label: 'loop' },
    { address: RAM + 8, word: 0x9002_2001, text: expect.stringContaining('%o0') },
  ]);
});

it('halts, and resumes to the same state as a run that never halted', async () => {
  const image = buildAssembly(COUNTER);
  const [straight, broken] = [await open(image), await open(image)];
  await straight.target.resume({ maxSeconds: 0.05 });
  await broken.target.resume({ maxSeconds: 0.05 });
  await broken.until(async () => (await broken.target.progress()).cycles > 0);
  await broken.target.halt();
  expect(await broken.standsStill()).toBe(true);
  await broken.target.resume({ maxSeconds: 0.05 });
  await Promise.all([straight.reaches('limit'), broken.reaches('limit')]);
  expect(await broken.target.registers()).toEqual(await straight.target.registers());
  expect(await broken.target.progress()).toEqual(await straight.target.progress());
});

it('waits for a slow reader, and can be halted meanwhile', async () => {
  const onConsole = vi.fn(() => new Promise(() => {}));
  const { target, seen, until, standsStill } = await open(buildMain("for (;;) put_char('y');"), { onConsole });
  await target.resume();
  await until(() => onConsole.mock.calls.length > 0);
  expect(await standsStill()).toBe(true);
  await target.halt();
  expect(seen.states.at(-1)).toEqual({ kind: 'paused' });
});

it('does not run on while a program sleeps for ever', async () => {
  const onStartedUp = vi.fn();
  const { target, seen, until, standsStill } = await open(buildMain("put_char('z'); sleep_for_ever();"), {
    onStartedUp,
  });
  await target.resume();
  await until(() => onStartedUp.mock.calls.length > 0);
  expect(await standsStill()).toBe(true);
  expect(seen).toEqual({ output: 'z', states: [{ kind: 'paused' }, { kind: 'running' }] });
});

it('runs an ended program again only after a reset', async () => {
  const { target, seen, reaches } = await open(buildMain('put_text("once "); return 3;'));
  await target.resume();
  await reaches('exited');
  await expect(target.resume()).rejects.toThrow('reset it first');
  await target.reset();
  await target.resume();
  await reaches('exited');
  expect([seen.output, seen.states.at(-1)]).toEqual(['once once ', { kind: 'exited', exitCode: 3 }]);
});

it('keeps its program when another fails to load', async () => {
  const { target } = await open(buildAssembly(COUNTER));
  await expect(target.load(temporaryFile('a.elf', ''))).rejects.toThrow('a.elf: the file is empty');
  expect((await target.registers()).pc).toBe(RAM);
});
