/** Manual, sections 5.5 and H.4.4. */
import { describe, expect, test } from 'vitest';
import { copySegments } from '../../../src/sim/loader';
import { run, TEST_BOARD } from '../../support/machine';
import { testRegisters } from '../../support/registers';
import { fetchWord, MCFG2, MECFG1, MECFG2, MECFG3, MECFG4, SDRAM, setBits, trapOf, withProm, withSram } from './guest';

const [SR1, SR2, SR3, SR4, SR5, ROM] = [31, 30, 29, 28, 27, 26].map((bit) => 2 ** bit);
const [EWB2, ERB, SDEEN, EWB, RMW] = [0x400000, 0x200000, 0x80000, 0x140000, 0x40];
/** The program is in the first bank's first quarter, so TCB follows the third quarter. */
const TCBAREA = 0x200;
const IN_BANK_2 = 0x400c0000;
const [WORD, CHECK] = [0x12345678, 0x07];
const WITH_SDRAM = { ...TEST_BOARD, sdram: SDRAM };

const mode = (bits: number) => `poke ${MECFG1}, ${bits + TCBAREA}`;
const flips = (data: number, check: number) => `poke ${MECFG2}, ${data}; poke ${MECFG3}, ${check}`;
const plant = (address, data: number, check = 0, word = WORD) =>
  `${flips(data, check)}; ${mode(EWB)}; poke ${address}, ${word}; ${mode(0)}; ${flips(0, 0)}`;
/** Leaves the stored word in %l0 and its check bits in %l1. */
const inspect = (address) => `${mode(ERB)}; ${fetchWord(address, '%l0')}; peek ${MECFG1}, %l1; and %l1, 0x7f, %l1`;

const combinations = (enable: number) => [enable, 0].flatMap((on) => [on, on + ERB, on + EWB, on + EWB + ERB]);

testRegisters('EDAC.MECFG1 EDAC.MECFG2 EDAC.MECFG3 EDAC.MECFG4', 'MECFG1 to 4 keep only their own fields', () => {
  const all = [MECFG2, MECFG3, MECFG4].map((at, i) => `poke ${at}, -1; peek ${at}, %o${i + 2}`);
  const { o } = run(`peek ${MECFG1}, %o0; poke ${MECFG1}, -1; peek ${MECFG1}, %o1; ${all.join(';')}`);
  expect(o.slice(0, 5)).toEqual([0x00400300, 0xfc7fc37f, 0xffffffff, 0x7f, 3]);
});

