import { expect, test } from 'vitest';
import { Trap } from '../../../src/sim/cpu/traps';
import { Machine } from '../../../src/sim/machine';
import { run, TEST_BOARD } from '../../support/machine';
import { testRegisters } from '../../support/registers';

const [MCFG1, MCFG2, MCFG3] = [0x80000000, 0x80000004, 0x80000008];
const MIB = 1024 * 1024;
const SDRAM = { banks: 2, bankSize: 4 * MIB, casLatency: 3, prechargeCycles: 2 } as const;
const uncached = (address: number, register: string) => `set ${address}, %g6; lda [%g6] 4, ${register}`;

test('registers have the reset values of the manual', () => {
  const machine = new Machine(TEST_BOARD);
  const addresses = [MCFG1, MCFG2, 0x80000014, 0x80000024, 0x8000004c, 0x80000064, 0x80000074, 0x80000090];
  expect(addresses.map((address) => machine.peekWord(address))).toEqual([
    0x00f1f21f, 0x0007800f, 0xfd000000, 0x7277bbdd, 0xffffff, 0x3ff, 0x6, 0,
  ]);
  expect(machine.registers()).toMatchObject({ pc: 0, npc: 4, psr: 0xb3021080, wim: 0, tbr: 0, y: 0 });
});

testRegisters('MCTRL.MCFG1 MCTRL.MCFG2 MCTRL.MCFG3', 'a load sets the memory controller from the board', () => {
  const board = {
    ...TEST_BOARD,
    prom: { ...TEST_BOARD.prom, width: 16, readWaitStates: 3, writeWaitStates: 4 },
    sram: { ...TEST_BOARD.sram, readWaitStates: 1, writeWaitStates: 2 },
    sdram: SDRAM,
  } as const;
  const { o } = run(`peek ${MCFG1}, %o0; peek ${MCFG2}, %o1; peek ${MCFG3}, %o2`, { board });
  expect(o.slice(0, 3)).toEqual([0x00f04103, 0x84014c21, 779 << 12]);
});

testRegisters('SYSTEM.PCR', 'reserved and read-only bits ignore writes', () => {
  const { o } = run(`poke ${MCFG1}, -1; peek ${MCFG1}, %o0; poke ${MCFG3}, -1; peek ${MCFG3}, %o1
    poke 0x80000024, 0; peek 0x80000024, %o2`);
  expect(o.slice(0, 3)).toEqual([0x1ef9fb1f, 0x07fff000, 0x7277bbdd]);
});

test('the bank size moves the banks, and the four repeat', () => {
  const { o } = run(`poke 0x40080010, 11; poke ${MCFG2}, 0xa20
    ${uncached(0x40040010, '%o0')}; ${uncached(0x40140010, '%o1')}; ${uncached(0x40080010, '%o2')}`);
  expect(o.slice(0, 3)).toEqual([11, 11, 0]);
});

test('SDRAM is at 0x60000000, or takes the place of SRAM', () => {
  const { o } = run(
    `poke 0x60400008, 12; set 1f, %l0; set 0x20000000, %l1; mov 16, %l7
    2: ld [%l0], %g1; st %g1, [%l0 + %l1]; deccc %l7; bne 2b; add %l0, 4, %l0
    1: poke ${MCFG2}, 0x6c20; ${uncached(0x40400008, '%o0')}; ta 0`,
    { board: { ...TEST_BOARD, sdram: SDRAM } },
  );
  expect(o[0]).toBe(12);
});

test('the fifth SRAM bank is at 0x60000000', () => {
  const board = { ...TEST_BOARD, sram: { ...TEST_BOARD.sram, banks: 5 } };
  const { o, events } = run(`poke 0x60000020, 13; ${uncached(0x60000020, '%o0')}`, { board });
  expect([o[0], events]).toEqual([13, []]);
});

test.each([
  ['a read of I/O that is off', 'peek 0x20000000, %o0', Trap.data_access_exception, 0x20000000],
  ['a write to PROM that is protected', 'poke 0x100, 1; nop', Trap.write_error, 0x100],
  ['a jump to where no slave answers', 'set 0x20000000, %g1; jmp %g1; nop', Trap.instruction_access_error, 0x20000000],
])('%s is a bus error', (_, code, type, address) => {
  expect(run(code).stop).toMatchObject({ reason: 'error-mode', trap: { type, address } });
});

test('bytes and halfwords are big-endian, in memory and in registers', () => {
  const { o } = run(`poke data, 0x11223384; ldub [%g6], %o0; ldsb [%g6 + 3], %o1; lduh [%g6 + 2], %o2
    mov 0x55, %g1; stb %g1, [%g6 + 1]; lda [%g6] 4, %o3; set 0x80000074, %g6; ld [%g6], %o4; ldub [%g6 + 3], %o5`);
  expect(o.slice(0, 6)).toEqual([0x11, 0xffffff84, 0x3384, 0x11553384, 6, 6]);
});

test.each([0x40200000, 0x401ffffe, 0x20000000, 0x80000000])('a segment at %i is refused', (address) => {
  const load = () =>
    new Machine(TEST_BOARD).load({ entry: 0x40000000, segments: [{ address, data: new Uint8Array(4) }] });
  expect(load).toThrow(/outside the memory fitted on board test .*2 MiB of SRAM at 0x40000000/);
});
