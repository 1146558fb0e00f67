import { readFileSync } from 'node:fs';
import { serialize } from 'node:v8';
import { describe, expect, it } from 'vitest';
import { parseImage } from '../../../src/formats/image';
import { printFault } from '../../../src/main/faults/fault-text';
import { parseArea } from '../../../src/main/faults/stream-text';
import { AREA_KINDS, bitAt, faultSpace, sizeOf } from '../../../src/sim/faults/fault-space';
import { checkFault } from '../../../src/sim/faults/sites';
import { startStream, takeUpset } from '../../../src/sim/faults/upset-stream';
import { EDAC_BOARD, fatesOf, inject } from '../../support/faults';
import { firstDifference } from '../../support/first-difference';
import { cProgram, loaded, TEST_BOARD } from '../../support/machine';
import { buildFiles } from '../../support/toolchain';

const RAM = 0x4000_0000;
const DAY = 86_400;
const withSram = (sram) => ({ ...TEST_BOARD, sram: { ...TEST_BOARD.sram, ...sram } });
const tally = (values) => values.reduce((counts, value) => ({ ...counts, [value]: (counts[value] ?? 0) + 1 }), {});
/** Four standard deviations of a Poisson count. */
const expectAbout = (count, mean) => expect(Math.abs(count - mean)).toBeLessThan(4 * Math.sqrt(mean));

describe('the fault space', () => {
  it.each([
    ['mem', (2 * 2 ** 20 * 39) / 4],
    ['reg', (7 + 8 * 16) * 39],
    ['freg', 32 * 39],
    ['icache', (32 * 1024 * 36) / 4],
    ['dcache', (16 * 1024 * 36) / 4],
    ['itag', 4 * 256 * (19 + 8 + 4)],
    ['dtag', 2 * 512 * (19 + 4 + 4)],
  ])('of %s has %d bits', (kind, bits) => {
    const space = faultSpace(TEST_BOARD, [{ kind }]);
    expect(sizeOf(space)).toBe(bits);
    for (const { site, bit } of [bitAt(space, 0), bitAt(space, bits - 1)]) {
      expect(() => checkFault(TEST_BOARD, { site, bits: [bit], at: { cycle: 0 } })).not.toThrow();
    }
  });

  it('counts overlapping areas once, and no check bits that are not there', () => {
    const areas = [
      { kind: 'mem', start: RAM + 1, end: RAM + 9 },
      { kind: 'mem', start: RAM + 8, end: RAM + 16 },
    ];
    expect(sizeOf(faultSpace(TEST_BOARD, areas))).toBe(4 * 39);
    expect(sizeOf(faultSpace(withSram({ width: 16 }), areas))).toBe(4 * 32);
    expect(sizeOf(faultSpace(withSram({ width: 8 }), areas))).toBe(4 * 32);
    expect(sizeOf(faultSpace(withSram({ width: 8, edac: true }), areas))).toBe(4 * 39);
  });
});

