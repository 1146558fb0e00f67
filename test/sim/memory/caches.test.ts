import { expect, test } from 'vitest';
import { run } from '../../support/machine';
import { testRegisters } from '../../support/registers';

const CCR = 0x80000014;
const WAY = 0x2000;
const SETTLE = 'mov 300, %g1; 9: deccc %g1; bne 9b; nop';
const START = `set data, %l0; set ${WAY}, %g1; add %l0, %g1, %l1; add %l1, %g1, %l2`;

/** A store with the data cache off leaves the cache stale, which shows what it holds. */
const behindTheCache = (address: string, value: number) =>
  `peek ${CCR}, %g2; andn %g2, 0xc, %g1; st %g1, [%g6]; mov ${value}, %g1; st %g1, [${address}]; st %g2, [%g6]`;

test('a load miss fills one word, and the tag shows it', () => {
  const { o, at } = run(`${START}; mov 9, %g1; st %g1, [%l0 + 8]; ld [%l0 + 8], %g1
    lda [%g0] 0xe, %o0; mov 8, %g1; lda [%g1] 0xf, %o1`);
  expect([o[0], o[1]]).toEqual([at('data') + 0b0100, 9]);
});

test('a store does not allocate, but makes a word valid in a line that is there', () => {
  const { o, at } = run(`${START}; st %g0, [%l0]; lda [%g0] 0xe, %o0
    ld [%l0], %g1; st %g0, [%l0 + 4]; stb %g0, [%l0 + 8]; lda [%g0] 0xe, %o1`);
  expect([o[0], o[1]]).toEqual([0, at('data') + 0b0011]);
});

test('the least recently used line is replaced', () => {
  const { o, at } = run(`${START}; ld [%l0], %g1; ld [%l1], %g1; ld [%l0], %g1; ld [%l2], %g1
    lda [%g0] 0xe, %o0; set ${WAY}, %g1; lda [%g1] 0xe, %o1`);
  expect([o[0], o[1]]).toEqual([at('data') + 1, at('data') + 2 * WAY + 1]);
});

test('the instruction cache has four ways, replaced by LRU', () => {
  const routines = [0, 1, 2, 3, 4].map((n) => `.align ${WAY}; .skip 0x1000; f${n}: retl; nop`).join('\n');
  const calls = [0, 1, 2, 3, 0, 4].map((n) => `call f${n}; nop`).join('\n');
  const tags = [0, 1, 2, 3].map((way) => `set ${way * WAY + 0x1000}, %g1; lda [%g1] 0xc, %o${way}`).join('\n');
  const { o, at } = run(`${calls}\n${tags}\nta 0\n${routines}`);
  expect(o.slice(0, 4)).toEqual(['f0', 'f4', 'f2', 'f3'].map((name) => at(name) - 0x1000 + 0b11));
});

test('the cache holds its own copy, which ASI 0 to 3 and 4 refresh', () => {
  const { o } =
    run(`${START}; ld [%l0], %g1; ${behindTheCache('%l0', 5)}; ld [%l0], %o0; lda [%l0] 1, %o1; ld [%l0], %o2
    ${behindTheCache('%l0', 6)}; lda [%l0] 4, %o3; ld [%l0], %o4; lda [%l1] 4, %g1; set ${WAY}, %g1; lda [%g1] 0xe, %o5`);
  expect(o.slice(0, 6)).toEqual([0, 5, 5, 6, 6, 0]);
});

test('diagnostic writes make a line that then hits', () => {
  const { o } = run(`${START}; or %l0, 1, %g1; sta %g1, [%g0] 0xe; mov 77, %g1; sta %g1, [%g0] 0xf; ld [%l0], %o0`);
  expect(o[0]).toBe(77);
});

testRegisters('CACHE.CCR', 'a frozen cache hits and stays current, but takes no new line', () => {
  const { o, at } = run(`${START}; ld [%l0], %g1; poke ${CCR}, 0x7; ld [%l1], %g1; mov 3, %g1; st %g1, [%l0]
    lda [%g0] 0xe, %o0; lda [%g0] 0xf, %o1; set ${WAY}, %g1; lda [%g1] 0xe, %o2; peek ${CCR}, %o3`);
  expect(o.slice(0, 4)).toEqual([at('data') + 1, 3, 0, 0xfd000007]);
});

test('an interrupt freezes the caches whose freeze bit is set', () => {
  const { o } = run(`set table, %g1; wr %g1, %tbr; poke ${CCR}, 0x2f; poke 0x80000090, 2; poke 0x80000098, 2
    wr %g0, 0xa0, %psr; nop; .align 4096; table: .skip 0x110; peek ${CCR}, %o0`);
  expect(o[0] & 0x3f).toBe(0x27);
});

test.each([
  ['FLUSH', 'flush %g0', 0xc000],
  ['CCR.FD', `poke ${CCR}, 0x40000f`, 0x4000],
  ['CCR.FI', `poke ${CCR}, 0x20000f`, 0x8000],
  ['ASI 6', 'sta %g0, [%g0] 6', 0x4000],
  ['ASI 5', 'sta %g0, [%g0] 5', 0x8000],
])('%s shows in CCR until the tags are zero', (_, flush, pending) => {
  const { o } = run(`${START}; ld [%l0], %g1; ${flush}; peek ${CCR}, %o0; ${SETTLE}; peek ${CCR}, %o1
    lda [%g0] 0xe, %o2; lda [%g0] 0xc, %o3`);
  expect([o[0] & 0xc000, o[1] & 0xc000]).toEqual([pending, 0]);
  expect([o[2] === 0, o[3] === 0]).toEqual([(pending & 0x4000) !== 0, (pending & 0x8000) !== 0]);
});

test('changed code runs only after the instruction cache has lost the old', () => {
  const callOften = 'mov 20, %l7; 1: call routine; nop; deccc %l7; bne 1b; nop';
  const { l } = run(`${callOften}; mov %o0, %l0; peek other, %g1; set routine + 4, %g2; st %g1, [%g2]
    ${callOften}; mov %o0, %l1; flush %g2; ${SETTLE}; ${callOften}; mov %o0, %l2; ta 0
    routine: retl; mov 1, %o0
    other: mov 2, %o0`);
  expect(l.slice(0, 3)).toEqual([1, 1, 2]);
});

test('the statistics count hits and misses', () => {
  const { machine } = run('sethi %hi(data), %l0; mov 10, %l7; 1: ld [%l0], %g1; deccc %l7; bne 1b; nop');
  // Seven words are fetched once from memory, the closing `ta 0` among them, which does not complete.
  expect(machine.statistics()).toMatchObject({
    instructions: 42,
    icache: { hits: 43 - 7, misses: 7 },
    dcache: { hits: 9, misses: 1 },
  });
});
