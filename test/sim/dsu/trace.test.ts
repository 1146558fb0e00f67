/** The trace buffer, the time tag and the bus breakpoints (manual, section 8.2). */
import { describe, expect, test } from 'vitest';
import { run } from '../../support/machine';
import { testRegisters } from '../../support/registers';
import { atEntry, BB, BN, BT, CONTROL, DCM, DE, delay, DM, DTR, global, PC, RUN, TE, TIME_TAG } from './host';
import { TRACE_CONTROL, TRAPS_ON } from './host';
import type { Host } from './host';

const [INSTRUCTIONS, BUS] = [1 << 24, 1 << 25];
const BUFFER = 0x90010000;
const [BREAK_1, BREAK_2] = [0x90000010, 0x90000018];
const [HIT, CONTINUATION] = [2, 1];
const INTERRUPT_11 = 1 << 11;
const PENDING = 0x80000094;
const STORES = 'set data, %g2; 1: inc %g1; st %g1, [%g2]; cmp %g1, 400; bne 1b; add %g2, 4, %g2; ta 1';

function traced(text: string, mode: number, control = RUN, prepare?: (host: Host) => void) {
  const host = atEntry(text);
  host.write(TRACE_CONTROL, mode);
  prepare?.(host);
  host.write(CONTROL, control | TE);
  host.wait(10_000);
  host.expectSameState();
  return host;
}

function entries(host: Host, first: number, count: number) {
  host.write(CONTROL, RUN | BN);
  return Array.from({ length: count }, (_, i) => {
    const [tag, second, third, fourth] = host.readBlock(BUFFER + 16 * (first + i), 4);
    return { flags: tag >>> 30, time: tag & 0x3fffffff, second, third, fourth };
  });
}

describe('instruction trace', () => {
  testRegisters('DSU.traceControl', 'an entry has the result, PC and opcode; an annulled slot has none', () => {
    const host = traced('mov 5, %g1; cmp %g1, 2; ba,a 1f; nop; 1: inc %g1; ta 1', INSTRUCTIONS);
    const start = host.at('_start');
    expect(host.read(TRACE_CONTROL)).toBe(INSTRUCTIONS | 4);
    expect(entries(host, 0, 4)).toMatchObject([
      { flags: 0, second: 5, third: start, fourth: 0x82102005 },
      { flags: 0, second: 3, third: start + 4, fourth: 0x80a06002 },
      { flags: 0, third: start + 8, fourth: 0x30800002 },
      { flags: 0, second: 6, third: start + 16, fourth: 0x82006001 },
    ]);
  });

  const RAM = 0x40100000;
  test.each([
    ['st %o0, [%g1 + 8]', [RAM + 8, 0x3ff00000]],
    ['std %o0, [%g1 + 8]', [RAM + 8, 0x3ff00000, 0x40]],
    ['ld [%g1 + 4], %o2', [0x40]],
    ['ldd [%g1], %o2', [0x3ff00000, 0x40]],
    ['umul %o0, %o1, %o2', [0xf, 0xfc000000]],
    ['sdiv %o1, -2, %o2', [0xffffffff, 0xffffffe0]],
    ['faddd %f0, %f0, %f2', [0x40000000, 0x40]],
    ['fnegs %f0, %f2', [0xbff00000]],
  ])('%s takes the lines that the manual gives it', (text, results) => {
    const host = traced(`${text}; ta 1`, INSTRUCTIONS, RUN, (host) => {
      host.write(global(1), RAM);
      for (const address of [RAM, 0x90020020, 0x90020200]) host.write(address, 0x3ff00000, 0x40);
    });
    expect(host.read(TRACE_CONTROL) & 0xfff).toBe(results.length);
    expect(entries(host, 0, results.length)).toMatchObject(
      results.map((second, i) => ({ flags: i > 0 ? CONTINUATION : 0, second, third: host.at('_start') })),
    );
  });

  test.each([
    ['ldstub [%g1 + 3], %g1', [0x78, RAM + 3, 0xffffffff]],
    ['swap [%g1], %g1', [0x12345678, RAM, RAM]],
  ])('%s has lines for its result, address and stored data, as on LEON2', (text, results) => {
    const host = traced(`${text}; ta 1`, INSTRUCTIONS, RUN, (host) => {
      host.write(global(1), RAM);
      host.write(RAM, 0x12345678);
    });
    expect(entries(host, 0, 3)).toMatchObject(results.map((second, i) => ({ flags: i && CONTINUATION, second })));
  });

  test('an instruction is tagged in its first cycle, a trap shows its PC and rett its target, as on LEON2', () => {
    const lap = 'nop; umul %g1, 3, %g2; trap: ta 5; back: deccc %g3; bne 1b; nop';
    const host = traced(`${TRAPS_ON} mov 2, %g3; 1: ${lap}; ta 1`, INSTRUCTIONS);
    const cached = entries(host, (host.read(TRACE_CONTROL) & 0xfff) - 11, 8);
    // umul takes 4 cycles and has two lines; a trap takes 4 (manual, table 2-1).
    expect(cached.slice(1, 7).map(({ time }, i) => time - cached[i].time)).toEqual([1, 3, 1, 4, 1, 1]);
    expect([cached[3].second, cached[7].second]).toEqual([host.at('trap'), host.at('back') + 4]);
  });

  test('traps and error mode are marked below the PC', () => {
    const host = traced(`${TRAPS_ON} first: ta 5; wr %g0, 0x1080, %psr; second: unimp 0`, INSTRUCTIONS, 0);
    host.write(CONTROL, RUN | BN);
    const marked = entries(host, 0, host.read(TRACE_CONTROL) & 0xfff).filter(({ third }) => third & 3);
    expect(marked).toMatchObject([
      { third: host.at('first') + 2, fourth: 0x91d02005 },
      { third: host.at('second') + 3, fourth: 0 },
    ]);
  });

  test("the buffer wraps after 512 entries, and time tags differ by the manual's cycles", () => {
    const host = traced('1: inc %g1; cmp %g1, 130; bne 1b; udiv %g1, 1, %g2; ta 1', INSTRUCTIONS);
    const next = (130 * 5) % 512;
    expect(host.read(TRACE_CONTROL) & 0xfff).toBe(next);
    const lap = entries(host, next - 6, 6);
    expect(lap[1].second).toBe(130);
    expect([1, 2, 3, 5].map((i) => lap[i].time - lap[0].time)).toEqual([1, 2, 3, 38]);
  });

  test('the buffer is closed while TE is set; clearing TE raises interrupt 11', () => {
    const { o } = run(`
      poke ${BUFFER + 0x1ffc}, 7; poke ${CONTROL}, ${TE}; poke ${BUFFER + 0x1ffc}, 8; peek ${BUFFER + 0x1ffc}, %o0
      peek ${PENDING}, %o1; poke ${CONTROL}, 0; peek ${BUFFER + 0x1ffc}, %o2; peek ${PENDING}, %o3`);
    expect(o.slice(0, 4)).toEqual([0, 0, 7, INTERRUPT_11]);
  });

  test('a hot program can trace itself', () => {
    const spin = 'mov 2000, %g1; 1: deccc %g1; bne 1b; nop;';
    const { o } = run(`
      poke ${TRACE_CONTROL}, ${INSTRUCTIONS}; ${spin} poke ${CONTROL}, ${TE}; ${spin} st %g0, [%g6]
      peek ${TRACE_CONTROL}, %o0`);
    expect(o[0] & 0xfff).toBe((1 + 3 * 2000) % 512);
  });
});

