/** Manual, section 7.3. */
import { expect, test } from 'vitest';
import { run, TEST_BOARD } from '../../support/machine';
import { testRegisters } from '../../support/registers';
import { trapOf } from '../edac/guest';
import { promImage, SET_UP_SRAM, start } from './boot';

const [CONTROL1, WATCHDOG, PRESCALER, PRESCALER_RELOAD] = [0x80000048, 0x8000004c, 0x80000060, 0x80000064];
const WTDEN = 0x10;
const WIRED = { ...TEST_BOARD, watchdogResets: true };
const ARM = `poke ${WATCHDOG}, 99; poke ${CONTROL1}, ${WTDEN}`;
const wait = (laps: number) => `set ${laps}, %l0; 9: subcc %l0, 1, %l0; bne 9b; nop`;

/** Counts its boots in RAM, and ends at the third. */
const rebooting = (hang: string) =>
  promImage(`
    peek ${CONTROL1}, %o1; peek ${WATCHDOG}, %o2
    ${SET_UP_SRAM}; peek 0x40000000, %o0; inc %o0; st %o0, [%g6]
    cmp %o0, 3; be 1f; nop
    poke ${PRESCALER_RELOAD}, 99; poke ${PRESCALER}, 99; ${ARM}
    ${hang}
  1:`);

testRegisters('TIMERS.watchdog', 'the watchdog rests at 0xFFFFFF until WTDEN is set', () => {
  const { o, events } = run(`${wait(1000)}; peek ${WATCHDOG}, %o0; poke ${WATCHDOG}, 1; ${wait(1000)}`, {
    board: WIRED,
  });
  expect([o[0], events]).toEqual([0xffffff, []]);
});

testRegisters('TIMERS.watchdog', 'a watchdog that is fed never expires', () => {
  const text = `${ARM}; mov 50, %l1; 1: ${wait(2000)}; poke ${WATCHDOG}, 99; subcc %l1, 1, %l1; bne 1b; nop`;
  const result = run(text, { board: WIRED });
  expect([trapOf(result), result.events]).toEqual(['exit', []]);
});

test('unwired, it warns after 100 ticks, rests at 0, and the program goes on', () => {
  const result = run(`${ARM}; ${wait(10_000)}; peek ${WATCHDOG}, %o0`);
  expect([trapOf(result), result.o[0], result.events]).toMatchObject(['exit', 0, [{ warning: 'watchdog' }]]);
  expect(Math.floor(result.events[0].cycle / 1000)).toBe(10);
});

test.each([
  ['a loop', '2: ba 2b; nop'],
  ['power-down', 'poke 0x80000018, 0; ld [%g6], %g0; unimp'],
  ['error mode', 'unimp'],
])('wired, it resets the chip out of %s, and RAM stays', (_, hang) => {
  const result = start(rebooting(hang), { board: WIRED });
  expect([trapOf(result), ...result.o.slice(0, 3)]).toEqual(['exit', 3, 0, 0xffffff]);
  expect(result.events.map(({ kind }) => kind)).toEqual(['watchdog-reset', 'watchdog-reset']);
});

test('unwired, error mode ends the run', () => {
  expect(trapOf(start(rebooting('unimp')))).toBe(0x02);
});
