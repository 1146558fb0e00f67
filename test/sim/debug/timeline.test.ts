import { describe, expect, test } from 'vitest';
import { Trap } from '../../../src/sim/cpu/traps';
import { writeRegister, writeWords } from '../../../src/sim/debug/inspect';
import { findLastWrite, recentInstructions, runBackwards, stepBack } from '../../../src/sim/debug/rewind';
import { Timeline } from '../../../src/sim/debug/timeline';
import { firstDifference } from '../../support/first-difference';
import { addressOf, assembly, cProgram, ENGINES, loaded, TEST_BOARD } from '../../support/machine';

const MIB = 1024 * 1024;

/** Counts and recurses under a timer interrupt, and echoes what it receives. */
const BUSY = cProgram(`
  volatile u32 counter, received, untouched = 7, table[4];
  __attribute__((noinline)) u32 deep(u32 n) { return n ? mix(deep(n - 1), n) : table[counter & 3]; }
  __attribute__((noinline)) void tick(u32 value) { counter = value; }
  int main(void) {
    REG(0x44) = 12; REG(0x48) = 7; REG(0x90) = 1 << 8; REG(0x100) = 0x80000000;
    __asm__ volatile("rd %%psr, %%g1; andn %%g1, 0xf00, %%g1; wr %%g1, %%psr; nop; nop; nop" ::: "g1");
    for (u32 i = 1; ; i++) {
      tick(i);
      table[0] = deep(10);
      if (REG(0x74) & 1) put_char(received = REG(0x70));
    }
  }`);
const at = (symbol: string) => addressOf(BUSY, symbol);

function finish<Result>(search: Generator<void, Result>) {
  for (;;) {
    const next = search.next();
    if (next.done) return next.value;
  }
}

