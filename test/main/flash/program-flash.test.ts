import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { builtInBoard } from '../../../src/main/board/built-in-boards';
import { readImage } from '../../../src/main/files/read-image';
import { coveredBytes, sectorsOf, touchedBy } from '../../../src/main/flash/plan';
import { programFlash, requireFlashable, type FlashOptions } from '../../../src/main/flash/program-flash';
import { bytesOf, wordsOf } from '../../../src/main/prom/words';
import { powerOn } from '../../../src/main/serve/power-on';
import type { Board } from '../../../src/sim/board';
import { setUpMemory } from '../../../src/sim/monitor-set-up';

const [KIB, MIB] = [1024, 1024 * 1024];
const REFERENCE = builtInBoard('bm3803')!;
const [MCFG1, MECFG1, CONTROL] = [0x80000000, 0x80000100, 0x90000000];
const boardWith = (prom: Partial<Board['prom']>): Board => ({
  ...REFERENCE,
  clockHz: 10e6,
  prom: { ...REFERENCE.prom, ...prom },
  sram: { ...REFERENCE.sram, banks: 1, bankSize: 8 * KIB, edac: true },
});
const pattern = (length: number, seed = 1) => Uint8Array.from({ length }, (_, i) => (i * seed * 37) ^ (i >> 7) ^ seed);
const imageAt = (address: number, data: Uint8Array) => ({ entry: 0, segments: [{ address, data }] });

/** A board from cold, behind the debug link's own protocol, with no waiting for a wall clock. */
function bench(board: Board, contents = new Uint8Array()) {
  const machine = powerOn({ board, cold: true });
  const { dsu, memory } = machine.hardware;
  setUpMemory(machine.hardware);
  memory.flash?.array.preload(contents);
  const traffic = { bytes: 0 };
  const send = (...parts: ArrayLike<number>[]) => {
    const bytes = Buffer.concat(parts.map((part) => Uint8Array.from(part)));
    machine.apply({ kind: 'dsu', signal: 'bytes', bytes, baud: board.clockHz / 80 });
    while (dsu.linkIsBusy || !dsu.isHalted) machine.run(machine.cycles + 5000);
    const reply = dsu.takeOutput();
    traffic.bytes += bytes.length + reply.length;
    return reply;
  };
  send([0x55]);
  const link = {
    async readWords(address: number, count: number, options?: { once?: boolean }) {
      if (options?.once && count === 1 && address !== CONTROL) machine.run(machine.cycles + board.clockHz / 2);
      const words: number[] = [];
      for (let at = 0; at < count; at += 64) {
        words.push(...wordsOf(send([0x7f + Math.min(64, count - at)], bytesOf([address + 4 * at]))));
      }
      return words;
    },
    async writeWords(address: number, words: readonly number[], options?: { verify?: boolean }) {
      for (let at = 0; at < words.length; at += 64) {
        const part = words.slice(at, at + 64);
        send([0xbf + part.length], bytesOf([address + 4 * at, ...part]));
      }
      if (options?.verify !== false) expect(await link.readWords(address, words.length)).toEqual(words);
    },
  };
  const questions: string[] = [];
  const confirm = async (question: string) => questions.push(question) > 0;
  return {
    machine,
    link,
    traffic,
    questions,
    flash: (image, options: Partial<FlashOptions> = {}) => programFlash(link, board, image, { confirm, ...options }),
    holds(expected: Uint8Array, offset = 0) {
      const whole = Buffer.alloc(memory.flash!.array.bytes, 0xff);
      whole.set(expected, offset);
      return whole.equals(memory.flash!.array.contents());
    },
  };
}

