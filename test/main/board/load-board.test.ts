import { basename, dirname, join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { BUILT_IN_BOARDS } from '../../../src/main/board/built-in-boards';
import { loadBoard } from '../../../src/main/board/load-board';
import { boardFileSchema } from '../../../src/shared/board-file';
import { temporaryFile } from '../../support/toolchain';

const RESOURCES = `${import.meta.dirname}/../../../resources`;
const MIB = 2 ** 20;
const NO_WAITS = { readWaitStates: 0, writeWaitStates: 0 };
const SMALL = { clock: '60 MHz', prom: { banks: 1, bankSize: '128 KiB' }, sram: { banks: 2, bankSize: '512 KiB' } };
const boardFile = (changes) => temporaryFile('obc.json', JSON.stringify({ ...SMALL, ...changes }, null, 2));

it('has the reference board built in', () => {
  expect(loadBoard('bm3803')).toEqual({
    name: 'bm3803',
    chip: 'bm3803',
    clockHz: 100e6,
    prom: { banks: 2, bankSize: 4 * MIB, width: 32, ...NO_WAITS, flash: { part: 'AM29LV160DB' } },
    sram: { banks: 4, bankSize: 2 * MIB, width: 32, ...NO_WAITS },
  });
});

it.each(BUILT_IN_BOARDS)('ships $name as a file to start from', (board) => {
  expect(loadBoard(`${RESOURCES}/boards/${board.name}.json`)).toEqual(board);
});

it('reads a board file from a given folder, and fills in the defaults', () => {
  const path = boardFile({ sdram: { banks: 1, bankSize: '64 MiB', casLatency: 3 } });
  expect(loadBoard(basename(path), dirname(path))).toEqual({
    name: 'obc',
    chip: 'bm3803',
    clockHz: 60e6,
    prom: { banks: 1, bankSize: MIB / 8, width: 32, ...NO_WAITS },
    sram: { banks: 2, bankSize: MIB / 2, width: 32, ...NO_WAITS },
    sdram: { banks: 1, bankSize: 64 * MIB, casLatency: 3, prechargeCycles: 2 },
  });
});

it('reads straps, wiring and flash, whose file is found from the board file', () => {
  const path = boardFile({
    prom: { banks: 1, bankSize: '2 MiB', width: 8, edac: true, flash: { part: 'AM29LV160DT', file: 'flash.bin' } },
    sram: { ...SMALL.sram, edac: true },
    watchdogResets: true,
    dsu: { enable: true, breakAtReset: true },
    pci: { slots: [{ slot: 1, card: 'memory', size: '1 MiB' }] },
  });
  expect(loadBoard(path)).toMatchObject({
    prom: { edac: true, flash: { part: 'AM29LV160DT', file: join(dirname(path), 'flash.bin') } },
    sram: { edac: true },
    watchdogResets: true,
    dsu: { enable: true, breakAtReset: true },
    pci: { slots: [{ slot: 1, size: MIB }] },
  });
});

it("keeps a project's flash file inside the project", () => {
  const inProject = (file) => {
    const path = boardFile({ prom: { banks: 1, bankSize: '4 MiB', flash: { part: 'AM29LV160DB', file } } });
    return loadBoard(basename(path), dirname(path));
  };
  expect(basename(inProject('flash.bin').prom.flash.file)).toBe('flash.bin');
  expect(() => inProject('../flash.bin')).toThrow('flash.bin is outside the project');
});

it('takes a board with SDRAM only', () => {
  const board = loadBoard(boardFile({ sram: undefined, sdram: { banks: 1, bankSize: '8 MiB' } }));
  expect(board).toMatchObject({ sram: { banks: 0 }, sdram: { banks: 1, bankSize: 8 * MIB } });
});

it('lists the built-in boards for an unknown name', () => {
  expect(() => loadBoard('bm3830')).toThrow('there is no board named "bm3830"; give bm3803, leon2 or');
});

const banks = (banks, bankSize, more) => ({ banks, bankSize, ...more });
it.each([
  [{ clock: 100 }, 'obc.json:2: clock: expected a whole number of hertz from 1 MHz'],
  [{ sram: banks(1, '3 MiB') }, 'sram.bankSize: expected a power of two from 8 KiB to 256 MiB'],
  [{ sram: banks(6, '1 MiB') }, 'sram.banks: expected a whole number from 1 to 5'],
  [{ sram: banks(1, '1 MiB', { width: 24 }) }, 'sram.width: expected one of 8, 16, 32'],
  [{ sram: banks(1, '1 MiB', { readWaitStates: 16 }) }, 'sram.readWaitStates: expected a whole number from 0 to 15'],
  [{ sram: banks(3, '256 MiB') }, 'sram.banks: the first four banks must fit in 512 MiB'],
  [{ sram: banks(5, '1 MiB'), sdram: banks(1, '4 MiB') }, 'sram.banks: SDRAM takes the addresses of the fifth'],
  [
    { prom: banks(1, '256 MiB'), sram: banks(2, '256 MiB'), sdram: banks(2, '256 MiB') },
    '1.25 GiB of memory is fitted; the most is 1 GiB',
  ],
  [{ sram: undefined }, 'sram: the board has no RAM; give sram, sdram or both'],
  [{ chip: 'leon3' }, 'chip: expected one of "bm3803"|"leon2"'],
  [{ sram: banks(1, '1 MiB', { width: 16, edac: true }) }, 'sram.edac: 16-bit memory has no EDAC'],
  [{ prom: banks(1, '4 MiB', { flash: { part: 'AM29LV160D' } }) }, 'prom.flash.part: expected "AM29LV160DB" (small'],
  [
    { prom: banks(1, '2 MiB', { flash: { part: 'AM29LV160DB' } }) },
    'prom.bankSize: a 32-bit bank of AM29LV160DB chips is 4 MiB or 8 MiB',
  ],
  [
    { prom: banks(1, '1 MiB', { width: 8, flash: { part: 'AM29LV160DB' } }) },
    'prom.bankSize: an 8-bit bank of AM29LV160DB chips is 2 MiB',
  ],
  [{ dsu: { enable: false, breakAtReset: true } }, 'dsu.breakAtReset: the processor cannot halt while'],
  [{ chip: 'leon2', sram: banks(1, '1 MiB', { edac: true }) }, 'sram.edac: LEON2 has no EDAC'],
  [{ chip: 'leon2', sram: banks(1, '1 MiB', { writeWaitStates: 4 }) }, 'sram.writeWaitStates: LEON2 allows at most 3'],
  [{ chip: 'leon2', prom: banks(1, '1 MiB', { readWaitStates: 16 }) }, 'prom.readWaitStates: LEON2 allows at most 15'],
  [{ chip: 'leon2', pci: {} }, 'pci: LEON2 has no PCI bridge'],
])('refuses %j', (changes, message) => {
  expect(() => loadBoard(boardFile(changes))).toThrow(message);
});

it('ships a JSON Schema that matches the code (`npx vitest run load-board -u` rewrites it)', async () => {
  const path = `${RESOURCES}/schemas/board.schema.json`;
  const schema = z.toJSONSchema(boardFileSchema, { io: 'input', target: 'draft-7' });
  const text = JSON.stringify({ ...schema, allowComments: true, allowTrailingCommas: true });
  await expect(await format(text, { ...(await resolveConfig(path)), parser: 'json' })).toMatchFileSnapshot(path);
});
