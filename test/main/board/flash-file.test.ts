import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { persistFlash, restoreFlash } from '../../../src/main/board/flash-file';
import { Machine } from '../../../src/sim/machine';
import { assembly, TEST_BOARD } from '../../support/machine';
import { temporaryFile, temporaryPath } from '../../support/toolchain';

const MIB = 2 ** 20;

function machineWith(file: string) {
  const prom = { ...TEST_BOARD.prom, banks: 2, bankSize: 4 * MIB, flash: { part: 'AM29LV160DB', file } } as const;
  const machine = new Machine({ ...TEST_BOARD, prom });
  restoreFlash(machine);
  return machine;
}

it('keeps what a guest programmed for the next run, with the banks end to end', () => {
  const path = temporaryPath('flash.bin');
  const machine = machineWith(path);
  machine.load(
    assembly(`
      poke 0x80000000, 0xa00
      poke 0x10001554, 0xaa00aa; poke 0x10000aa8, 0x550055; poke 0x10001554, 0xa000a0; poke 0x10000004, 0x12345678
    1:lda [%g6] 4, %g1; cmp %g1, %g7; bne 1b; nop`),
  );
  expect(machine.run(100_000).reason).toBe('exit');
  persistFlash(machine);
  const saved = readFileSync(path);
  expect([saved.length, saved.toString('hex', 4 * MIB, 4 * MIB + 8)]).toEqual([8 * MIB, 'ffffffff12345678']);
  expect(readdirSync(dirname(path))).toEqual(['flash.bin']);
  expect(machineWith(path).peekWord(0x10000004)).toBe(0x12345678);
});

it('boots from a short file, and leaves it alone while the flash is unchanged, upsets aside', () => {
  const exit7 = Buffer.from('82102001' + '90102007' + '91d02000' + 'ab', 'hex');
  const path = temporaryFile('flash.bin', exit7);
  const machine = machineWith(path);
  machine.load({ entry: 0, segments: [] });
  expect(machine.run(10_000)).toEqual({ reason: 'exit', exitCode: 7 });
  expect([machine.peekWord(12), machine.peekWord(16)]).toEqual([0xabffffff, 0xffffffff]);
  const { cells, external } = machine.hardware.memory;
  cells.flip(external.cellAt(4)!, { data: 1, check: 0 }, 0);
  persistFlash(machine);
  expect(readFileSync(path)).toEqual(exit7);
});

it('makes no file for blank flash', () => {
  const path = temporaryPath('flash.bin');
  persistFlash(machineWith(path));
  expect(existsSync(path)).toBe(false);
});

it('refuses a file that is too large, a folder, and a missing folder, before the run', () => {
  const large = temporaryFile('large.bin', new Uint8Array(8 * MIB + 1));
  expect(() => machineWith(large)).toThrow('large.bin: its 8388609 bytes do not fit in 8 MiB of flash');
  expect(() => machineWith(dirname(large))).toThrow('it is a folder');
  expect(() => machineWith(join(dirname(large), 'gone', 'flash.bin'))).toThrow('flash.bin: no such file or folder');
});