describe('the time tag', () => {
  test('a program reads it in 4 cycles, as on LEON2', () => {
    const { o } = run(`
      poke ${CONTROL}, ${TE}; mov 2, %g1
      1: ld [%g6 + 8], %o0; nop; ld [%g6 + 8], %o1; deccc %g1; bne 1b; nop`);
    expect(o[1] - o[0]).toBe(4 + 1);
  });

  testRegisters('DSU.timeTag', 'counts cycles upward in 30 bits, only with TE and outside debug mode', () => {
    const host = atEntry('ba .; nop');
    const countIn = (cycles: number) => {
      const before = host.both((machine) => [machine.peekWord(TIME_TAG)!, machine.cycles]);
      host.wait(cycles);
      return (host.machine.peekWord(TIME_TAG)! - before[0]) / (host.machine.cycles - before[1]);
    };
    host.write(TIME_TAG, 0xffffffff);
    host.write(CONTROL, RUN);
    expect([host.read(TIME_TAG), countIn(5000)]).toEqual([0x3fffffff, 0]);
    host.write(CONTROL, RUN | TE);
    expect(host.read(TIME_TAG)).toBeLessThan(10_000);
    expect(countIn(5000)).toBe(1);
    host.write(CONTROL, RUN | TE | BN);
    host.wait(100);
    expect(countIn(5000)).toBe(0);
    host.expectSameState();
  });
});

