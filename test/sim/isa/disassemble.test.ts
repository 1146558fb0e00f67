import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { decode } from '../../../src/sim/isa/decode';
import { disassemble } from '../../../src/sim/isa/disassemble';
import { INSTRUCTIONS } from '../../../src/sim/isa/instructions';
import { Random, seeds } from '../../support/random';

const BASE = 0x4000_0000;
const WORDS_PER_SEED = 20_000;
const directory = mkdtempSync(join(tmpdir(), 'starboard-disassemble-'));
afterAll(() => rmSync(directory, { recursive: true }));

/** Any opcode, known to the table or not, with operands that favour the synthetic forms. */
function randomWord(random: Random) {
  const op = random.pick([0, 1, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3]);
  if (op < 2) return ((op << 30) | (random.word() & random.pick([0x3fffffff, 0x01ffffff, 0x01c00000]))) >>> 0;
  const favourite = random.below(32);
  const register = () => random.pick([0, 0, favourite, favourite, 15, 31, random.below(32)]);
  const isFpop = op === 2 && random.chance(0.3);
  const op3 = isFpop ? random.pick([0x34, 0x35]) : random.below(64);
  const immediate = random.pick([0, 1, 8, -1, random.word()]) & 0x1fff;
  const asi = op === 3 && op3 >> 4 === 1 ? random.below(4) : 0;
  const operand = random.chance(0.5) ? 0x2000 | immediate : (asi << 5) | register();
  const low = isFpop ? (random.below(256) << 5) | register() : operand;
  return ((op << 30) | (register() << 25) | (op3 << 19) | (register() << 14) | low) >>> 0;
}

/** The chip ignores reserved fields, but objdump rejects them or reads them as SPARC V9 does. */
function withReservedFieldsClear(word: number) {
  const [RD, RS1, RS2, LOW] = [31 << 25, 31 << 14, 31, 0x3fff];
  const { instruction, hasImmediate } = decode(word);
  const floatField = (format: string | undefined, field: number) => {
    if (!format) return field;
    // The low bit of an even register's number selects the upper registers of V9.
    return format === 'd' || format === 'q' ? field & -field : 0;
  };
  const { kind, name } = instruction;
  let reserved = 0;
  if (kind === 'fpop') {
    reserved = floatField(instruction.rs1, RS1) | floatField(instruction.rs2, RS2) | floatField(instruction.rd, RD);
  } else if (kind === 'read') reserved = instruction.register === 'asr' ? LOW : LOW | RS1;
  else if (kind === 'write') reserved = instruction.register === 'asr' ? 0 : RD;
  else if (kind === 'rett' || kind === 'flush') reserved = RD;
  else if (kind === 'load' || kind === 'store') {
    if (instruction.register === 'float' && instruction.size === 8) reserved = floatField('d', RD);
    if (instruction.register === 'fsr') reserved = RD;
  } else if (['sll', 'srl', 'sra'].includes(name) && hasImmediate) reserved = 0x1fe0;
  return (word & ~reserved) >>> 0;
}

/** Where objdump is no guide. */
function isExcluded(ours: string, theirs: string) {
  return (
    // A LEON3 instruction, which this chip lacks.
    theirs.startsWith('casa') ||
    // It prints a coprocessor's operands as integer registers.
    (theirs.startsWith('cpop') && theirs.startsWith(ours.split(' ')[0])) ||
    // It calls these returns even when they link into a register.
    (theirs.startsWith('ret') && /^(jmpl|call) %[io]7 \+ 8/.test(ours)) ||
    // It extends the sign of UNIMP's constant.
    (theirs.startsWith('unimp  0xff') && ours.startsWith('unimp'))
  );
}

function objdump(words: number[]) {
  const bytes = Buffer.alloc(4 * words.length);
  words.forEach((word, index) => bytes.writeUInt32BE(word, 4 * index));
  const file = join(directory, 'words.bin');
  writeFileSync(file, bytes);
  const options = ['-D', '-z', '-b', 'binary', '-m', 'sparc', '-EB', `--adjust-vma=${BASE}`];
  const listing = execFileSync('sparc64-linux-gnu-objdump', [...options, file], {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  return listing.split('\n').flatMap((line) => line.split('\t').slice(2, 3));
}

/** Removes the differences of style: spacing, number base, `b` for `ba`, brackets round an ASI, ways to write zero. */
function plain(text: string) {
  return text
    .replace(/^\.word .*/, 'unknown')
    .replace(/^([fc]?b)(?=[ ,])/, '$1a')
    .replace(/\] \((\d+)\)/, '] $1')
    .replace(/0x[\da-f]+/g, (digits) => String(Number(digits) | 0))
    .replace(/^clr +(%\w+)/, 'mov 0, $1')
    .replaceAll('%g0', '0')
    .replaceAll(' ', '')
    .replace('+-', '-')
    .replace(/\+0$/, '')
    .replace(/^save0,0,0$/, 'save');
}

test('agrees with GNU objdump on random words', () => {
  const seen = new Set();
  const wrong = [];
  for (const seed of seeds(1)) {
    const random = new Random(seed);
    const words = Array.from({ length: WORDS_PER_SEED }, () => withReservedFieldsClear(randomWord(random)));
    const listing = objdump(words);
    for (const [index, word] of words.entries()) {
      const [ours, theirs] = [disassemble(word, BASE + 4 * index), listing[index]];
      if (plain(ours) === plain(theirs) || isExcluded(ours, theirs)) seen.add(decode(word).instruction);
      else wrong.push(`${word.toString(16)}: ${ours} | ${theirs}`);
    }
  }
  expect(wrong.slice(0, 20)).toEqual([]);
  expect(INSTRUCTIONS.filter((instruction) => !seen.has(instruction))).toEqual([]);
});

test.each([
  [0x9de3bfa0, 'save %sp, -96, %sp'],
  [0xc407bffc, 'ld [%fp - 4], %g2'],
  [0xc4a04383, 'sta %g2, [%g1 + %g3] 0x1c'],
  [0x30bfffff, 'ba,a 0x3ffffffc'],
  [0x81c3e008, 'retl'],
  [0x81f84000, 'smac %g1, %g0, %g0'],
  [0xffffffff, '.word 0xffffffff'],
])('%i reads as %s', (word, text) => {
  expect(disassemble(word, BASE)).toBe(text);
});

test('names the target of a call, by its unsigned address', () => {
  const symbolAt = (address: number) => (address === 0xfffffff0 ? 'main' : undefined);
  expect(disassemble(0x7ffffffc, 0, symbolAt)).toBe('call 0xfffffff0 <main>');
  expect(disassemble(0x40000004, 0, symbolAt)).toBe('call 0x10');
});
