import { expect, test } from 'vitest';
import { CHIPS } from '../../../src/sim/chips';
import { registersOf } from '../../../src/sim/chips/register-list';
import { field, register } from '../../../src/sim/devices/declaration';

test('fields may not overlap or leave the word', () => {
  const overlapping = { A: field([7, 0], 'rw', 'a', '甲'), B: field(7, 'r', 'b', '乙') };
  expect(() => register(0, 0, 'test', '测试', overlapping)).toThrow(/B overlaps/);
  expect(() => field([32, 30], 'rw', 'wide', '宽')).toThrow(/does not fit/);
});

test.each(Object.values(CHIPS))('every register of the $name has an address of its own and both meanings', (chip) => {
  const registers = registersOf(chip);
  expect(new Set(registers.map(({ address }) => address)).size).toBe(registers.length);
  const meanings = registers.flatMap(({ declaration }) => [declaration, ...Object.values(declaration.fields)]);
  expect(meanings.filter(({ meaning }) => !/\w/.test(meaning.en) || !/\p{Script=Han}/u.test(meaning.zh))).toEqual([]);
});
