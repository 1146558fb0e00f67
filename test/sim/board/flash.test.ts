/** The AM29LV160D, driven by a guest. The clock is 1 MHz, so a cycle is a microsecond. */
import { describe, expect, test } from 'vitest';
import { copySegments } from '../../../src/sim/loader';
import { Machine } from '../../../src/sim/machine';
import { assembly, loaded, run } from '../../support/machine';
import { fetchWord, MCFG1, MECFG1, setBits, trapOf, withProm } from '../edac/guest';

const MIB = 1 << 20;
const PRWEN = 0x800;
const [DQ7, DQ6, DQ5, DQ3, DQ2] = [0x80, 0x40, 0x20, 0x08, 0x04];

function arrangement(width: number, chips: number, part = 'AM29LV160DB') {
  const [busBytes, chipBits] = [width / 8, width / chips];
  const [store, load] = { 8: ['stb', 'lduba'], 16: ['sth', 'lduha'], 32: ['st', 'lda'] }[width]!;
  const [first, second, query] = chipBits === 8 ? [0xaaa, 0x555, 0xaa] : [0x555, 0x2aa, 0x55];
  /** The same value for every chip. */
  const all = (value: number) => Array.from({ length: chips }).reduce((sum: number) => sum * 2 ** chipBits + value, 0);
  const write = (address: number, value: number) => `set ${address}, %g6; set ${value}, %g7; ${store} %g7, [%g6]`;
  const command = (unit: number, code: number) => write(unit * busBytes, all(code));
  const unlock = `${command(first, 0xaa)}; ${command(second, 0x55)}`;
  const unlocked = (code: number) => `${unlock}; ${command(first, code)}`;
  const read = (address: number, register: string) => `set ${address}, %g6; ${load} [%g6] 4, ${register}`;
  const board = { ...withProm({ banks: 2, width, bankSize: chips * 2 * MIB, flash: { part } }), clockHz: 1e6 };
  return {
    ...{ name: `${chips} on ${width} bits`, board, chips, chipBits, all, write, command, unlocked, read },
    /** The bus address of a word address of the data sheet. */
    word: (address: number) => address * 2 * chips,
    query: command(query, 0x98),
    reset: command(0, 0xf0),
    program: (address: number, value: number) => `${unlocked(0xa0)}; ${write(address, value)}`,
    erase: (address: number) => `${unlocked(0x80)}; ${unlock}; ${write(address, all(0x30))}`,
    poll: (address: number) => `8: ${read(address, '%g1')}; ${read(address, '%g2')}; cmp %g1, %g2; bne 8b; nop`,
    run: (text: string, options = {}) => run(`${setBits(MCFG1, PRWEN)}; ${text}`, { board, ...options }),
  };
}

const pause = (laps: number) => `set ${laps}, %l0; 9: subcc %l0, 1, %l0; bne 9b; nop`;
const zeros = (bytes: number) => ({
  prepare: ({ hardware }) =>
    copySegments(hardware, { entry: 0, segments: [{ address: 0, data: new Uint8Array(bytes) }] }),
});

describe.each([arrangement(8, 1), arrangement(16, 1), arrangement(16, 2), arrangement(32, 2), arrangement(32, 4)])(
  '$name',
  (flash) => {
    const { all, word, read, reset, chips, chipBits } = flash;
    const blank = all(2 ** chipBits - 1);

    test('identifies itself until it is reset', () => {
      const reads = [0, 1, 2].map((i) => read(word(i), `%o${i}`));
      const { o } = flash.run(`${flash.unlocked(0x90)}; ${reads.join(';')}; ${reset}; ${read(0, '%o3')}`);
      expect(o.slice(0, 4)).toEqual([all(1), all(chipBits === 8 ? 0x49 : 0x2249), 0, blank]);
    });

    test('answers a CFI query', () => {
      const reads = [0x10, 0x11, 0x12, 0x13, 0x27, 0x39].map((at, i) => read(word(at), `%o${i}`));
      const { o } = flash.run(`${flash.query}; ${reads.join(';')}; ${reset}; ${read(word(0x10), '%o7')}`);
      expect([...o.slice(0, 6), o[7]]).toEqual([...[0x51, 0x52, 0x59, 2, 21, 30].map(all), blank]);
    });

    test('programs one location', () => {
      const { o } = flash.run(`
        ${flash.program(0x104, all(0x5a))}; ${flash.poll(0x104)}
        ${read(0x104, '%o0')}; ${read(0x100, '%o1')}; ${read(0x108, '%o2')}`);
      expect(o.slice(0, 3)).toEqual([all(0x5a), blank, blank]);
    });

    test('erases one sector', () => {
      const [start, end] = [0x4000 * chips, 0x6000 * chips];
      const { machine } = flash.run(`${flash.erase(start + 8)}; ${pause(240_000)}`, zeros(0x8000 * chips));
      expect([start - 4, start, end - 4, end].map((at) => machine.peekWord(at))).toEqual([
        0, 0xffffffff, 0xffffffff, 0,
      ]);
    });
  },
);

