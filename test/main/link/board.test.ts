/** What only a board does. What it shares with the simulator is in ../target/target-suite.test.ts. */
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadBoard } from '../../../src/main/board/load-board';
import { Debugger } from '../../../src/main/debug/debugger';
import { readImage } from '../../../src/main/files/read-image';
import type { BoardTarget } from '../../../src/main/link/board-target';
import { connect } from '../../../src/main/link/connect';
import { MIB } from '../../../src/sim/bits';
import type { Board } from '../../../src/sim/board';
import { buildAssembly, buildC, temporaryFile } from '../../support/toolchain';
import { attach, bench, BOARD, EDAC_BOARD, noise, powerOn, spoilableCable } from './bench';

const RAM = 0x40000000;
const [MCFG2, IRQ_PENDING, DSU_CONTROL, ASR24] = [0x80000004, 0x80000094, 0x90000000, 0x90080060];
const INC_O0 = 0x90022001;
const program = (text: string, linkerScript?: string) =>
  buildAssembly(`.global _start; _start: ${text}`, { linkerScript });
const SPIN = program('inc %o0; ba _start; nop; never: inc %o0');

describe('attaching', () => {
  test('to a running program writes nothing, and reads no cache', async () => {
    const { server, machine } = await powerOn({ image: readImage(SPIN) });
    const cable = await spoilableCable(server);
    const commands: number[] = [];
    cable.toBoard = (bytes) => (commands.push(bytes[0]), bytes);
    const { target, heard } = await attach(cable.address);
    expect(await target.readWords(RAM, 1)).toEqual([INC_O0]);
    expect(await target.readWords(0x90100000, 1)).toEqual([undefined]);
    expect(await target.readWords(0x90140000, 1)).toEqual([undefined]);
    await expect(target.cacheLines('icache')).rejects.toThrow('the program is running');
    await target.close();
    expect(commands.filter((command) => command >= 0xc0)).toEqual([]);
    expect([heard.states, machine.hardware.cpu.state.mode]).toEqual([[{ kind: 'running' }], 'running']);
  });

  test('to a processor in error mode says so, and a load leads out of it', async () => {
    const { target } = await bench({ image: readImage(program('unimp')) });
    await expect(target.resume()).rejects.toThrow('error mode');
    await target.load(program('mov 1, %g1; mov 6, %o0; ta 0'));
    await target.resume();
    expect((await target.stopped()).state).toEqual({ kind: 'exited', exitCode: 6 });
  });

  test('to another chip is refused before its memory controller is written', async () => {
    const { server, machine } = await powerOn({ board: { ...BOARD, chip: 'leon2' } });
    const { address } = await spoilableCable(server);
    await expect(connect(address, BOARD)).rejects.toThrow(/leads to a LEON2 .* but board test has a BM3803MG/);
    expect(machine.peekWord(MCFG2)).toBe(0);
  });

  test('with DSUEN low says why the processor cannot halt', async () => {
    const { target } = await bench({ board: { ...BOARD, dsu: { enable: false } }, image: readImage(SPIN) });
    await expect(target.load(SPIN)).rejects.toThrow('its DSUEN pin is low');
  });

  test('for the flash programmer halts the board and sets its memory controller', async () => {
    const { server, machine } = await powerOn({ image: readImage(SPIN) });
    machine.hardware.memory.controller.write('MCFG2', 0x0007802f | (9 << 9));
    const link = await connect((await spoilableCable(server)).address, BOARD);
    onTestFinished(() => link.close());
    // 32 bits wide, 8 KiB × 2^6 in each bank, no wait states.
    expect([machine.hardware.dsu.isHalted, await link.readWords(MCFG2, 1)]).toEqual([true, [(2 << 4) | (6 << 9)]]);
  });
});

describe('detaching', () => {
  test.each(['running', 'halted'])('leaves no breakpoint or watchpoint behind, and the processor %s', async (mode) => {
    const { target, machine } = await bench();
    await target.load(SPIN);
    await target.addBreakpoint({ kind: 'code', address: RAM + 12 });
    await target.addBreakpoint({ kind: 'code', address: RAM + 16, hardware: true });
    await target.resume();
    if (mode === 'halted') await target.halt();
    expect([machine.peekWord(RAM + 12), machine.peekWord(ASR24)]).toEqual([0x91d02001, RAM + 16 + 1]);
    await target.close();
    expect([RAM + 12, ASR24, IRQ_PENDING].map((address) => machine.peekWord(address))).toEqual([INC_O0, 0, 0]);
    expect(machine.hardware.cpu.state.mode).toBe(mode);
    // FT, BE, BW, BS, BX and BZ would freeze a board that nobody watches.
    if (mode === 'running') expect(machine.peekWord(DSU_CONTROL)! & 0x678).toBe(0);
  });

  test('ends a load that is under way', async () => {
    const { target, events, machine } = await bench();
    events.onLoadProgress = (done) => void (done > 0 && target.close());
    await expect(target.load(temporaryFile('noise.bin', noise(65536)), RAM)).rejects.toThrow('has been closed');
    expect(machine.peekWord(RAM + 65532)).toBe(0);
  });
});

