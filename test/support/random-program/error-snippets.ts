/** The chip's own ways to plant errors in registers, memory and caches, and the watchdog. */
import { g0, g4 } from './assembler';
import type { Menu, Writer } from './writer';

const [MECFG1, MECFG2, MECFG3, CCR1, CCR2] = [0x100, 0x104, 0x108, 0x110, 0x114].map((at) => 0x8000_0000 + at);
const [TIMER1_CONTROL, WATCHDOG] = [0x8000_0048, 0x8000_004c];
const WATCHDOG_ENABLE = 0x10;
const Mecfg1 = { ramEdac: 0xc008_0000, writeBypass: 0x14_0000, readBypass: 0x20_0000 };
const Ccr1 = { makeErrors: 0x1800, CNTRST: 0x400, CPSEL: 0x300, parityBits: 0xf };
const Asr16 = { number: 16, makeErrors: 0xa000_0000, firstCheckBit: 16 };
const DATA_FLIPS_ASR = 17;
const CHECK_BITS = 7;

/** Mostly an error that can be corrected. */
function flips({ random }: Writer) {
  const [data, check] = [1 << random.below(32), 1 << random.below(CHECK_BITS)];
  return random.weighted([
    [6, { data, check: 0 }],
    [3, { data: 0, check }],
    [1, { data, check }],
  ]);
}

function registerErrors(writer: Writer) {
  const { random, code } = writer;
  const { data, check } = flips(writer);
  code.set(data, g4);
  code.op('wr.asr', g4, g0, DATA_FLIPS_ASR);
  code.set(Asr16.makeErrors | (check << Asr16.firstCheckBit), g4);
  code.op('wr.asr', g4, g0, Asr16.number);
  writer.single(random.between(1, 3));
  code.op('wr.asr', g0, g0, Asr16.number);
  writer.block();
}

function memoryErrors(writer: Writer) {
  const { random } = writer;
  const { data, check } = flips(writer);
  writer.poke(MECFG2, data);
  writer.poke(MECFG3, check);
  writer.poke(MECFG1, Mecfg1.writeBypass);
  writer.single(random.between(1, 6));
  writer.poke(MECFG1, random.pick([Mecfg1.ramEdac, Mecfg1.ramEdac, Mecfg1.readBypass, 0]));
}

function cacheErrors(writer: Writer) {
  const { random } = writer;
  writer.poke(CCR2, random.pick([0, flips(writer).data]));
  writer.poke(CCR1, Ccr1.makeErrors | (random.word() & (Ccr1.CPSEL | Ccr1.parityBits)));
  writer.single(random.between(1, 8));
  writer.poke(CCR1, random.pick([0, Ccr1.CNTRST]));
}

/** Now and then it is not fed in time, and the chip restarts from PROM. */
function watchdog(writer: Writer) {
  writer.poke(WATCHDOG, writer.random.between(100, 3000));
  writer.poke(TIMER1_CONTROL, WATCHDOG_ENABLE);
}

export const ERROR_SNIPPETS: Menu = [
  [0.3, registerErrors],
  [0.3, memoryErrors],
  [0.3, cacheErrors],
  [0.05, watchdog],
];