describe('bus trace', () => {
  test('an entry has the signals, data and address of a transfer, and nothing is traced in debug mode', () => {
    const text = 'wr %g0, 0x1580, %psr; set 0x40100002, %g1; mov 0x7b, %g2; sth %g2, [%g1]; ta 1';
    const host = traced(text, BUS);
    // Six fetches and the store.
    expect(host.read(TRACE_CONTROL)).toBe(BUS | (7 << 12));
    const all = entries(host, 0, 7);
    const [NONSEQ, SEQ, PIL_5, WRITE, HALF, WORD] = [2 << 13, 3 << 13, 5 << 24, 1 << 15, 1 << 10, 2 << 10];
    expect(all[0]).toMatchObject({ second: NONSEQ | WORD, third: 0x81883580, fourth: host.at('_start') });
    expect(all[1].second & SEQ).toBe(SEQ);
    expect(all[5]).toMatchObject({ second: PIL_5 | WRITE | NONSEQ | HALF, third: 0x007b007b, fourth: 0x40100002 });
  });

  test('it names the link as master, and shows an error response', () => {
    const host = traced('ba .; nop', BUS);
    host.read(0xa0000000);
    const failed = entries(host, 0, 4).find(({ fourth }) => fourth === 0xa0000000)!;
    expect(failed.second & 0x7f).toBe((2 << 3) | 1);
  });

  test('in mixed mode instructions wrap in the lower half and the bus in the upper', () => {
    const host = traced(STORES, INSTRUCTIONS | BUS);
    const [instructions, transfers] = [2 + 400 * 6, 8 + 400];
    expect(host.read(TRACE_CONTROL) & 0xffffff).toBe(((256 + (transfers % 256)) << 12) | (instructions % 256));
    expect(entries(host, (instructions % 256) - 1, 1)[0].second).toBe(host.at('data') + 1600);
    expect(entries(host, 256 + (transfers % 256) - 2, 1)).toMatchObject([
      { third: 400, fourth: host.at('data') + 1596 },
    ]);
  });
});

describe('bus breakpoints', () => {
  const INCREMENTS = 'nop; here: .rept 20; inc %g1; .endr; ta 1';
  const onHere = (host: Host) => host.write(BREAK_1, host.at('here') + 1, 0xfffffffc);

  testRegisters('DSU.breakAddress1 DSU.breakMask1', 'a hit freezes the trace DCNT entries later', () => {
    const host = traced(INCREMENTS, INSTRUCTIONS, RUN | delay(5), onHere);
    expect([host.read(CONTROL) & (TE | DE | delay(511)), host.read(PENDING)]).toEqual([0, INTERRUPT_11]);
    expect([host.read(TRACE_CONTROL) & 0xfff, host.read(global(1))]).toEqual([2 + 5, 20]);
    expect(entries(host, 0, 3).map(({ flags }) => flags)).toEqual([0, HIT, 0]);
  });

  test('with DCNT at zero a hit freezes nothing', () => {
    const host = traced(INCREMENTS, INSTRUCTIONS, RUN, onHere);
    expect([host.read(CONTROL) & TE, host.read(TRACE_CONTROL) & 0xfff, host.read(PENDING)]).toEqual([TE, 21, 0]);
  });

  test.each([
    ['BB halts after the hit', BB, 1],
    ['BT halts after the freeze', BT | delay(5), 6],
  ])('%s, up to four instructions late', (_, control, onTime) => {
    const host = traced(INCREMENTS, INSTRUCTIONS, RUN | control, onHere);
    const late = host.read(global(1)) - onTime;
    expect([1, 2, 3, 4]).toContain(late);
    expect([host.read(DTR), host.read(PC)]).toEqual([0xb0, host.at('here') + 4 * (onTime + late)]);
  });

  testRegisters('DSU.breakAddress2 DSU.breakMask2', 'a mask picks a range of writes, and DCNT can count them', () => {
    const host = traced(STORES, INSTRUCTIONS | BUS, RUN | DCM | delay(3), (host) =>
      host.write(BREAK_2, host.at('data') + 0x10c, 0xffffff01),
    );
    const next = (host.read(TRACE_CONTROL) >>> 12) & 0xfff;
    expect(entries(host, next - 5, 5).map(({ flags, fourth }) => [flags, fourth - host.at('data')])).toEqual([
      [0, 0xfc],
      ...[0x100, 0x104, 0x108, 0x10c].map((offset) => [HIT, offset]),
    ]);
  });

  test.each([
    ['LD', 2, 0xb0],
    ['ST', 1, 0x810],
  ])('%s and a read, with BB and no trace', (_, kind, trap) => {
    const host = atEntry('set data, %g2; 1: ld [%g2], %g0; inc %g1; cmp %g1, 400; bne 1b; add %g2, 4, %g2; ta 1');
    host.write(BREAK_2, host.at('data') + 1200, 0xfffffffc + kind);
    host.write(CONTROL, RUN | BB);
    host.wait(10_000);
    expect([host.read(CONTROL) & DM, host.read(DTR)]).toEqual([DM, trap]);
    host.expectSameState();
  });
});
