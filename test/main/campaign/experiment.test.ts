/** No short cut may change an answer: every verdict is compared with that of a plain, whole run on the interpreter. */
import { describe, expect, test } from 'vitest';
import { Experiment } from '../../../src/main/campaign/experiment';
import type { Setup } from '../../../src/main/campaign/experiment/types';
import { bitAt, faultSpace, sizeOf } from '../../../src/sim/faults/fault-space';
import { addressOf, assembly, cProgram, TEST_BOARD, type TestProgram } from '../../support/machine';
import { Random } from '../../support/random';

const MIB = 1024 * 1024;
const SMALL = { ...TEST_BOARD, sram: { ...TEST_BOARD.sram, banks: 1, bankSize: MIB } };
const WITH_EDAC = { ...SMALL, sram: { ...SMALL.sram, edac: true } };

/** Sums a table in a loop with calls, bytes, floats and a check of its own. With FOREVER it sleeps between rounds. */
const source = (forever: boolean) => `
  volatile u32 table[8] = { 1, 2, 3, 4, 5, 6, 7, 8 }, result, spare;
  volatile u8 bytes[8];
  volatile float gain = 1.5f;
  __attribute__((noinline)) void noticed(void) { for (;;) {} }
  __attribute__((noinline)) u32 sum(u32 n) { return n ? mix(sum(n - 1), table[n & 7]) : bytes[result & 7]; }
  __attribute__((noinline)) void round_done(u32 i) {
    bytes[i & 7] = result = sum(9) + (int)(gain * i);
    if (table[0] != 1 || trap_log.type == 9) noticed();
    put_char('a' + (result & 15));
  }
  int main(void) {
    REG(0x7c) = 1;
    ${forever ? 'REG(0x44) = 29; REG(0x48) = 0x17; REG(0x90) = 1 << 8; __asm__ volatile("rd %%psr, %%g1; andn %%g1, 0xf00, %%g1; wr %%g1, %%psr; nop; nop; nop" ::: "g1");' : ''}
    for (u32 i = 0; ${forever ? '' : 'i < 40'}; i++) {
      ${forever ? 'REG(0x4c) = 100; REG(0x18) = 0; if (REG(0x74) & 1) table[3] = REG(0x70);' : ''}
      round_done(i);
    }
    return 0;
  }`;
const [ENDS, FOREVER] = [false, true].map((forever) => cProgram(source(forever)));

const setUp = (program: TestProgram, more: Partial<Setup> = {}): Setup => ({
  ...{ board: SMALL, program, exitCode: 0, mostCycles: 1e7, hangFactor: 2, watch: [], inputs: [] },
  detected: program.symbols.named('noticed') ? [addressOf(program, 'noticed')] : [],
  ...more,
});
const watching = (program: TestProgram) => [{ address: addressOf(program, 'table') + 1, length: 10 }];
const flight = {
  board: { ...WITH_EDAC, watchdogResets: true },
  watch: watching(FOREVER),
  inputs: [{ kind: 'uart', uart: 1, bytes: Uint8Array.of(9, 8), cycle: 20_000 }] as const,
};

/** Sites that the program uses, so that most upsets have something to do. */
function randomUpset(random: Random, { board, program }: Setup, cycles: number) {
  const range = (start: number, length: number) => ({ kind: 'mem', start, end: start + length }) as const;
  const at = (symbol: string) => addressOf(program as TestProgram, symbol);
  const area = random.pick([
    ...[range(at('table'), 32), range(at('bytes'), 16), range(at('sum'), 200), range(0x400ffc00, 1024)],
    ...(['reg', 'reg', 'freg', 'icache', 'dcache', 'itag', 'dtag'] as const).map((kind) => ({ kind })),
  ]);
  const space = faultSpace(board, [area]);
  const { site, bit } = bitAt(space, random.below(sizeOf(space)));
  const isCode = site.kind === 'icache' || site.kind === 'itag';
  const used = (at(isCode ? 'sum' : 'table') + random.below(isCode ? 160 : 32)) % 8192;
  const aimed = 'way' in site ? { ...site, way: random.below(2), set: Math.floor(used / (isCode ? 32 : 16)) } : site;
  const second = bit ^ (1 + random.below(3));
  const isPair = random.chance(0.4) && space[0].bits.includes(second);
  return { site: aimed, bits: isPair ? [bit, second] : [bit], at: { cycle: random.below(cycles) } };
}

const seen = new Set<string>();

