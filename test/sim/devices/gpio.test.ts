import { expect, test } from 'vitest';
import { assembly, loaded, run, TEST_BOARD } from '../../support/machine';
import { testRegisters } from '../../support/registers';

const [DATA, DIRECTION, INTERRUPTS, PENDING, CLEAR] = [0x800000a0, 0x800000a4, 0x800000a8, 0x80000094, 0x8000009c];
const [EN, LE, PL] = [0x80, 0x40, 0x20];

testRegisters(
  'GPIO.data GPIO.direction',
  'a pin reads what the chip drives if it is an output, else the outside',
  () => {
    const { o } = run(`poke ${DATA}, 0x5555; peek ${DATA}, %o0; poke ${DIRECTION}, 0xff; peek ${DATA}, %o1`, {
      prepare: (machine) => machine.apply({ kind: 'gpio', mask: 0xffff, levels: 0x0f0f }),
    });
    expect(o.slice(0, 2)).toEqual([0x0f0f, 0x0f55]);
  },
);

test('the upper pins are free only when no memory is 32 bits wide', () => {
  const code = `poke ${DATA}, 0xabcd0000; poke ${DIRECTION}, 0x20000; peek ${DATA}, %o0`;
  const narrow = {
    ...TEST_BOARD,
    prom: { ...TEST_BOARD.prom, width: 8 },
    sram: { ...TEST_BOARD.sram, width: 16 },
  } as const;
  expect([run(code, { board: narrow }).o[0], run(code).o[0]]).toEqual([0xab000000, 0]);
});

testRegisters('GPIO.interrupts', 'a pin interrupts on the edge or level that is chosen', () => {
  const pendingAfter = (config: number, unit: number, levels: number[]) => {
    const machine = loaded(
      assembly(`poke ${INTERRUPTS}, ${(config | 5) * 2 ** (8 * unit)}; 1: poke ${CLEAR}, -1; ba 1b; nop`),
    );
    return levels.map((level) => {
      machine.run(machine.cycles + 200);
      machine.apply({ kind: 'gpio', mask: 1 << 5, levels: level << 5 });
      return machine.peekWord(PENDING)! >> 4;
    });
  };
  expect(pendingAfter(EN | LE | PL, 0, [1, 1, 0, 0])).toEqual([1, 0, 0, 0]);
  expect(pendingAfter(EN | LE, 1, [1, 1, 0, 0])).toEqual([0, 0, 2, 0]);
  expect(pendingAfter(EN | PL, 2, [0, 1, 1, 0, 0])).toEqual([0, 4, 4, 4, 0]);
  expect(pendingAfter(EN, 3, [0, 1, 1])).toEqual([8, 8, 0]);
  expect(pendingAfter(LE | PL, 0, [1, 0])).toEqual([0, 0]);
});
