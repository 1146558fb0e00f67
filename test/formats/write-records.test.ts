import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { writeIntelHex, writeRaw, writeSRecord } from '../../src/formats/write-records';
import { binutil, temporaryFile, temporaryPath } from '../support/toolchain';

const bytes = (length: number) => Uint8Array.from({ length }, (_, i) => i * 7 + (i >> 8));

describe('written records', () => {
  it.each([
    ['srec', (image) => writeSRecord(image, 'title')],
    ['ihex', writeIntelHex],
  ])('are read by objcopy as %s, across gaps and pages', (format, write) => {
    const segments = [
      { address: 0x1000fff3, data: bytes(70_000) },
      { address: 0x10030001, data: bytes(1) },
    ];
    const image = { entry: 0x1000fff4, segments };
    const [file, raw] = [temporaryFile('image', write(image)), temporaryPath('raw')];
    binutil('objcopy', '-I', format, '-O', 'binary', '--gap-fill', '0xff', file, raw);
    expect(readFileSync(raw).equals(writeRaw(image, 0xff))).toBe(true);
    expect(binutil('objdump', '-f', '-b', format, file)).toMatch(/start address 0x0*1000fff4/);
    expect(binutil('objdump', '-h', '-b', format, file)).toMatch(/\.sec1 +\w+ +0*1000fff3/);
  });

  it('follow the format rules to the letter', () => {
    const image = { entry: 0, segments: [{ address: 0x30, data: Uint8Array.of(0x02, 0x33, 0x7a) }] };
    expect(writeIntelHex(image)).toBe(':0300300002337A1E\r\n:00000001FF\r\n');
    expect(writeSRecord(image, 'HDR')).toBe('S00600004844521B\r\nS3080000003002337A18\r\nS70500000000FA\r\n');
  });
});