describe.each([
  { name: '32-bit SRAM', board: TEST_BOARD, at: IN_BANK_2, enable: SR2 },
  { name: 'SDRAM', board: WITH_SDRAM, at: 0x60200000, enable: SDEEN },
  { name: '8-bit SRAM', board: withSram({ width: 8 }), at: IN_BANK_2, enable: SR2 },
])('$name', ({ name, board, at, enable }) => {
  const isNarrow = board.sram.width === 8;
  const combination = (number: number) => mode(combinations(enable)[number - 1]);
  /** On 8-bit SRAM, data errors are made by storing a byte under write bypass. */
  const spoil = (data: number, check = 0) =>
    isNarrow && data
      ? `${plant(at, 0, check)}; ${mode(EWB)}; mov ${(WORD ^ data) & 0xff}, %g1; set ${at + 3}, %g6; stb %g1, [%g6]`
      : plant(at, data, check);

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('a word stored in combination %i', (number) => {
    const { l } = run(
      `${plant(at, 0, 0, 1)}; ${flips(0x100, 0x40)}; ${combination(number)}; poke ${at}, ${WORD}; ${inspect(at)}`,
      { board },
    );
    const flipped = [3, 4, 7, 8].includes(number);
    const keepsOldCheckByte = isNarrow && [5, 6].includes(number);
    const check = flipped ? CHECK ^ 0x40 : keepsOldCheckByte ? 0x43 : CHECK;
    expect(l.slice(0, 2)).toEqual([flipped && !isNarrow ? WORD ^ 0x100 : WORD, check]);
  });

  test.each([2, 4, 5, 6, 7, 8])('combination %i checks nothing, and sets TCB only under ERB', (number) => {
    const result = run(`${spoil(3)}; ${combination(number)}; ${fetchWord(at, '%o0')}; peek ${MECFG1}, %o1`, { board });
    expect([trapOf(result), result.o[0], result.o[1] & 0x7f]).toEqual(['exit', WORD ^ 3, number % 2 ? 0 : CHECK]);
  });

  test.each([
    [1, 0],
    [0, 0x10],
  ])('combination 1 corrects data flip %i, check flip %i and writes the word back', (data, check) => {
    const text = `${spoil(data, check)}; ${combination(1)}; ${fetchWord(at, '%o0')}; peek 0x80000094, %o1; ${inspect(at)}`;
    const { o, l, machine } = run(text, { board });
    expect([o[0], o[1], l[0], l[1]]).toEqual([WORD, 0, WORD, CHECK]);
    expect(machine.statistics().errors).toMatchObject({ memoryCorrected: 1, memoryUncorrectable: 0 });
  });

  test.each([
    [1, 3],
    [3, 1],
    [3, 3],
  ])('combination %i traps on flips %i: 0x09 for a load, 0x01 for a fetch', (number, data) => {
    const before = `${spoil(data)}; ${combination(number)}; set ${at}, %o1`;
    expect(run(`${before}; ldub [%o1], %o0`, { board }).stop).toMatchObject({ trap: { type: 0x09, address: at } });
    expect(run(`${before}; jmp %o1; nop`, { board }).stop).toMatchObject({ trap: { type: 0x01, pc: at } });
  });

  test.each([
    ['stb', 0x00345678],
    ['sth', 0x00005678],
  ])('in combination 1, %s corrects the word first, or traps with 0x2B and leaves it', (store, merged) => {
    const text = (data: number) => `${spoil(data)}; ${combination(1)}; set ${at}, %o1; ${store} %g0, [%o1]; nop`;
    const corrected = run(`${text(1)}; ${combination(3)}; ${fetchWord(at, '%o0')}`, { board });
    expect([trapOf(corrected), corrected.o[0]]).toEqual(['exit', merged]);
    const failed = run(text(3), { board });
    expect([trapOf(failed), failed.machine.peekWord(at)]).toEqual([0x2b, WORD ^ 3]);
  });

  test.each([0, RMW])('in combination 3 a byte store traps only on 32-bit SRAM with RMW (here %i)', (rmw) => {
    const text = `${spoil(1)}; ${setBits(MCFG2, rmw)}; ${combination(3)}; set ${at}, %o1; stb %g0, [%o1]; nop`;
    expect(trapOf(run(text, { board }))).toBe(rmw && name === '32-bit SRAM' ? 0x2b : 'exit');
  });

  test('a whole-word store replaces an uncorrectable word', () => {
    const result = run(`${spoil(3)}; ${combination(1)}; poke ${at}, 1; ${fetchWord(at, '%o0')}`, { board });
    expect([trapOf(result), result.o[0]]).toEqual(['exit', 1]);
  });
});

testRegisters('EDAC.MECFG1 EDAC.MECFG2 EDAC.MECFG3', 'example 7: bit 0 of a word in SDRAM is flipped', () => {
  const { o, l } = run(
    `${flips(1, 0)}; poke ${MECFG1}, 0x1c0000; poke 0x60000000, 0x87654321; poke ${MECFG1}, 0; ${flips(0, 0)}
    poke ${MECFG1}, ${ERB}
    mov 2, %g1; set 0x60000000, %g2; set ${MECFG1}, %g3
    ! The second lap comes from the cache, so no fetch overwrites TCB.
  2:lda [%g2] 4, %l0; ld [%g3], %l1; subcc %g1, 1, %g1; bne 2b; nop
    poke ${MECFG1}, ${SDEEN}; ${fetchWord(0x60000000, '%o0')}`,
    { board: WITH_SDRAM },
  );
  expect([l[0], l[1] & 0x7f, o[0]]).toEqual([0x87654320, 0x26, 0x87654321]);
});

