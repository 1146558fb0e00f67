import { expect, test } from 'vitest';
import { addressOf, assembly, ENGINES, loaded, run } from '../../support/machine';
import { testRegisters } from '../../support/registers';

const [PRESCALER, PRESCALER_RELOAD, POWER_DOWN] = [0x80000060, 0x80000064, 0x80000018];
const TIMERS = [
  { base: 0x80000040, interrupt: 8 },
  { base: 0x80000050, interrupt: 9 },
];

/** Sleeps between the ticks of a timer, and counts them in %g5. */
const sleeper = ({ base, interrupt }: (typeof TIMERS)[number], prescale: number, reload: number) => `
  set table, %g1; wr %g1, %tbr; poke ${PRESCALER_RELOAD}, ${prescale}; poke ${PRESCALER}, 0
  poke ${base + 4}, ${reload}; poke ${base + 8}, 7; poke 0x80000090, ${1 << interrupt}; wr %g0, 0xa0, %psr
  1: poke ${POWER_DOWN}, 0; ld [%g6], %g1; ba 1b; nop
  .align 4096; table: .skip ${0x100 + 16 * interrupt}; tick: inc %g5; jmp %l1; rett %l2`;

function tickCycles(source: string, count: number) {
  const program = assembly(source);
  const machine = loaded(program);
  const cycles = [];
  while (cycles.length < count) {
    machine.step();
    if (machine.registers().pc === addressOf(program, 'tick')) cycles.push(machine.cycles);
  }
  return cycles;
}

testRegisters(
  'TIMERS.reload1 TIMERS.control1 TIMERS.reload2 TIMERS.control2 TIMERS.prescalerReload SYSTEM.powerDown',
  'a timer wakes the processor every (prescaler + 1) × (reload + 1) cycles',
  () => {
    for (const timer of TIMERS) {
      const [, second, third, fourth] = tickCycles(sleeper(timer, 12, 76), 4);
      expect([third - second, fourth - third]).toEqual([13 * 77, 13 * 77]);
    }
  },
);

test('power-down runs no instruction between ticks', () => {
  const { machine } = run(sleeper(TIMERS[0], 99, 9_999), { limit: 100_500_000 });
  expect(machine.registers().integer[5]).toBe(100);
  expect(machine.statistics().instructions).toBeLessThan(100 * 15);
});

test.each(ENGINES)('power-down with no interrupt to come waits for input, on the %s', (engine) => {
  const machine = loaded(assembly(`poke ${POWER_DOWN}, 0; ld [%g6], %g1`), undefined, engine);
  expect(machine.run(1e12)).toEqual({ reason: 'limit' });
  expect([machine.cycles, machine.waitsForInput]).toEqual([1e12, true]);
});

testRegisters('TIMERS.counter1 TIMERS.counter2', 'a one-shot stops at 0 and clears EN; LD reads as 0', () => {
  for (const { base, interrupt } of TIMERS) {
    const { o } =
      run(`poke ${base + 4}, 5; poke ${base + 8}, 4; peek ${base}, %o0; peek ${base + 8}, %o1; poke ${base + 8}, 1
      mov 1000, %g1; 1: deccc %g1; bne 1b; nop; peek ${base}, %o2; peek ${base + 8}, %o3; peek 0x80000094, %o4`);
    expect(o.slice(0, 5)).toEqual([5, 0, 0, 0, 1 << interrupt]);
  }
});

testRegisters('TIMERS.prescaler', 'the prescaler counts every cycle, and a load sets it to 1 MHz', () => {
  const { l, o } = run(`peek ${PRESCALER_RELOAD}, %o0; poke ${PRESCALER_RELOAD}, -1; mov 2, %l7
    1: poke ${PRESCALER}, 500; ld [%g6], %l0; nop; nop; ld [%g6], %l1; deccc %l7; bne 1b; nop; peek ${PRESCALER_RELOAD}, %o1`);
  expect([o[0], o[1], l[0] - l[1]]).toEqual([99, 0x3ff, 6 + 2]);
});
