/** Runs a program on QEMU's LEON3 board, a SPARC V8 that others wrote. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Program } from '../../src/sim/types';

export const QEMU_UART_DATA = 0x8000_0100;

const HEADER_SIZE = 52;
const PROGRAM_HEADER_SIZE = 32;
const [ET_EXEC, EM_SPARC, EV_CURRENT, PT_LOAD, PF_RWX] = [2, 2, 1, 1, 7];
/** The magic number, then 32-bit, big-endian, version 1. */
const IDENTIFICATION = Buffer.from('\x7fELF\x01\x02\x01'.padEnd(16, '\0'), 'latin1');
const HANG_TIMEOUT_MS = 30_000;

function bigEndian(size: number, values: number[]) {
  const bytes = Buffer.alloc(size * values.length);
  values.forEach((value, index) => bytes.writeUIntBE(value, size * index, size));
  return bytes;
}

function toElf({ entry, segments }: Program) {
  let offset = HEADER_SIZE + PROGRAM_HEADER_SIZE * segments.length;
  const programHeaders = segments.map(({ address, data }) => {
    const header = bigEndian(4, [PT_LOAD, offset, address, address, data.length, data.length, PF_RWX, 4]);
    offset += data.length;
    return header;
  });
  return Buffer.concat([
    IDENTIFICATION,
    bigEndian(2, [ET_EXEC, EM_SPARC]),
    bigEndian(4, [EV_CURRENT, entry, HEADER_SIZE, 0, 0]),
    bigEndian(2, [HEADER_SIZE, PROGRAM_HEADER_SIZE, segments.length, 0, 0, 0]),
    ...programHeaders,
    ...segments.map(({ data }) => data),
  ]);
}

/** The bytes that the program sent to the UART. It must end by `ta 0` with traps off. */
export function runOnQemu(program: Program) {
  const directory = mkdtempSync(join(tmpdir(), 'starboard-qemu-'));
  try {
    const image = join(directory, 'program.elf');
    writeFileSync(image, toElf(program));
    const options = ['-M', 'leon3_generic', '-display', 'none', '-monitor', 'none', '-serial', 'stdio', '-no-reboot'];
    return execFileSync('qemu-system-sparc', [...options, '-kernel', image], {
      stdio: 'pipe',
      timeout: HANG_TIMEOUT_MS,
    });
  } finally {
    rmSync(directory, { recursive: true });
  }
}
