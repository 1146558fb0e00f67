import { readFileSync } from 'node:fs';
import { crc32 as zlibCrc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { parseImage } from '../../../src/formats/image';
import { writeRaw } from '../../../src/formats/write-records';
import { builtInBoard } from '../../../src/main/board/built-in-boards';
import { helperSource } from '../../../src/main/flash/helper-program';
import { assemble } from '../../../src/main/prom/assembler';
import { makeBootImage } from '../../../src/main/prom/boot-image';
import { bootLoaderSource } from '../../../src/main/prom/boot-loader';
import { crc32 } from '../../../src/main/prom/crc';
import { bytesOf, wordsOf } from '../../../src/main/prom/words';
import type { Board } from '../../../src/sim/board';
import { Machine } from '../../../src/sim/machine';
import { buildMain } from '../../support/console-program';
import { assembly, consoleText } from '../../support/machine';
import { buildAssembly } from '../../support/toolchain';

const [KIB, MIB] = [1024, 1024 * 1024];
const WAITS = { readWaitStates: 2, writeWaitStates: 1 };
const prom = { banks: 1, bankSize: 128 * KIB, width: 32, edac: true, ...WAITS } as const;
const sram = { banks: 2, bankSize: MIB, width: 32, edac: true, ...WAITS } as const;
const sdram = { banks: 1, bankSize: 4 * MIB, edac: true, casLatency: 3, prechargeCycles: 2 } as const;
const WIDE: Board = { name: 'wide', chip: 'bm3803', clockHz: 50e6, prom, sram };
const NARROW: Board = {
  ...WIDE,
  name: '8-bit',
  prom: { ...prom, width: 8 },
  sram: { ...sram, bankSize: 4 * MIB, banks: 1, width: 8 },
};
const BOARDS: Board[] = [
  WIDE,
  NARROW,
  {
    ...WIDE,
    name: '16-bit PROM and five banks',
    prom: { ...prom, width: 16, edac: false },
    sram: { ...sram, banks: 5, bankSize: MIB / 2 },
  },
  { ...WIDE, name: 'SDRAM too', sdram },
  { ...WIDE, name: 'SDRAM only', sdram, sram: { ...sram, banks: 0 } },
  {
    ...builtInBoard('leon2')!,
    name: 'LEON2 with a wired watchdog',
    clockHz: 1e6,
    watchdogResets: true,
    // The wash takes 25 million cycles, and the watchdog allows 17.
    sram: { banks: 1, bankSize: 4 * MIB, width: 8, readWaitStates: 3, writeWaitStates: 3 },
  },
];

const hello = parseImage(readFileSync(buildMain('put_text("booted\\n"); return 7;')));

function boot(image, board: Board) {
  const machine = new Machine(board);
  machine.load(image, { cold: true });
  const stop = machine.run(400e6);
  machine.drainUarts();
  return { machine, stop, output: consoleText(machine), events: machine.takeEvents() };
}

describe('a boot image', () => {
  it.each(BOARDS)('starts its program from cold, with no warning or error, on $name', (board) => {
    const { machine, stop, output, events } = boot(makeBootImage(hello, board), board);
    expect({ stop, output, events }).toEqual({ stop: { reason: 'exit', exitCode: 7 }, output: 'booted\n', events: [] });
    expect(Object.values(machine.statistics().errors)).toEqual([0, 0, 0, 0, 0, 0]);
  });

  it('leaves every register and the ends of every RAM readable, with EDAC on', () => {
    const board = { ...WIDE, sdram };
    const program = assembly(`
      wr %g0, %wim; set data, %g1; nop; nop
      .rept 8; .irp r, l0, l2, l4, l6, i0, i2, i4, i6; std %\\r, [%g1]; .endr; save %g0, %g0, %g0; .endr
      .irp r, g2, g4, g6, f0, f14, f30; std %\\r, [%g1]; .endr
      .irp at, 0x401ffffc, 0x60000000, 0x603ffffc; peek \\at, %o1; or %o0, %o1, %o0; .endr
      peek 0x80000100, %o1; peek 0x80000004, %o2`);
    const { machine, stop, events } = boot(makeBootImage(program, board), board);
    const [found, mecfg1, mcfg2] = machine.registers().integer.slice(8);
    expect([stop.reason, events, found]).toEqual(['exit', [], 0]);
    // The manual's SR1EEN and SR2EEN, ROMEEN and SDEEN; then SDRAM on with CAS 3, and 32-bit banks of 1 MiB.
    expect((mecfg1 & 0xc4080000) >>> 0).toBe(0xc4080000);
    expect(mcfg2 & 0x0407fe3f).toBe(0x0400ce22);
  });

  it('copies segments that are unaligned, share a word or are all zeros', () => {
    const code = assembly('nop');
    const more = [
      { address: 0x40100001, data: Uint8Array.of(1) },
      { address: 0x40100003, data: Uint8Array.of(2, 3) },
      { address: 0x40110000, data: new Uint8Array(200 * KIB) },
    ];
    const { machine } = boot(makeBootImage({ ...code, segments: [...code.segments, ...more] }, WIDE), WIDE);
    expect([0x40100000, 0x40100004, 0x40110000].map((at) => machine.peekWord(at))).toEqual([0x00010002, 0x03000000, 0]);
  });

  it('says so and stops in error mode if the program is damaged', () => {
    const image = makeBootImage(hello, WIDE);
    image.segments[0].data[image.dataBytes - 100] ^= 1;
    const { stop, output } = boot(image, WIDE);
    expect([output, stop]).toMatchObject(['boot: bad CRC\r\n', { reason: 'error-mode', trap: { type: 0xfc } }]);
  });

  it('has check bytes that correct a bad bit of 8-bit PROM', () => {
    const image = makeBootImage(hello, NARROW);
    image.segments[0].data[image.dataBytes - 100] ^= 1;
    const { machine, output } = boot(image, NARROW);
    expect([output, machine.statistics().errors.memoryCorrected]).toEqual(['booted\n', 1]);
  });

  it('adds only check bits to a program that is in PROM already', () => {
    const program = { entry: 0, segments: [{ address: 0, data: bytesOf([0xaaaaaaaa, 1, 0x80000000, 0x12345678]) }] };
    // The manual gives the first; the others follow from the equations. The rest of the cache line is erased.
    const expected = [0x0c, 0x43, 0x79, 0x07, 0x0c, 0x0c, 0x0c, 0x0c];
    expect([...makeBootImage(program, WIDE).checkBits!.segments[0].data]).toEqual(expected);
    const raw = writeRaw(makeBootImage(program, NARROW), 0xff);
    expect([raw.length, ...raw.slice(-8).reverse()]).toEqual([128 * KIB, ...expected]);
  });

  it('is refused if it does not fit, or could not start', () => {
    const at = (address: number, size: number) => ({
      entry: address,
      segments: [{ address, data: new Uint8Array(size).fill(1) }],
    });
    expect(() => makeBootImage(at(0x40000000, 110 * KIB), NARROW)).toThrow(/holds 102.375 KiB beside its check bytes/);
    expect(() => makeBootImage(at(0x401ffffc, 8), WIDE)).toThrow(/0x401ffffc–0x40200003 is outside the RAM/);
    expect(() => makeBootImage(at(0x100, 8), WIDE)).toThrow('nothing at address 0');
  });
});

describe('the assembler', () => {
  it.each([
    ['the loader', bootLoaderSource({ ...WIDE, sdram, watchdogResets: true }, makeBootImage(hello, WIDE))],
    ['the 32-bit flash helper', helperSource(WIDE, 0x40000600, 0x400005e0)],
    ['the 8-bit flash helper', helperSource(NARROW, 0x40000600, 0x400005e0)],
  ])("gives GNU's words for %s", (_, source) => {
    const elf = buildAssembly(`.global _start\n_start:\n${source.replace(/!.*/g, '')}`);
    const { words } = assemble(source, 0x40000000);
    expect(words).toEqual(wordsOf(parseImage(readFileSync(elf)).segments[0].data.subarray(0, 4 * words.length)));
  });

  it.each(['add %g1, 4096, %g1', 'ba nowhere', 'frob %g1, 1, %g1', 'a: nop; a: nop', 'mov 1, %q1'])(
    'refuses %s',
    (source) => {
      expect(() => assemble(source, 0)).toThrow();
    },
  );
});

it("computes zlib's CRC, in parts too", () => {
  const { data } = hello.segments[0];
  expect(crc32(data.subarray(9), crc32(data.subarray(0, 9)))).toBe(zlibCrc32(data));
});
