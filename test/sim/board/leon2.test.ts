import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseImage } from '../../../src/formats/image';
import { loadBoard } from '../../../src/main/board/load-board';
import { assembly, loaded, run, TEST_BOARD } from '../../support/machine';
import { buildFiles, FOR_QEMU, QEMU, QEMU_ARGUMENTS, WORKLOADS } from '../../support/toolchain';
import { MCFG1, MCFG2, trapOf, withSram } from '../edac/guest';
import { promImage, start } from './boot';

const board = { ...TEST_BOARD, chip: 'leon2' } as const;
const WATCHDOG = 0x8000004c;
const SECOND = 100e6;

test('has its own reset values', () => {
  const text = `rd %psr, %o0; peek ${MCFG1}, %o1; peek ${MCFG2}, %o2; peek 0x80000064, %o3; peek 0x80000024, %o4`;
  const { o } = start(promImage(text), { board, cold: true });
  expect([o[0] >>> 24, ...o.slice(1, 4), o[4] & 0xc]).toEqual([0xf2, 0x2ff, 0, 0, 0]);
});

test('has its wait states in other bits of MCFG2, with the same effect', () => {
  const slow = withSram({ readWaitStates: 2, writeWaitStates: 3 });
  const text = `peek ${MCFG2}, %o0; poke data, 1; poke data, 2; peek data, %o1`;
  const [leon2, bm3803] = [run(text, { board: { ...slow, chip: 'leon2' } }), run(text, { board: slow })];
  expect([leon2.o[0], bm3803.o[0]]).toEqual([0xc2e, 0x18c22]);
  expect(leon2.machine.cycles).toBe(bm3803.machine.cycles);
});

test.each([0x800000e4, 0x80000100, 0x80000110])('has no register at %i', (address) => {
  expect(run(`peek ${address}, %o0`, { board }).events).toMatchObject([{ warning: 'unassigned' }]);
});

test('has no third UART', () => {
  expect(() => loaded(assembly('nop'), board).sendToUart(3, Uint8Array.of(1))).toThrow('the LEON2 has no UART3');
});

test('reads %y for %asr16', () => {
  expect(run('wr %g0, 77, %y; nop; nop; nop; rd %asr16, %o0', { board }).o[0]).toBe(77);
});

test('its watchdog counts from reset, one tick a cycle', () => {
  const { events } = start(promImage('1: ba 1b; nop'), {
    board: { ...board, watchdogResets: true },
    cold: true,
    limit: 2 ** 24 + 500,
  });
  expect(events).toMatchObject([{ kind: 'watchdog-reset' }]);
  expect(events[0].cycle - 2 ** 24).toBeLessThan(100);
});

test('an unwired watchdog is silent under a loaded program, until the program writes it', () => {
  const idle = loaded(assembly('1: ba 1b; nop'), board, 'jit');
  idle.run(60 * SECOND);
  expect([idle.takeEvents(), idle.waitsForInput]).toEqual([[], true]);
  const armed = run(`poke ${WATCHDOG}, 5; 1: ba 1b; nop`, { board, limit: 10_000 });
  expect([trapOf(armed), armed.events]).toMatchObject(['limit', [{ warning: 'watchdog' }]]);
});

test('a wired watchdog gives a loaded program 2^24 microseconds', () => {
  const machine = loaded(assembly('1: ba 1b; nop'), { ...board, watchdogResets: true }, 'jit');
  machine.run(17 * SECOND);
  const [{ kind, cycle }] = machine.takeEvents();
  expect([kind, Math.round(cycle / 100)]).toEqual(['watchdog-reset', 2 ** 24]);
});

test.each(['telemetry', 'calls', 'attitude', 'sequencer', 'imaging'])('%s prints the same as on QEMU', (name) => {
  const build = (...flags: string[]) => buildFiles([`${WORKLOADS}/${name}.c`], { flags: ['-DSCALE=1', ...flags] });
  const expected = execFileSync(QEMU, [...QEMU_ARGUMENTS, build(FOR_QEMU)], { encoding: 'latin1', stdio: 'pipe' });
  expect(expected).toMatch(new RegExp(`^${name} [0-9a-f]{8}\\n$`));
  const program = parseImage(readFileSync(build()));
  for (const chip of ['leon2', 'bm3803']) {
    const { output, events, stop } = run(program, { board: loadBoard(chip) });
    expect({ output, events, stop }).toEqual({ output: expected, events: [], stop: { reason: 'exit', exitCode: 0 } });
  }
});
