import { describe, expect, it } from 'vitest';
import { Pacer } from '../../../src/main/target/pacer';
import { SliceRunner } from '../../../src/main/target/slice-runner';

const CLOCK_HZ = 100e6;

/** A machine of a chosen speed, with a wall clock that only its running advances. */
function rig(cyclesPerMs) {
  const machine = {
    cycles: 0,
    waitsForInput: false,
    cyclesPerMs,
    wallMs: 0,
    calls: 0,
    output: [],
    run(until) {
      this.wallMs += (until - this.cycles) / this.cyclesPerMs;
      this.cycles = until;
      this.calls++;
      return { reason: 'limit' };
    },
    takeUartOutput() {
      return this.output.splice(0);
    },
  };
  const runner = new SliceRunner(machine, CLOCK_HZ, () => machine.wallMs);
  const timeSlice = () => {
    const start = machine.wallMs;
    runner.run(Infinity);
    return machine.wallMs - start;
  };
  return { machine, runner, timeSlice };
}

describe('slices', () => {
  it.each([1e3, 1e5, 1e6, 1e9])('settle at 10 to 30 ms at %d cycles per ms', (speed) => {
    const { timeSlice } = rig(speed);
    for (const ms of Array.from({ length: 20 }, timeSlice).slice(1)) {
      expect(ms).toBeGreaterThan(9.9);
      expect(ms).toBeLessThan(30);
    }
  });

  it('stay short when a long sleep turns into slow work', () => {
    const { machine, timeSlice } = rig(1e9);
    timeSlice();
    machine.cyclesPerMs = 30_000;
    expect(timeSlice()).toBeLessThan(50);
  });

  it.each([1e3, 1e9])('hand over first output at the same cycle at %d cycles per ms', (speed) => {
    const { machine, runner } = rig(speed);
    machine.output.push({ uart: 3, bytes: Uint8Array.of(65) });
    while (runner.run(Infinity).output.length === 0);
    expect(machine.cycles).toBe(CLOCK_HZ / 100);
  });

  it('cross a day of waiting in a few calls', () => {
    const { machine, runner } = rig(Infinity);
    const day = 86_400 * CLOCK_HZ;
    machine.waitsForInput = true;
    while (machine.cycles < day) runner.run(day);
    expect(machine.cycles).toBe(day);
    expect(machine.calls).toBeLessThan(50);
  });
});

describe('the pacer', () => {
  it('waits for the wall clock, counted from where the run resumed', () => {
    let now = 5000;
    const pacer = new Pacer(CLOCK_HZ, 7 * CLOCK_HZ, () => now);
    now += 250;
    expect([pacer.delayMs(7.25 * CLOCK_HZ), pacer.delayMs(8 * CLOCK_HZ)]).toEqual([0, 750]);
  });

  it('makes up only 100 ms of a long stall', () => {
    let now = 0;
    const pacer = new Pacer(CLOCK_HZ, 0, () => now);
    now = 60_000;
    expect([pacer.delayMs(0), pacer.delayMs(CLOCK_HZ)]).toEqual([0, 900]);
  });
});
