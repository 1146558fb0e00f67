/** How a program finds the board: as a monitor leaves it, from reset, or cold. */
import { describe, expect, test } from 'vitest';
import { Machine } from '../../../src/sim/machine';
import { assembly, loaded, run, TEST_BOARD } from '../../support/machine';
import { CCR, fetchWord, MCFG1, MCFG2, MECFG1, SDRAM, trapOf, warningsOf, withProm, withSram } from '../edac/guest';
import { promImage, SET_UP_SRAM, start } from './boot';

const SEEDS = Array.from({ length: 12 }, (_, i) => i + 1);
const SMALL = withSram({ banks: 2, bankSize: 128 << 10 });
const UNTOUCHED = 0x40030000;
const cold = (program, options = {}) =>
  start(typeof program === 'string' ? assembly(program) : program, { board: SMALL, cold: true, ...options });

describe('a boot image', () => {
  const READ_STATE = `
    rd %psr, %o0; peek ${MCFG1}, %o1; peek ${MCFG2}, %o2; peek ${CCR}, %o3; peek 0x80000064, %o4; peek 0x80000078, %o5
    rd %wim, %o7`;

  test('starts cold from reset values', () => {
    const { o } = start(promImage(`${READ_STATE}; clr %g1`), { cold: true, board: SMALL });
    expect([...o.slice(0, 6), o[7]]).toEqual([0xb3021080, 0x00f1f21f, 0x0007800f, 0xfd000000, 0x3ff, 0, 0]);
  });

  test.each([
    [8, 0],
    [16, 1],
  ])('boots from %i-bit PROM, whose width the straps give', (width, code) => {
    expect(start(promImage(`peek ${MCFG1}, %o0`), { board: withProm({ width }), cold: true }).o[0]).toBe(
      0x00f1f01f | (code << 8),
    );
  });

  test('starts at address 0 whatever its entry point', () => {
    expect(start(promImage('mov 1, %o0\n_start: mov 2, %o1'), { cold: true }).o.slice(0, 2)).toEqual([1, 2]);
  });

  test('starts at its entry point as a monitor leaves it, unless the start is cold', () => {
    const { o } = start(promImage(`mov 1, %o6\n_start: ${READ_STATE}`));
    expect([o[3] & 0xf, o[4], o[5], o[6]]).toEqual([0xf, 99, 3, 0x40200000 - 96]);
  });

  test('finds RAM and registers washed unless the start is cold', () => {
    const result = start(promImage(`${SET_UP_SRAM}; poke ${MECFG1}, 0xf8000000; peek ${UNTOUCHED}, %o0; mov %l5, %o1`));
    expect([trapOf(result), result.o[0], result.o[1], result.events]).toEqual(['exit', 0, 0, []]);
  });

  test('may be whatever is in PROM already', () => {
    const machine = new Machine(TEST_BOARD);
    machine.load({ entry: 0, segments: [] });
    expect(machine.run(1000)).toMatchObject({ reason: 'error-mode', trap: { pc: 0 } });
  });

  test('with a segment in RAM is refused a cold start', () => {
    const segments = [...promImage('nop').segments, { address: 0x40000000, data: new Uint8Array(4) }];
    expect(() => cold({ entry: 0, segments })).toThrow('the segment at 0x40000000 would not be there after power-on');
  });
});

test('a program in PROM without the reset vector starts as a monitor leaves it', () => {
  const { o } = start(promImage(`peek ${CCR}, %o0`, 0x1000));
  expect([o[0] & 0xf, o[6]]).toEqual([0xf, 0x40200000 - 96]);
});

test('a board with SDRAM only has it at 0x40000000', () => {
  const board = { ...withSram({ banks: 0 }), sdram: { ...SDRAM, edac: true } };
  const { o, events } = run(`peek ${MCFG2}, %o0; peek ${MECFG1}, %o1; st %o0, [%sp]; lda [%sp] 4, %o2`, { board });
  expect([o[0] & 0x6000, o[1] & 0x80000, o[2], o[6], events]).toEqual([0x6000, 0x80000, o[0], 0x40400000 - 96, []]);
});

test('a segment among the check bytes of 8-bit SRAM is refused', () => {
  const program = { entry: 0x40000000, segments: [{ address: 0x40070000, data: new Uint8Array(4) }] };
  expect(() => loaded(program, withSram({ width: 8, edac: true }))).toThrow('where EDAC keeps its check bytes');
});

