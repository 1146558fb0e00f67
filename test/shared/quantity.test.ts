import { expect, it } from 'vitest';
import { BYTES, HERTZ, NO_UNITS, parseQuantity, SECONDS } from '../../src/shared/quantity';

it.each([
  ['0x4000_0000', 0x4000_0000, NO_UNITS],
  ['0XfB', 251, BYTES],
  ['1_000', 1000, NO_UNITS],
  [' 512KB ', 524_288, BYTES],
  ['0.5 GiB', 536_870_912, BYTES],
  ['33.3 MHz', 33_300_000, HERTZ],
  ['500ms', 0.5, SECONDS],
  ['1e3 us', 0.001, SECONDS],
  ['2 min', 120, SECONDS],
])('reads %j as %d', (text, value, units) => {
  expect(parseQuantity(text, units)).toBe(value);
});

it.each([
  ['', NO_UNITS],
  ['-1', NO_UNITS],
  ['1,5 MiB', BYTES],
  ['16 Mb', BYTES],
  ['2', SECONDS],
  ['2m', SECONDS],
  ['1e999s', SECONDS],
  ['1 constructor', SECONDS],
])('does not guess at %j', (text, units) => {
  expect(parseQuantity(text, units)).toBeUndefined();
});