describe('programming flash', () => {
  const top = { part: 'AM29LV160DT' } as const;
  // The data sheet's first sectors are 16 and 8 KiB, or 64 KiB on the top-boot part.
  it.each([
    ['2 × AM29LV160DB', {}, 32 * KIB, '48 KiB'],
    ['4 × AM29LV160DB', { bankSize: 8 * MIB }, 64 * KIB, '96 KiB'],
    ['1 × AM29LV160DB', { width: 16, bankSize: 2 * MIB }, 16 * KIB, '24 KiB'],
    ['2 × AM29LV160DT', { width: 16, flash: top }, 128 * KIB, '256 KiB'],
    ['1 × AM29LV160DT', { width: 8, bankSize: 2 * MIB, flash: top, edac: true }, 64 * KIB, '128 KiB'],
  ])('changes only the bytes of the image on %s with %j', async (chips, prom, boundary, erased) => {
    const contents = new Uint8Array(boundary + 5 * KIB).fill(0xff);
    contents.set(pattern(100));
    contents.set(pattern(6 * KIB), boundary - KIB);
    const { machine, flash, holds, questions } = bench(boardWith(prom), contents);
    const registers = () => [MCFG1, MECFG1].map((address) => machine.peekWord(address));
    const before = registers();
    const data = pattern(1001, 2);
    expect(await flash(imageAt(boundary - 499, data))).toMatch(/^1001 B is in flash and verified, in 2 sectors$/);
    contents.set(data, boundary - 499);
    expect(holds(contents)).toBe(true);
    expect(questions).toEqual([expect.stringContaining(`2 sectors, ${erased} at 0x00000000 of ${chips},`)]);
    expect([registers(), machine.takeEvents()]).toEqual([before, []]);
  });

  it('spends over 80 % of the line on data, and next to none of it a second time', async () => {
    const { flash, holds, traffic } = bench({ ...REFERENCE, clockHz: 10e6 });
    const image = imageAt(0x10000000 + 128 * KIB, pattern(64 * KIB));
    const progress: number[] = [];
    await flash(image, { onProgress: ({ done }) => progress.push(done) });
    expect(holds(image.segments[0].data, 4 * MIB + 128 * KIB)).toBe(true);
    expect([progress[0], progress.at(-1)]).toEqual([0, 64 * KIB]);
    expect((64 * KIB) / traffic.bytes).toBeGreaterThan(0.8);
    traffic.bytes = 0;
    expect(await flash(image)).toContain('1 needed no change');
    expect(traffic.bytes).toBeLessThan(8 * KIB);
  });

  it('refuses a protected sector before it asks', async () => {
    const { flash, link, questions } = bench(boardWith({}));
    const { readWords } = link;
    // In autoselect, word 2 of a sector is 1 on a chip that protects it.
    link.readWords = async (address, ...rest) => (address === 32 * KIB + 8 ? [1] : readWords(address, ...rest));
    await expect(flash(imageAt(32 * KIB - 4, pattern(8)))).rejects.toThrow('sector at 0x00008000 is protected');
    expect(questions).toEqual([]);
  });

  it('fails when a chip gives up erasing', async () => {
    const { flash, link } = bench(boardWith({}), pattern(8));
    const { readWords } = link;
    // One chip has finished, and the other shows DQ5.
    link.readWords = async (address, count, options) =>
      address === 0 && count === 1 && options?.once ? [0xffff0028] : readWords(address, count, options);
    await expect(flash(imageAt(0, pattern(8, 2)))).rejects.toThrow('sector at 0x00000000 did not erase');
  });

  it('changes nothing without a yes', async () => {
    const { flash, holds, machine } = bench(boardWith({}), pattern(100));
    await expect(flash(imageAt(0, pattern(8, 2)), { confirm: async () => false })).rejects.toThrow('not changed');
    expect([holds(pattern(100)), machine.hardware.memory.controller.promWritable]).toEqual([true, false]);
  });

  it.each(['garbled', 'lost'])('sends a block again that was %s on the way', async (fate) => {
    const { flash, holds, link } = bench(boardWith({}));
    const { writeWords } = link;
    link.writeWords = async (address, words, options) => {
      if (options?.verify !== false || words.length === 1) return writeWords(address, words, options);
      if (fate === 'lost') throw new Error('damaged');
      return writeWords(address, words.with(5, words[5] ^ 1), options);
    };
    await flash(imageAt(0, pattern(400)));
    expect(holds(pattern(400))).toBe(true);
  });

  it.each([
    ['before it is programmed', 'programming', /did not take the data at 0x00000000/],
    ['after it is programmed', 'verifying', /does not hold what was programmed, from 0x00000000/],
  ])('fails on a cell that goes bad %s', async (_, when, message) => {
    const { flash, machine } = bench(boardWith({}));
    const onProgress = ({ doing }) => doing === when && machine.hardware.memory.flash!.array.preload(new Uint8Array(4));
    await expect(flash(imageAt(0, pattern(400)), { onProgress })).rejects.toThrow(message);
  });

  it('saves the other data of an erased sector when it is stopped', async () => {
    const contents = pattern(5 * KIB);
    const { flash, holds } = bench(boardWith({}), contents);
    const stopping = new AbortController();
    const onProgress = ({ doing }) => doing === 'erasing' && stopping.abort();
    const image = imageAt(16, pattern(8, 2));
    const message = await flash(image, { onProgress, signal: stopping.signal }).catch((error) => error.message);
    expect(message).toMatch(/^the image is not in flash from 0x00000000 on: stopped;/);
    const [, saved] = /flash (\S+\.srec) first/.exec(message)!;
    await flash(readImage(saved));
    rmSync(dirname(saved), { recursive: true });
    contents.set(image.segments[0].data, 16);
    expect(holds(contents)).toBe(true);
  });

  it.each([
    ['holds 4 MiB, but the board file says 8 MiB', {}, { bankSize: 8 * MIB }],
    ['no 32-bit flash answers at 0x00000000', { flash: undefined }, {}],
  ])('refuses a board that differs from its file: %s', async (message, fitted, claimed) => {
    const { link } = bench(boardWith(fitted));
    const attempt = programFlash(link, boardWith(claimed), imageAt(0, pattern(4)), { confirm: async () => true });
    await expect(attempt).rejects.toThrow(message);
  });

  it.each([
    ['starboard prom makes a boot image', {}, 0x40000000],
    ['outside the flash', {}, 4 * MIB - 2],
    ['has no flash', { flash: undefined }, 0],
    ['cannot write the check bits', { edac: true }, 0],
    ['lacks the check bytes', { edac: true, width: 8, bankSize: 2 * MIB }, 0],
  ])('needs no board to say "%s"', (message, prom, address) => {
    expect(() => requireFlashable(boardWith(prom), imageAt(address, pattern(4)))).toThrow(message);
  });
});

it('plans for the sectors that an image touches, to the byte', () => {
  const sectors = sectorsOf(100, [
    { count: 1, size: 16 },
    { count: 2, size: 8 },
  ]);
  const starts = (address: number, size: number) =>
    touchedBy(imageAt(address, pattern(size)).segments, sectors).map(({ start }) => start);
  expect([starts(100, 16), starts(115, 2), starts(116, 8), starts(131, 1), starts(132, 1)]).toEqual([
    [100],
    [100, 116],
    [116],
    [124],
    [],
  ]);
  expect(coveredBytes(sectors[1], imageAt(110, pattern(9)).segments)).toBe(3);
});