describe('a cold start', () => {
  test('gives a RAM program its memory and a stack pointer, and nothing else', () => {
    const { o, events } = cold(`peek ${CCR}, %o0; peek 0x80000078, %o1; rd %wim, %o2; st %o0, [%sp]; ld [%sp], %o3`);
    expect([...o.slice(0, 4), o[6], events]).toEqual([0xfd000000, 0, 0, 0xfd000000, 0x40040000 - 96, []]);
  });

  test('has the same garbage for a seed, and other garbage for another', () => {
    const program = assembly('nop');
    const garbage = (seed) => {
      const { machine, o } = cold(program, { seed });
      return [machine.peekWord(UNTOUCHED), o[3], machine.hardware.memory.caches.dcache.readData(0x100)];
    };
    expect(garbage(1)).toEqual(garbage(1));
    garbage(1).forEach((word, i) => expect(word).not.toBe(garbage(2)[i]));
  });

  test('warns once of an unwashed word, with the PC', () => {
    const result = cold(
      `set ${UNTOUCHED}, %l0\nread: ld [%l0], %o0; ld [%l0], %o1; st %g0, [%l0 + 4]; ld [%l0 + 4], %o2`,
    );
    const message = '0x40030000 is read but has not been written since power-on';
    expect(result.events).toMatchObject([{ warning: 'unwashed', pc: result.at('read'), message }]);
    expect([trapOf(result), result.o[1]]).toEqual(['exit', result.o[0]]);
  });

  test('warns once for a loop over unwashed words, translated or not', () => {
    const { events } = cold(`
      poke ${CCR}, 0x61000f; set ${UNTOUCHED}, %l0; set 0x8000, %l1
    1:subcc %l1, 4, %l1; bne 1b; ld [%l0 + %l1], %o0`);
    expect(events).toMatchObject([{ warning: 'unwashed' }]);
  });

  // 88 of the 128 syndromes are uncorrectable, so that eight words in a row all but surely hold one.
  test.each([8, 32])('traps on unwashed %i-bit RAM once EDAC is on, but not after a wash', (width) => {
    const each = (access: string) => `.irp offset, 0, 4, 8, 12, 16, 20, 24, 28; ${access}; .endr`;
    const [wash, read] = [each('st %g0, [%l0 + \\offset]'), each('ld [%l0 + \\offset], %o0')];
    const board = { ...SMALL, sram: { ...SMALL.sram, width, edac: true } };
    expect(trapOf(cold(`set ${UNTOUCHED}, %l0; ${read}`, { board }))).toBe(0x09);
    const washed = cold(`set ${UNTOUCHED}, %l0; ${wash}; ${read}`, { board });
    expect([trapOf(washed), washed.events]).toEqual(['exit', []]);
  });

  test('warns of a spill of an unwritten register, which traps as often as its check bits are uncorrectable', () => {
    const program = assembly('clr %l2; clr %g1\nspill: std %l2, [%sp]');
    const results = SEEDS.map((seed) => cold(program, { seed }));
    const message = '%l3 of window 0 is read but has not been written since power-on';
    for (const result of results) expect(result.events).toMatchObject([{ pc: result.at('spill'), message }]);
    expect(new Set(results.map(trapOf))).toEqual(new Set([0x20, 'exit']));
  });

  test('does not mark the registers of LEON2, which has no check bits', () => {
    const result = cold('std %l2, [%sp]', { board: { ...SMALL, chip: 'leon2' } });
    expect([trapOf(result), result.events]).toEqual(['exit', []]);
    expect(result.machine.registers().integer[19]).not.toBe(0);
  });

  test.each([
    [0x00000f, ['both caches are turned on without a flush since power-on']],
    [0x20000f, ['the data cache is turned on without a flush since power-on']],
    [0x60000f, []],
  ])('warns of caches that are turned on unflushed, by CCR = %i', (ccr, messages) => {
    const { events, machine } = cold(`st %g0, [%sp]; poke ${CCR}, ${ccr}; .rept 600; ld [%sp], %o0; .endr`);
    expect(events.map(({ message }) => message)).toEqual(messages);
    expect(machine.statistics().errors.dcacheParity > 0).toBe(messages.length > 0);
  });

  test('is silent for boot code that washes everything, and restores from a snapshot', () => {
    const program = promImage(`
      wr %g0, %wim
      .rept 8; .irp n, 0, 1, 2, 3, 4, 5, 6, 7; clr %l\\n; clr %i\\n; .endr; save; .endr
      .irp n, 1, 2, 3, 4, 5; clr %g\\n; .endr
      poke ${MCFG2}, 0x820; poke ${CCR}, 0x61000f
      set 0x40000000, %l0; set 0x40000, %l1
    1:subcc %l1, 4, %l1; bne 1b; st %g0, [%l0 + %l1]
      poke ${MECFG1}, 0xf8000000; set 0x40000, %l1
    2:subcc %l1, 4, %l1; ld [%l0 + %l1], %l2; bne 2b; or %o0, %l2, %o0`);
    const whole = cold(program);
    expect([trapOf(whole), whole.o[0], whole.events]).toEqual(['exit', 0, []]);
    const resumed = new Machine(SMALL);
    resumed.restore(cold(program, { limit: 3000 }).state);
    resumed.run(Infinity);
    expect(resumed.statistics()).toEqual(whole.machine.statistics());
  });
});

test.each([
  [
    'unfitted',
    `set 0x40100000, %g6\nhere: ld [%g6], %o0`,
    'no memory is fitted at 0x40100000; 0x40000000 answers instead',
  ],
  ['unfitted', `set 0x60000000, %g6\nhere: st %g0, [%g6]`, 'no memory is fitted at 0x60000000; the write is lost'],
  ['unassigned', `set 0x800000b0, %g6\nhere: ld [%g6], %o0`, 'no register is assigned to 0x800000b0; it reads as 0'],
  ['read-only', `poke ${MCFG1}, 0xa00\nhere: st %g0, [%g0]`, 'the write to 0x00000000 is lost: it is ROM'],
])('%s: warns once, and goes on', (warning, text, message) => {
  const looped = `mov 50, %l0\n1: ${text}; sta %g0, [%g0] 6; subcc %l0, 1, %l0; bne 1b; nop`;
  const result = run(looped, { board: withSram({ bankSize: 256 << 10 }) });
  expect(warningsOf(result)).toMatchObject([{ warning, message, pc: result.at('here') }]);
  expect(trapOf(result)).toBe('exit');
});

test('an unfitted address reads what answers there', () => {
  const board = withSram({ bankSize: 256 << 10 });
  expect(run(`poke 0x40030000, 77; ${fetchWord(0x40130000, '%o0')}`, { board }).o[0]).toBe(77);
});