test('each SRAM bank has its own enable', () => {
  const banks = [0x40040000, 0x400c0000, 0x40140000, 0x401c0000, 0x60000000];
  [SR1, SR2, SR3, SR4, SR5].forEach((enable, enabled) => {
    const reads = banks.map((at, i) => fetchWord(at, `%o${i}`));
    const text = [...banks.map((at) => plant(at, 1)), mode(enable), ...reads].join('\n');
    const { o } = run(text, { board: withSram({ banks: 5 }) });
    expect(o.slice(0, 5)).toEqual(banks.map((_, i) => (i === enabled ? WORD : WORD ^ 1)));
  });
});

test.each([0x040000, 0x100000, EWB + EWB2])('write bypass is off with EWB bits %i', (bits) => {
  expect(run(`${flips(1, 1)}; ${mode(bits)}; poke ${IN_BANK_2}, ${WORD}; ${inspect(IN_BANK_2)}`).l[0]).toBe(WORD);
});

test('byte stores to 32-bit RAM are never flipped', () => {
  const { l } = run(
    `${flips(-1, 0x7f)}; ${mode(EWB)}; mov 1, %g1; set ${IN_BANK_2}, %g2; stb %g1, [%g2 + 3]; ${inspect(IN_BANK_2)}`,
  );
  expect(l.slice(0, 2)).toEqual([1, 0x43]);
});

test('TCB follows one quarter of a bank, but all of the fifth', () => {
  const tcb = (at: number) => run(`poke ${at}, ${WORD}; ${inspect(at)}`, { board: withSram({ banks: 5 }) }).l[1];
  expect([0x400bfffc, 0x400c0000, 0x400dfffc, 0x400e0000, 0x60000000].map(tcb)).toEqual([0, CHECK, CHECK, 0, CHECK]);
});

test('instruction fetches overwrite TCB', () => {
  // The last word fetched before the load is the load itself; a store of the same word shows what its check bits are.
  const { o, l } = run(`poke ${MECFG1}, ${ERB}
  load: ld [%g6], %o0
    peek load, %g1; set ${IN_BANK_2}, %g2; st %g1, [%g2]; ${inspect(IN_BANK_2)}`);
  expect(l[1]).not.toBe(0);
  expect(o[0] & 0x7f).toBe(l[1]);
});

test('16-bit SRAM has no EDAC', () => {
  const text = `${plant(IN_BANK_2, 3, 3)}; ${mode(SR2)}; ${fetchWord(IN_BANK_2, '%o0')}`;
  const result = run(text, { board: withSram({ width: 16 }) });
  expect([trapOf(result), result.o[0]]).toEqual(['exit', WORD]);
});

test('8-bit SRAM keeps check bytes from the top of the bank down', () => {
  const text = `${mode(SR2)}; poke 0x40080000, ${WORD}; poke 0x40080004, 1; poke 0x40080008, 0x80000000`;
  expect(run(text, { board: withSram({ width: 8 }) }).machine.peekWord(0x400ffffc)).toBe(0x00794307);
});

test.each([8, 32])('a board with EDAC on %i-bit SRAM starts with it on and all RAM washed', (width) => {
  const text = `peek ${MECFG1}, %o0; ${fetchWord(0x40180000, '%o1')}; st %o0, [%sp + 92]; ld [%sp], %o2`;
  const { o, machine, stop } = run(text, { board: withSram({ width, edac: true }) });
  expect([stop.reason, o[0]]).toEqual(['exit', 0xf8400300]);
  expect(machine.statistics().errors.memoryCorrected).toBe(0);
});

test('a correction takes one cycle and the write-back', () => {
  const cycles = (data) =>
    run(`${plant(IN_BANK_2, data)}; ${mode(SR2)}; ${fetchWord(IN_BANK_2, '%o0')}`).machine.cycles;
  expect(cycles(1) - cycles(0)).toBe(1 + 3);
});