describe('a stream', () => {
  const COUNT = 20_000;
  const upsets = (seed) => {
    const areas = [{ kind: 'reg' }, { kind: 'freg' }];
    const stream = startStream(TEST_BOARD, { upsetsPerBitSecond: 1e-3, areas, seed }, 0);
    return Array.from({ length: COUNT }, () => takeUpset(stream));
  };

  it('has its rate, exponential gaps, and an even share for every bit', () => {
    const faults = upsets(1);
    const meanGap = TEST_BOARD.clockHz / (1e-3 * (135 + 32) * 39);
    expectAbout(faults.at(-1).at.cycle / meanGap, COUNT);
    const gaps = faults.slice(1).map(({ at }, i) => at.cycle - faults[i].at.cycle);
    expectAbout(gaps.filter((gap) => gap > 2 * meanGap).length, COUNT * Math.exp(-2));
    expectAbout(tally(faults.map(({ site }) => site.kind)).freg, (COUNT * 32) / (135 + 32));
    const byBit = tally(faults.map(({ bits }) => bits[0]));
    for (let bit = 0; bit < 39; bit++) expectAbout(byBit[bit], COUNT / 39);
  });

  it('follows from its seed', () => {
    expect(firstDifference(upsets(5), upsets(5))).toBeUndefined();
    expect(upsets(5)[0]).not.toEqual(upsets(6)[0]);
  });

  it('refuses a rate that leaves no time to run', () => {
    const options = { upsetsPerBitSecond: 1, areas: [{ kind: 'mem' }], seed: 1 };
    expect(() => startStream(TEST_BOARD, options, 0)).toThrow('the rate is per bit');
  });

  it('is replayed by the text of its faults', () => {
    const program = cProgram(`u32 table[4096];
      int main(void) { for (u32 i = 0, seed = 1;; i++) table[i % 4096] += next_random(&seed); }`);
    const [streamed, replayed] = [loaded(program, EDAC_BOARD, 'jit'), loaded(program, EDAC_BOARD)];
    const scope = { board: EDAC_BOARD, symbols: program.symbols };
    const areas = AREA_KINDS.map((kind) => parseArea(kind === 'mem' ? 'mem=table' : kind, scope));
    streamed.faults.stream({ upsetsPerBitSecond: 0.3, areas, seed: 3 });
    streamed.run(500_000);
    const fates = fatesOf(streamed, streamed.takeEvents());
    expect(new Set(fates.map(({ fault }) => fault.site.kind)).size).toBe(AREA_KINDS.length);

    inject(
      replayed,
      program,
      fates.map(({ fault }) => printFault(fault)),
    );
    replayed.run(500_000);
    expect(fatesOf(replayed, replayed.takeEvents())).toEqual(fates);
    const [expected, actual] = [streamed, replayed].map((machine) => ({ ...machine.save().parts, faults: 0 }));
    expect(firstDifference(expected, actual)).toBeUndefined();
  });
});

describe('two days of upsets in a table under EDAC', () => {
  const [DAYS, PER_BIT_DAY, TABLE_BITS] = [2, 0.02, 256 * 39];

  function soak(scrubs) {
    const source = new URL('../../programs/scrubber.c', import.meta.url).pathname;
    const program = parseImage(
      readFileSync(buildFiles([source], { flags: [`-DHOURS=${24 * DAYS}`, `-DSCRUB=${scrubs}`] })),
    );
    const machine = loaded(program, EDAC_BOARD, 'jit');
    const areas = [parseArea('mem=table', { board: EDAC_BOARD, symbols: program.symbols })];
    machine.faults.stream({ upsetsPerBitSecond: PER_BIT_DAY / DAY, areas, seed: 1 });
    const stateBytes = () => serialize([machine.faults.save(), machine.hardware.context.ledger.save()]).length;
    const atStart = stateBytes();
    const stop = machine.run(2 * DAYS * DAY * EDAC_BOARD.clockHz);
    const fates = fatesOf(machine, machine.takeEvents());
    expectAbout(fates.length, DAYS * PER_BIT_DAY * TABLE_BITS);
    return { stop, fates: tally(fates.map(({ fate }) => fate)), growth: stateBytes() - atStart, machine };
  }

  it('are all corrected by a scrubber, and leave nothing behind', () => {
    const { stop, fates, growth, machine } = soak(1);
    expect(stop).toEqual({ reason: 'exit', exitCode: 0 });
    expect(fates).toEqual({ corrected: machine.statistics().errors.memoryCorrected });
    expect(growth).toBeLessThan(64);
  });

  it('pair up without one', () => {
    const { stop, fates } = soak(0);
    const perWord = DAYS * PER_BIT_DAY * 39;
    expectAbout(stop.exitCode, 256 * (1 - Math.exp(-perWord) * (1 + perWord)));
    expect(fates.trapped).toBeGreaterThan(0);
  });
});