describe('loading', () => {
  const small = { ...BOARD.sram, bankSize: MIB / 32 };
  const SUM_OF_ALL = program(`
    .irp n, 1, 2, 3, 4, 5, 6; save; .irp r, l0, l7, i0, i5; or %g2, %\\r, %g2; .endr; .endr
    set end, %l0; set 0x40006000, %l1
    1: ld [%l0], %l2; add %l0, 4, %l0; cmp %l0, %l1; bne 1b; or %g2, %l2, %g2
    faddd %f30, %f0, %f2; add %g2, 5, %o0; mov 1, %g1; ta 0; end:`);

  test.each<[string, Board]>([
    ['32-bit SRAM', { ...BOARD, sram: { ...small, edac: true } }],
    ['8-bit SRAM', { ...BOARD, sram: { ...small, width: 8, edac: true } }],
    ['a LEON2', { ...BOARD, chip: 'leon2', sram: small }],
  ])('washes the registers and the RAM of a cold board with %s', async (_, board) => {
    const { target, machine, warnings } = await bench({ board, cold: true });
    await target.load(SUM_OF_ALL);
    await target.resume();
    expect((await target.stopped()).state).toEqual({ kind: 'exited', exitCode: 5 });
    expect([Object.values(machine.statistics().errors), warnings()]).toEqual([[0, 0, 0, 0, 0, 0], []]);
  });

  test.each<[Partial<Board['sram']>, string]>([
    [{ banks: 3 }, 'no RAM answers at 0x40100000'],
    [{ bankSize: MIB }, '0x40000000 and 0x40080000 are the same word'],
  ])('finds that the board lacks what its file says: %o', async (claim, message) => {
    const { server } = await powerOn();
    const { target } = await attach((await spoilableCable(server)).address, {
      ...BOARD,
      sram: { ...BOARD.sram, ...claim },
    });
    await expect(target.load(SPIN)).rejects.toThrow(message);
  });

  test('refuses a program outside the fitted memory, and leaves the running one alone', async () => {
    const { target, machine } = await bench({ image: readImage(SPIN) });
    await expect(target.load(temporaryFile('far.bin', noise(8)), 0x40100000)).rejects.toThrow('outside the memory');
    expect(machine.hardware.cpu.state.mode).toBe('running');
  });

  test('takes a program in PROM only if the PROM holds it, and breaks in it through watchpoints', async () => {
    const script = 'ENTRY(_start) SECTIONS { .text 0x1000 : { *(.text) } /DISCARD/ : { *(*) } }';
    const flashed = program('nop; nop; ba,a .', script);
    const { target } = await bench({ image: readImage(flashed), halted: true });
    await expect(target.load(program('inc %o0; nop; ba,a .', script))).rejects.toThrow('write it with starboard flash');
    await target.load(flashed);
    for (const address of [0x1004, 0x2000, 0x2004, 0x2008]) await target.addBreakpoint({ kind: 'code', address });
    await expect(target.addBreakpoint({ kind: 'code', address: 0x200c })).rejects.toThrow('the chip has 4 watchpoints');
    await target.resume();
    expect([(await target.stopped()).cause?.kind, (await target.registers()).pc]).toEqual(['breakpoint', 0x1004]);
    await expect(target.writeWords(0x1000, [0])).rejects.toThrow('is in PROM');
  });
});

describe('the traffic', () => {
  test('of loading 128 KiB is at least 90 % program, counting both directions from the halt to the last register', async () => {
    const { target, cable, heard } = await bench();
    const size = 128 * 1024;
    cable.sent = cable.received = 0;
    await target.load(temporaryFile('noise.bin', noise(size)), RAM);
    expect(size / (cable.sent + cable.received)).toBeGreaterThanOrEqual(0.9);
    expect([heard.progress[0], heard.progress[1], heard.progress.at(-1)]).toEqual([
      [0, size],
      [8192, size],
      [size, size],
    ]);
  });

  test.each([
    ['off', BOARD],
    ['on', EDAC_BOARD],
  ])('of a source step, with registers and stack, is under 2 KB with EDAC %s', async (_, board) => {
    const elf = buildC(
      `int table[8];
      int twice(int x) { return 2 * x; }
      int inner(int a, int b) {
        int sum = a + b;
        table[a] = sum * b + table[b] - (a << 3);
        sum += twice(sum);
        for (int i = 0; i < 2; i++)
          sum ^= table[i];
        return sum;
      }
      int outer(int n) { return inner(n, n + 1) + 1; }
      int main(void) { return outer(2); }`,
      { flags: ['-O0', '-g'] },
    );
    const { target, cable } = await bench({ board });
    await target.load(elf);
    const program = new Debugger(target, readImage(elf));
    const refresh = async () => (await target.registers()) && program.stack();
    await program.runTo('inner');
    await refresh();
    for (const line of [5, 6, 7, 8, 7]) {
      cable.sent = cable.received = 0;
      await program.stepOver();
      const { frames } = await refresh();
      expect(frames.slice(0, 3).map((frame) => frame.function)).toEqual(['inner', 'outer', 'main']);
      expect(program.positionOf((await target.registers()).pc).source?.line).toBe(line);
      expect(cable.sent + cable.received).toBeLessThan(2000);
    }
    cable.sent = 0;
    await target.registers();
    expect(cable.sent).toBe(0);
  });
});