test.each([
  ['a program that exits', setUp(ENDS)],
  ['EDAC and watched memory', setUp(ENDS, { board: WITH_EDAC, watch: watching(ENDS) })],
  ['LEON2, which has no protection', setUp(ENDS, { board: { ...SMALL, chip: 'leon2' } })],
  [
    '8-bit memory with EDAC',
    setUp(ENDS, { board: { ...SMALL, sram: { ...WITH_EDAC.sram, bankSize: 2 * MIB, width: 8 } } }),
  ],
  [
    'flight software up to a symbol',
    setUp(FOREVER, { ...flight, until: { address: addressOf(FOREVER, 'round_done'), arrival: 25 } }),
  ],
  ['flight software up to a time', setUp(FOREVER, { ...flight, until: { cycle: 70_000 } })],
])('%s', (name, setup) => {
  const [fast, plain] = [new Experiment(setup), new Experiment({ ...setup, engine: 'interpreter' })];
  const random = new Random(name.length);
  const upset = () => randomUpset(random, setup, fast.cycles);
  const singles = Array.from({ length: 240 }, upset);
  const neighbours = singles.slice(0, 60).map((each) => ({ ...each, at: { cycle: Math.max(0, each.at.cycle - 3) } }));
  const samples = [
    ...[...singles, ...neighbours].map((each) => [each]),
    ...Array.from({ length: 20 }, () => [upset(), upset()]),
  ];

  const verdicts = fast.judge(samples);
  samples.forEach((sample, i) => expect(verdicts[i], JSON.stringify(sample)).toEqual(plain.judgePlainly(sample)));
  expect(Math.min(...Object.values(fast.effort))).toBeGreaterThan(0);
  for (const { outcome } of verdicts) seen.add(outcome);
});

test('those samples have had every outcome', () => expect(seen.size).toBe(8));

describe('a word that is read twice and then replaced', () => {
  const program = assembly(`set data, %l0; .rept 20; nop; .endr; first: lda [%l0] 4, %o0; .rept 20; nop; .endr
    lda [%l0] 4, %o1; .rept 20; nop; .endr; st %g0, [%l0]; .rept 20; nop; .endr; mov 1, %g1`);
  const experiment = new Experiment(setUp(program));
  const site = { kind: 'mem', address: addressOf(program, 'data') } as const;
  const sampleAt = (cycle: number) => [{ site, bits: [4], at: { cycle } }];

  test('has four intervals, each with one outcome at every cycle', () => {
    const [intervals] = experiment.intervals([site], { from: 0, to: experiment.cycles });
    const outcomes = intervals.map(({ from, to }) => [
      ...new Set(Array.from({ length: to - from }, (_, i) => experiment.judgePlainly(sampleAt(from + i)).outcome)),
    ]);
    expect(outcomes).toEqual([['wrong-output'], ['masked'], ['masked'], ['latent']]);
    expect(intervals.at(-1)!.to).toBe(experiment.cycles);
  });

  test('first differs from the clean run at the load', () => {
    expect(experiment.firstDifference(sampleAt(3))?.pc).toBe(addressOf(program, 'first'));
    expect(experiment.firstDifference(sampleAt(experiment.cycles - 5))).toBeUndefined();
  });
});

test('intervals hold at their edges through sleep, for every kind of site', () => {
  const setup = setUp(FOREVER, { ...flight, until: { cycle: 20_000 } });
  const experiment = new Experiment(setup);
  const set = (addressOf(FOREVER, 'table') % 8192) >> 4;
  const sites = [
    { kind: 'mem', address: addressOf(FOREVER, 'result') },
    { kind: 'reg', register: 24, window: 7 },
    { kind: 'dcache', way: 0, set, word: 1 },
  ] as const;
  experiment.intervals(sites, { from: 4000, to: 16_000 }).forEach((intervals, i) => {
    expect(intervals.length).toBeGreaterThan(2);
    for (const { from, to } of intervals) {
      const [a, b] = [from, to - 1].map((cycle) =>
        experiment.judgePlainly([{ site: sites[i], bits: [0, 1], at: { cycle } }]),
      );
      expect([b.outcome, b.noticed]).toEqual([a.outcome, a.noticed]);
    }
  });
});

test.each([
  ['mov 1, %g1; mov 3, %o0', /exits with status 3, not 0/],
  ['unimp', /crashes with illegal_instruction/],
  ['noticed: nop', /reaches a symbol of "detected"/],
  ['1: ba 1b; nop', /has not ended after 10000000 cycles; .*"until"/],
])('a clean run of `%s` is refused', (text, message) => {
  expect(() => new Experiment(setUp(assembly(text)))).toThrow(message);
});