describe.each(ENGINES)('on the %s', (engine) => {
  /** Each look at the clock finds 3 ms gone, so checkpoints come often and always in the same places. */
  function open(program = BUSY, historyBytes = 64 * MIB) {
    let ms = 0;
    return new Timeline(loaded(program, TEST_BOARD, engine), { historyBytes, nowMs: () => (ms += 3) });
  }
  const runInSlices = (timeline: Timeline, until: number) => {
    while (timeline.cycles < until) timeline.run(Math.min(until, timeline.cycles + 1000));
  };
  const resume = (timeline: Timeline) => (timeline.passCurrentStop(), timeline.run(timeline.cycles + 1e6));
  const text = (timeline: Timeline) => Buffer.concat(timeline.takeUartOutput().map(({ bytes }) => bytes)).toString();
  const upset = (address: number, cycle: number) =>
    ({ site: { kind: 'mem', address }, bits: [3], at: { cycle } }) as const;

  test('breakpoints stop every time, and leave the run as it would have been', () => {
    const timeline = open();
    timeline.run(50_000);
    const first = timeline.machine.peekWord(at('counter'))!;
    const id = timeline.addBreakpoint({ kind: 'code', address: at('tick') });
    const seen = Array.from({ length: 30 }, () => {
      expect(resume(timeline)).toEqual({ reason: 'breakpoint', breakpoints: [id] });
      return timeline.machine.registers().integer[8];
    });
    expect(seen).toEqual(seen.map((_, i) => first + 1 + i));
    timeline.removeBreakpoint(id);
    const plain = loaded(BUSY);
    for (const each of [timeline, plain]) each.run(200_000);
    expect(firstDifference(plain.save(), timeline.machine.save())).toBeFalsy();
  });

  test.each([
    ['write', [0]],
    ['read', []],
    ['any', [0]],
  ] as const)('a watchpoint for %s stops before the access', (access, atTick) => {
    const timeline = open();
    timeline.run(50_000);
    timeline.addBreakpoint({ kind: 'data', address: at('counter') + 3, length: 1, access });
    const functions = Array.from({ length: 6 }, () => {
      expect(resume(timeline)).toMatchObject({ reason: 'breakpoint', address: at('counter') });
      return BUSY.symbols.containing(timeline.machine.registers().pc)!.name;
    });
    const expected = [...(access === 'write' ? [] : ['deep']), ...atTick.map(() => 'tick')];
    expect([...new Set(functions)].sort()).toEqual(expected);
  });

  test('a trap breakpoint stops at its handler, and an EDAC one after the correction', () => {
    const timeline = open();
    timeline.run(50_000);
    const id = timeline.addBreakpoint({ kind: 'trap', type: Trap.window_underflow });
    expect(resume(timeline).reason).toBe('breakpoint');
    expect(timeline.machine.registers().pc).toBe(0x40000060);
    timeline.removeBreakpoint(id);

    timeline.addBreakpoint({ kind: 'edac' });
    timeline.change('input', (machine) => {
      machine.faults.inject([upset(at('table') + 4, 70_000)]);
      machine.hardware.memory.cacheControl.write('CCR', 3);
    });
    expect(resume(timeline).reason).toBe('breakpoint');
    expect(timeline.machine.statistics().errors.memoryCorrected).toBe(1);
  });

  test('each step back undoes one step, across interrupts, input and upsets', () => {
    const timeline = open();
    runInSlices(timeline, 20_000);
    const states = [];
    for (let i = 0; i < 1200; i++) {
      if (i === 500) timeline.change('input', (machine) => machine.sendToUart(1, Uint8Array.of(65)));
      if (i === 700)
        timeline.change('input', ({ faults, cycles }) => faults.inject([upset(at('table') + 8, cycles + 9)]));
      states.push({ cycle: timeline.cycles, registers: timeline.machine.registers() });
      timeline.step();
    }
    const end = timeline.machine.save();
    expect(new Set(states.map(({ registers }) => (registers.tbr >> 4) & 0xff))).toEqual(new Set([5, 6, 0x18]));
    const endCycle = timeline.cycles;
    for (const state of states.slice(400).reverse()) {
      expect(stepBack(timeline)).toBe(true);
      expect({ cycle: timeline.cycles, registers: timeline.machine.registers() }).toEqual(state);
    }
    timeline.run(endCycle);
    expect(firstDifference(end, timeline.machine.save())).toBeFalsy();
  });

  test('running through the past meets its input again, but does not repeat its output', () => {
    const timeline = open();
    runInSlices(timeline, 10_000);
    timeline.change('input', (machine) => machine.sendToUart(1, Buffer.from('abcd')));
    runInSlices(timeline, 32_000);
    expect(text(timeline)).toBe('a');
    timeline.goTo(0);
    runInSlices(timeline, 100_000);
    expect(text(timeline)).toBe('bcd');
  });

  test('a change in the past does away with the future', () => {
    const timeline = open();
    runInSlices(timeline, 10_000);
    timeline.change('input', (machine) => machine.sendToUart(1, Buffer.from('a')));
    timeline.goTo(0);
    timeline.change('debugger', ({ hardware }) => writeRegister(hardware, { kind: 'float', number: 3 }, 1));
    runInSlices(timeline, 100_000);
    expect([text(timeline), timeline.machine.registers().float[3]]).toEqual(['', 1]);
  });

  test('running backwards visits the same stops in reverse, then the start', () => {
    const timeline = open();
    timeline.addBreakpoint({ kind: 'code', address: at('tick') });
    timeline.addBreakpoint({ kind: 'trap', type: 0x18 });
    const stops = Array.from({ length: 40 }, () => ({ hit: resume(timeline), cycle: timeline.cycles }));
    for (const stop of stops.slice(0, -1).reverse()) {
      expect({ hit: finish(runBackwards(timeline)), cycle: timeline.cycles }).toEqual(stop);
    }
    expect([finish(runBackwards(timeline)), timeline.cycles, stepBack(timeline)]).toEqual([undefined, 0, false]);
  });

  test('it knows who last wrote a word, and stays where it is', () => {
    const timeline = open();
    runInSlices(timeline, 10_000);
    timeline.change('input', (machine) => {
      machine.sendToUart(1, Buffer.from('xy'));
      machine.faults.inject([upset(at('untouched'), 40_000)]);
    });
    runInSlices(timeline, 60_000);
    timeline.change('debugger', ({ hardware }) => writeWords(hardware, at('table') + 12, [99]));
    runInSlices(timeline, 90_000);
    const state = timeline.machine.save();
    const ask = (address: number) => finish(findLastWrite(timeline, address));

    const write = ask(at('received'))!;
    expect(write).toMatchObject({ by: 'processor', before: 120, after: 121 });
    expect(BUSY.symbols.containing(write.pc)!.name).toBe('main');
    expect(ask(at('untouched'))).toMatchObject({ by: 'upset', before: 7, after: 15 });
    expect(ask(at('table') + 12)).toMatchObject({ by: 'debugger', before: 0, after: 99 });
    expect(ask(0x40180000)).toBeUndefined();
    expect(firstDifference(state, timeline.machine.save())).toBeFalsy();
  });

  test('history keeps to its budget, and its oldest place is still exact', () => {
    const timeline = open(BUSY, 2 * MIB);
    runInSlices(timeline, 400_000);
    expect(timeline.checkpoints.bytes).toBeLessThanOrEqual(2 * MIB);
    const plain = loaded(BUSY);
    plain.run(3000);
    timeline.goTo(plain.cycles);
    expect(firstDifference(plain.save(), timeline.machine.save())).toBeFalsy();
  });

  test('the last instructions are listed with their results, a call with its delay slot', () => {
    const program = assembly('mov 5, %o1; call 1f; add %o1, 1, %o2; nop; 1: ba,a 2f; nop; 2: nop');
    const timeline = open(program);
    for (let i = 0; i < 4; i++) timeline.step();
    const listed = recentInstructions(timeline, 10).map(({ pc, result }) => [pc - program.entry, result]);
    expect(listed).toEqual([
      [0, 5],
      [4, program.entry + 4],
      [8, 6],
      [16, undefined],
    ]);
  });

  test('a debugger’s write reaches code and data that the caches hold', () => {
    const program = assembly('set data, %l0; 1: ld [%l0], %o0; patched: mov 1, %o1; ba 1b; inc %o2');
    const timeline = open(program);
    timeline.run(5000);
    timeline.change('debugger', ({ hardware }) => {
      writeWords(hardware, addressOf(program, 'data'), [41]);
      writeWords(hardware, addressOf(program, 'patched'), [0x92102002]);
    });
    timeline.run(10_000);
    expect(timeline.machine.registers().integer.slice(8, 10)).toEqual([41, 2]);
  });
});