describe('two chips on 32 bits', () => {
  const flash = arrangement(32, 2);
  const { all, read, command, program, erase, poll, reset } = flash;
  const [SECTOR_4, SECTOR_5, SECTOR_6] = [0x20000, 0x40000, 0x60000];
  const twice = (address: number) => `${read(address, '%o0')}; ${read(address, '%o1')}`;
  const FAST = { board: { ...flash.board, clockHz: 100e6 } };

  /** The cycles from the end of a program to the first change of the word at `address`. */
  function cyclesUntilChange(text: string, address: number, board = flash.board) {
    const image = assembly(`${setBits(MCFG1, PRWEN)}; ${text}\nidle: ba idle; nop`);
    const machine = loaded(image, board, 'jit');
    zeros(4).prepare(machine);
    const before = machine.peekWord(address);
    while (machine.registers().pc !== image.symbols.named('idle')!.address) machine.step();
    const started = machine.cycles;
    while (machine.peekWord(address) === before) machine.run(machine.cycles + 1 + ((machine.cycles - started) >> 9));
    return machine.cycles - started;
  }

  test('takes 7 µs to program, 0.7 s for a sector and 25 s for the chip', () => {
    expect(cyclesUntilChange(program(8, 0), 8, FAST.board) / 700).toBeCloseTo(1, 1);
    expect(cyclesUntilChange(erase(0), 0) / 700_000).toBeCloseTo(1, 2);
    expect(cyclesUntilChange(`${flash.unlocked(0x80)}; ${flash.unlocked(0x10)}`, 0) / 25e6).toBeCloseTo(1, 2);
  });

  test('a loop that polls the toggle bit is counted, not run', () => {
    const chipErase = `${flash.unlocked(0x80)}; ${flash.unlocked(0x10)}`;
    const image = assembly(`${setBits(MCFG1, PRWEN)}; ${chipErase}; ${flash.poll(0x10000)}`);
    const machine = loaded(image, { ...flash.board, clockHz: 1e9 }, 'jit');
    expect([machine.run(Infinity).reason, Math.round(machine.cycles / 1e9)]).toEqual(['exit', 25]);
  });

  test('while programming, gives the inverse of bit 7 and toggles bit 6, at any address', () => {
    const { o } = flash.run(`${program(8, 0x00800000)}; ${twice(SECTOR_4)}`, FAST);
    expect([o[0] & ~all(DQ6), o[0] ^ o[1]]).toEqual([DQ7, all(DQ6)]);
  });

  test('cannot program a 0 to 1: it sets bit 5 until it is reset', () => {
    const { o } = flash.run(`${program(0, all(1))}; ${pause(100)}; ${twice(0)}; ${reset}; ${read(0, '%o2')}`, zeros(4));
    expect([o[0] & ~all(DQ6), o[0] ^ o[1], o[2]]).toEqual([all(DQ7 | DQ5), all(DQ6), 0]);
  });

  test('while erasing, sets bit 3 after 50 µs and toggles bit 2 in the sector only', () => {
    const { o } = flash.run(
      `${erase(SECTOR_4)}; ${read(0, '%o4')}; ${pause(2000)}; ${twice(SECTOR_4)}; ${read(0, '%o2')}; ${read(0, '%o3')}`,
      FAST,
    );
    const mask = all(DQ7 | DQ5 | DQ3);
    expect([o[4] & mask, o[0] & mask, o[0] ^ o[1], o[2] ^ o[3]]).toEqual([0, all(DQ3), all(DQ6 | DQ2), all(DQ6)]);
  });

  test('takes more sectors within 50 µs, and none later', () => {
    const more = (address: number) => flash.write(address, all(0x30));
    const text = `${erase(SECTOR_4)}; ${more(SECTOR_6)}; ${pause(50)}; ${more(SECTOR_5)}; ${pause(480_000)}`;
    const { machine } = flash.run(text, zeros(0x80000));
    expect([SECTOR_4, SECTOR_5, SECTOR_6].map((at) => machine.peekWord(at))).toEqual([0xffffffff, 0, 0xffffffff]);
  });

  test('suspends an erase, so that other sectors can be read and programmed', () => {
    const { o } = flash.run(
      `${erase(0)}; ${pause(100)}; ${command(0, 0xb0)}; ${pause(300_000)}
      ${twice(0)}; ${program(SECTOR_4, 0x12345678)}; ${poll(SECTOR_4)}; ${read(SECTOR_4, '%o2')}
      ${command(0, 0x30)}; ${pause(200_000)}; ${read(0, '%o3')}; ${poll(0)}; ${read(0, '%o4')}`,
      zeros(4),
    );
    expect([o[0] & all(DQ7), o[0] ^ o[1], o[2], o[3] & all(DQ7), o[4]]).toEqual([
      all(DQ7),
      all(DQ2),
      0x12345678,
      0,
      0xffffffff,
    ]);
  });

  test('programs with two writes in unlock bypass, until it is left', () => {
    const short = (address: number) => `${command(0, 0xa0)}; ${flash.write(address, address)}; ${poll(address)}`;
    const text = `${flash.unlocked(0x20)}; ${short(4)}; ${short(8)}; ${command(0, 0x90)}; ${command(0, 0)}; ${short(12)}`;
    const { machine } = flash.run(text);
    expect([4, 8, 12].map((at) => machine.peekWord(at))).toEqual([4, 8, 0xffffffff]);
  });

  test('ignores a store without its command, or after a wrong unlock', () => {
    const wrong = `${command(0x555, 0xaa)}; ${command(0x2ab, 0x55)}; ${command(0x555, 0xa0)}`;
    const { machine } = flash.run(`poke 4, 0; ${wrong}; poke 4, 0; ${pause(100)}`);
    expect(machine.peekWord(4)).toBe(0xffffffff);
  });

  test('each chip and each bank obeys its own commands', () => {
    const lowOnly = 'poke 0x1554, 0xaa; poke 0xaa8, 0x55; poke 0x1554, 0x90';
    const { o } = flash.run(`${lowOnly}; ${read(4, '%o0')}; ${read(0x10000004, '%o1')}`);
    expect(o.slice(0, 2)).toEqual([0xffff2249, 0xffffffff]);
  });

  test('a write traps unless PRWEN is set', () => {
    expect(trapOf(run('poke 0, 0xf0; nop', { board: flash.board }))).toBe(0x2b);
  });

  test('translated code that has been reading the array sees autoselect', () => {
    const { o, machine } = flash.run(`
      poke 0x80000014, 0x10003; mov 2, %l2
    1:mov %o1, %o0; set 3000, %l1
    2:subcc %l1, 1, %l1; bne 2b; ld [%g0 + 4], %o1
      ${flash.unlocked(0x90)}; subcc %l2, 1, %l2; bne 1b; nop`);
    expect(o.slice(0, 2)).toEqual([0xffffffff, 0x22492249]);
    expect(machine.translatedInstructions).toBeGreaterThan(0);
  });

  test('programming leaves the check bits of 32-bit PROM as they were', () => {
    const text = `${program(0, 3)}; ${poll(0)}; ${setBits(MECFG1, 1 << 26)}; ${fetchWord(0, '%o0')}`;
    const prepare = ({ hardware }) =>
      copySegments(hardware, { entry: 0, segments: [{ address: 0, data: Uint8Array.of(0, 0, 0, 0xf) }] });
    expect(trapOf(flash.run(text, { prepare }))).toBe(0x09);
  });

  test('a snapshot in mid-erase has the same future', () => {
    const text = `${erase(0)}; ${pause(230_000)}; ${poll(0)}; ${read(0, '%o0')}`;
    const resumed = new Machine(flash.board);
    resumed.restore(flash.run(text, { ...zeros(4), limit: 5000 }).machine.save());
    resumed.run(Infinity);
    const whole = flash.run(text, zeros(4));
    expect([resumed.cycles, resumed.registers().integer[8]]).toEqual([whole.machine.cycles, 0xffffffff]);
  });

  test('a reset ends an erase and leaves the cells', () => {
    const { machine } = flash.run(erase(0), zeros(4));
    machine.hardware.reset();
    machine.hardware.context.clock.cycles += 1e6;
    expect(machine.peekWord(0)).toBe(0);
  });
});

test('the top-boot part has its own code, and its small sectors at the top', () => {
  const flash = arrangement(16, 1, 'AM29LV160DT');
  const text = `${flash.unlocked(0x90)}; ${flash.read(2, '%o0')}; ${flash.reset}; ${flash.erase(0x1ffffe)}; ${pause(240_000)}`;
  const { o, machine } = flash.run(text, zeros(2 * MIB));
  expect([o[0], machine.peekWord(0x1fbffc), machine.peekWord(0x1fc000)]).toEqual([0x22c4, 0, 0xffffffff]);
});