test('a translated scrubber corrects every planted error once', () => {
  const planted = [0x40, 0x2004, 0x2008, 0xfffc].map((offset, i) => plant(IN_BANK_2 + offset, 1 << (9 * i), 0, 5));
  const { o, machine } = run(`
    ${planted.join('\n')}; ${mode(SR2)}
    set ${IN_BANK_2}, %l0; mov 2, %l3
  1:set 0x10000, %l1
  2:subcc %l1, 4, %l1; ld [%l0 + %l1], %l2; bne 2b; add %o0, %l2, %o0
    subcc %l3, 1, %l3; bne 1b; nop`);
  expect([o[0], machine.statistics().errors.memoryCorrected]).toEqual([40, 4]);
  expect(machine.translatedInstructions).toBeGreaterThan(100_000);
});

describe('PROM', () => {
  const bytes = (word: number) => Buffer.from(word.toString(16).padStart(8, '0'), 'hex');
  const PRBS_128_KIB = 4 << 14;

  /** A PROM whose first word is WORD with `data` flipped, under the check bits of WORD. */
  function runWith(width: number, data: number, text: string, edac = true) {
    const prepare = ({ hardware }) => {
      const checkByte = { address: 0x1ffff, data: Uint8Array.of(CHECK) };
      copySegments(hardware, { entry: 0, segments: [{ address: 0, data: bytes(WORD) }, checkByte] });
      if (data) hardware.memory.cells.flip(hardware.memory.external.cellAt(0), { data, check: 0 }, 0);
      hardware.context.ledger.onFate = () => {};
    };
    return run(text, { board: withProm({ width, edac }), prepare });
  }

  test('the straps set ROMEEN and PRBS', () => {
    expect(runWith(8, 0, `peek ${MECFG1}, %o0`).o[0]).toBe(0x00400300 + ROM + PRBS_128_KIB);
  });

  describe.each([8, 32])('%i bits wide', (width) => {
    test('corrects each read, whatever the bypass bits, and never writes back', () => {
      const text = `${fetchWord(0, '%o0')}; ${setBits(MECFG1, ERB)}; ${fetchWord(0, '%o1')}; peek ${MECFG1}, %o2`;
      const { o, machine } = runWith(width, 0x10, text);
      expect([o[0], o[1], o[2] & 0x7f, machine.peekWord(0)]).toEqual([WORD, WORD, CHECK, WORD ^ 0x10]);
      expect(machine.statistics().errors.memoryCorrected).toBe(2);
    });

    test('traps on two flips, and on a blank word', () => {
      expect(trapOf(runWith(width, 3, fetchWord(0, '%o0')))).toBe(0x09);
      expect(trapOf(runWith(width, 3, 'jmp %g0; nop'))).toBe(0x01);
      expect(trapOf(runWith(width, 0, fetchWord(0x100, '%o0')))).toBe(0x09);
    });

    test('checks nothing with ROMEEN clear', () => {
      expect(runWith(width, 3, fetchWord(0, '%o0'), false).o[0]).toBe(WORD ^ 3);
    });
  });
});

testRegisters(
  'AHB.address AHB.status',
  'an uncorrectable word is held in the AHB registers and raises interrupt 1',
  () => {
    const { o } = run(`
    set table, %g1; wr %g1, %tbr; wr %g0, %wim; wr %g0, 0xfa0, %psr
    peek 0x8000000c, %o0; peek 0x80000010, %o1
    ${plant(IN_BANK_2, 3)}; ${plant(IN_BANK_2 + 4, 3)}; ${mode(SR2)}
    ${fetchWord(IN_BANK_2, '%g0')}; ${fetchWord(IN_BANK_2 + 4, '%g0')}
    peek 0x8000000c, %o2; peek 0x80000010, %o3; peek 0x80000094, %o4
    poke 0x80000010, 0
    set ${IN_BANK_2 + 6}, %g1; sth %g0, [%g1]; nop
    peek 0x8000000c, %o5; peek 0x80000010, %o7
    wr %g0, 0xf80, %psr; ba,a end
    .align 4096
  table: .rept 256; jmp %l2; rett %l2 + 4; nop; nop; .endr`);
    expect([...o.slice(0, 6), o[7]]).toEqual([0x8000000c, 0x82, IN_BANK_2, 0x182, 1 << 1, IN_BANK_2 + 6, 0x101]);
  },
);
