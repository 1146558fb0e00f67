/** What random programs seldom reach. `run` insists that both engines end in the same state. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseImage } from '../../../src/formats/image';
import { Machine } from '../../../src/sim/machine';
import { firstDifference } from '../../support/first-difference';
import { assembly, ENGINES, loaded, run, TEST_BOARD } from '../../support/machine';
import { buildFiles, WORKLOADS } from '../../support/toolchain';

test.each(['telemetry', 'calls', 'attitude', 'sequencer', 'imaging'])('%s keeps in lock-step', (name) => {
  const program = parseImage(readFileSync(buildFiles([join(WORKLOADS, `${name}.c`)], { flags: ['-DSCALE=2'] })));
  const board = { ...TEST_BOARD, sram: { ...TEST_BOARD.sram, readWaitStates: 1, writeWaitStates: 2 } };
  const machines = ENGINES.map((engine) => new Machine(board, { engine }));
  for (const machine of machines) machine.load(program);
  for (let cycle = 0, reason = 'limit'; reason === 'limit'; cycle += 99_991) {
    const [expected, actual] = machines.map((machine) => ({ stop: machine.run(cycle), state: machine.save() }));
    expect(firstDifference(expected, actual)).toBeFalsy();
    reason = expected.stop.reason;
  }
  expect(machines[1].translatedInstructions / machines[1].statistics().instructions).toBeGreaterThan(0.8);
});

test.each([
  ['a branch to itself', '1: ba,a 1b', 2, 1],
  ['a loop that polls memory', 'set data, %l0; 1: ld [%l0], %g1; tst %g1; be 1b; nop', 5, 4],
  ['a loop that polls a UART', 'set 0x80000074, %l0; 1: ld [%l0], %g1; btst 1, %g1; be 1b; nop', 10, 4],
  [
    'a loop that calls and stores the same',
    '1: call 2f; nop; ba,a 1b; 2: save %sp, -96, %sp; st %i7, [%sp]; ret; restore',
    10,
    7,
  ],
])('%s is counted, not run', (_, code, lapCycles, lapInstructions) => {
  const program = assembly(code);
  run(program, { limit: 200_003 });
  const machine = loaded(program, undefined, 'jit');
  const start = (machine.run(100_000), machine.statistics());
  const laps = 1e12;
  machine.run(start.cycles + laps * lapCycles);
  expect(machine.statistics().instructions).toBe(start.instructions + laps * lapInstructions);
  expect(machine.waitsForInput).toBe(true);
});

test('a loop that polls a timer is not skipped', () => {
  const { stop, machine } = run(`poke 0x80000040, 5000; poke 0x80000048, 1; set 0x80000040, %l0
    1: ld [%l0], %g1; cmp %g1, 1000; bgu 1b; nop`);
  expect([stop.reason, Math.round(machine.cycles / 1000)]).toEqual(['exit', 400]);
});

test('exact arithmetic is translated, and the first rounded result still sets inexact', () => {
  const { machine, o } = run(`poke data, 0x3f800000; ld [%g6], %f0; fstod %f0, %f2; set 2000, %l7
    1: fadds %f1, %f0, %f1; fstod %f1, %f4; fmuld %f4, %f4, %f6; fsqrtd %f6, %f8; fdivd %f6, %f4, %f10; fdtoi %f10, %f12
    deccc %l7; bne 1b; nop; st %fsr, [%g6]; ld [%g6], %o0; set 5000, %l7
    2: fadds %f1, %f0, %f1; fmuls %f1, %f1, %f13; deccc %l7; bne 2b; nop; st %fsr, [%g6]; ld [%g6], %o1`);
  // 7000² = 49,000,000 is a multiple of 4 and so fits a single, but 4097² did not.
  expect([o[0], o[1], machine.registers().float[12]]).toEqual([0, 0x20, 2000]);
  expect(machine.translatedInstructions).toBeGreaterThan(2000 * 8);
});

test('a program with more hot code than the code cache holds gives the same answer', () => {
  const { o } = run(`mov 2, %l6
    1: .rept 1100; mov 4, %l7; 2: call 3f; inc %o0; ba,a 4f; 3: retl; ldstub [%sp], %g0; 4: deccc %l7; bne 2b; nop; .endr
    deccc %l6; bne 1b; nop`);
  expect(o[0]).toBe(2 * 1100 * 4);
});

test('an input log replays to the same state', () => {
  const echo = assembly(
    'set 0x80000070, %l0; 1: ld [%l0 + 4], %g1; btst 1, %g1; be 1b; inc %o0; ld [%l0], %g1; ba 1b; st %g1, [%l0]',
  );
  const [first, second] = [loaded(echo, undefined, 'jit'), loaded(echo)];
  for (const cycle of [1234, 30_000, 30_001]) {
    first.run(cycle);
    first.sendToUart(1, Uint8Array.of(cycle));
  }
  for (const { cycle, ...input } of first.inputLog) {
    second.run(cycle);
    second.apply(input);
  }
  const [expected, actual] = [first, second].map((machine) => (machine.run(80_000), machine.save()));
  expect(firstDifference(expected, actual)).toBeFalsy();
  expect([...second.takeUartOutput()[0].bytes]).toEqual([1234 & 255, 30_000 & 255, 30_001 & 255]);
});