test("looking changes nothing: not a UART's byte, the AHB status or an interrupt", async () => {
  const { target, machine, server } = await bench({ board: EDAC_BOARD });
  await target.load(SPIN);
  await target.step();
  await server.sendToUart(1, Uint8Array.of(65));
  await target.inject(['mem=0x40001000 bits=0,1 at=0c']);
  await expect.poll(() => machine.peekWord(0x80000074)).toBe(7);
  expect(await target.readWords(0x80000070, 2)).toEqual([undefined, 7]);
  expect(await target.readWords(0x40001000, 1)).toEqual([3]);
  expect(await target.trace(5)).toMatchObject([{ pc: RAM, word: INC_O0, result: 1 }]);
  expect([machine.peekWord(0x80000074), machine.peekWord(IRQ_PENDING), machine.peekWord(0x80000010)! & 0x100]).toEqual([
    7, 0, 0,
  ]);
});

test('the instruction cache is empty after a load, and then shows what has run', async () => {
  const { target } = await bench();
  await target.load(SPIN);
  expect(await target.cacheLines('icache')).toEqual([]);
  for (let steps = 0; steps < 6; steps++) await target.step();
  expect(await target.cacheLines('icache')).toMatchObject([{ set: 0, address: RAM, words: { 1: 0x10bfffff } }]);
});

test.each([
  ['ta 0', { kind: 'exited', exitCode: 4, message: expect.stringContaining('that of the last ta 0') }],
  ['unimp', { kind: 'crashed', message: expect.stringContaining('the exit status is lost') }],
])('a handler of ta 0 that outruns the trace and ends in %s has its status doubted', async (end, state) => {
  const { target } = await bench();
  await target.load(
    program(`
      wr %g0, 0xfa0, %psr; mov 1, %g1; mov 9, %o0; nop; ta 0
      .org 0x800; mov 300, %l0; 1: deccc %l0; bne 1b; mov 4, %o0; ${end}`),
  );
  await target.resume();
  expect((await target.stopped()).state).toEqual(state);
});

test('the trace gives the loaded value as the result of a SWAP', async () => {
  const { target } = await bench();
  await target.load(program('set word, %l0; mov 5, %l1; swap [%l0], %l1; ta 0; word: .word 77'));
  await target.resume();
  await target.stopped();
  expect((await target.trace(2)).map(({ result }) => result)).toEqual([5, 77]);
});

test('the link is lent out with no breakpoint in memory, and nothing stale is shown afterwards', async () => {
  const { target } = await bench();
  await target.load(SPIN);
  await target.addBreakpoint({ kind: 'code', address: RAM + 12 });
  await target.resume();
  const seen = await (target as BoardTarget).lendLink(async (link) => {
    await link.writeWords(RAM, [7]);
    return link.readWords(RAM + 12, 1);
  });
  expect([seen, await target.readWords(RAM, 1)]).toEqual([[INC_O0], [7]]);
  await expect(target.resume()).rejects.toThrow('no program is loaded');
});

test('what a board cannot do is refused with the reason', async () => {
  const { target } = await bench({ board: loadBoard('bm3803') });
  for (const [fault, reason] of [
    ['mem=0x100 bits=0 at=0c', 'in RAM only'],
    ['icache=0x40000000 bits=0 at=0c', 'spoils all that the cache takes in'],
    ['dcache=0:1:2 bits=0 at=0c', 'give its address'],
    ['ctrl=psr bits=5 at=0c', 'triplicated'],
    ['reg=l0 bits=0 at=5ms', 'cannot halt at a chosen time'],
  ]) {
    await expect(target.inject([fault])).rejects.toThrow(new RegExp(`^fault "${fault}": a board .*${reason}`));
  }
  expect(Object.keys((await target.describe()).lacks)).toEqual([
    'reverse',
    'snapshots',
    'edac-breakpoints',
    'cycle-counts',
  ]);
  await expect(target.stepBack()).rejects.toThrow('cannot run backwards');
  await expect(target.addBreakpoint({ kind: 'edac' })).rejects.toThrow('does not halt when it corrects');
  await expect(target.sendToUart(1, Uint8Array.of(0))).rejects.toThrow('needs a second port');
  expect((await target.progress()).instructions).toBeNaN();
});

test('a reset under a running program is told of, and debugging goes on', async () => {
  const script = 'ENTRY(_start) SECTIONS { .text 0 : { *(.text) } /DISCARD/ : { *(*) } }';
  const boot = program('nop; ba,a .', script);
  const { target, machine, warnings } = await bench({ image: readImage(boot), halted: true });
  await target.resume();
  machine.hardware.reset();
  await expect.poll(warnings).toContainEqual(expect.stringContaining('the board has been reset'));
  await target.addBreakpoint({ kind: 'code', address: 4 });
  expect((await target.stopped()).cause?.kind).toBe('breakpoint');
});
