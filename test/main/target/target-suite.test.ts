/** One suite for both kinds of target. Expected values come from the programs' text and the SPARC V8 rules. */
import { describe, expect, onTestFinished, test } from 'vitest';
import { readImage } from '../../../src/main/files/read-image';
import { openLinkPort, parseLinkPlace } from '../../../src/main/serve/link-port';
import type { DebugTarget } from '../../../src/main/target/debug-target';
import { buildMain } from '../../support/console-program';
import { debugTargetFor } from '../../support/debug-target';
import { serialCable } from '../../support/serial-cable';
import { buildAssembly, buildC } from '../../support/toolchain';
import { attach, BOARD, EDAC_BOARD, FAST_BAUD, listener, powerOn } from '../link/bench';

const TARGETS = {
  async 'the simulator'(elf: string, board = BOARD) {
    const { heard, events } = listener();
    const target: DebugTarget = await debugTargetFor(elf, { board }, events);
    onTestFinished(() => target.close());
    return { target, heard };
  },
  async 'a board on a serial port'(elf: string, board = BOARD) {
    const { ends } = await serialCable();
    const { server, console } = await powerOn({ board });
    const port = await openLinkPort(server, parseLinkPlace(`serial:${ends[0]}@${FAST_BAUD}`), {
      onNotice() {},
      onFailure() {},
    });
    onTestFinished(() => port.close());
    const { target, heard } = await attach(`serial:${ends[1]}@${FAST_BAUD}`, board, console);
    await target.load(elf);
    return { target, heard };
  },
};

/** Starts with traps off. `traps_on` installs a table whose every entry jumps to `handler`. */
const program = (text: string, handler = 'unimp') =>
  buildAssembly(`
    .macro traps_on; set table, %g7; wr %g7, %tbr; wr %g0, 0xfa0, %psr; nop; nop; nop; .endm
    .macro exit; mov 1, %g1; ta 0; .endm
    .global _start
    _start: ${text}
    handler: ${handler}
    ${text.includes('traps_on') ? '.align 4096; table: .rept 256; ba,a handler; nop; nop; nop; .endr' : ''}
    .data; .align 32
    data: .word 0x11111111, 0x22222222, 0x33333333, 0x44444444, 0, 0, 0, 0`);

const COUNT = program(`
  clr %o0
  loop: add %o0, 1, %o0
  second: add %o1, 2, %o1
  third: cmp %o0, 3
  bne loop
  nop
  end: exit`);

const UPSET = program(`
  set data, %l0; ld [%l0 + 8], %l2; set 0x100, %l1; mov 3, %l3; ld [%l0 + 12], %f4
  again: subcc %l3, 1, %l3; bne again; nop
  use: ld [%l0], %o1; mov %l1, %o2; ld [%l0 + 8], %o3; fmovs %f4, %f5
  end: exit`);

describe.each(Object.entries(TARGETS))('%s', (_, openTarget) => {
  async function open(elf: string, board = BOARD) {
    const { target, heard } = await openTarget(elf, board);
    const { symbols } = readImage(elf);
    const at = (name: string) => symbols.named(name)!.address;
    const run = () => target.resume().then(() => target.stopped());
    const pc = async () => (await target.registers()).pc;
    const step = () => target.step().then(pc);
    const integer = async (number: number) => (await target.registers()).integer[number];
    const breakAt = (name: string, hardware = false) =>
      target.addBreakpoint({ kind: 'code', address: at(name), hardware });
    return { target, heard, at, run, pc, step, integer, breakAt };
  }

  test('loads a program as a monitor leaves it, and again on reset', async () => {
    const { target, at, run } = await open(COUNT);
    const expectStart = async () => {
      expect(await target.stopped()).toEqual({ state: { kind: 'paused' }, cause: { kind: 'load' } });
      expect(await target.registers()).toEqual({
        ...{ pc: at('_start'), npc: at('_start') + 4, psr: 0xb3021080, wim: 2, y: 0, fsr: 0 },
        tbr: 0x40000000,
        integer: Array.from({ length: 32 }, (_, number) => (number === 14 ? 0x40100000 - 96 : 0)),
        float: new Array(32).fill(0),
      });
      expect(await target.readWords(at('data'), 2)).toEqual([0x11111111, 0x22222222]);
      expect(await target.readWords(0x400ffff8, 2)).toEqual([0, 0]);
    };
    await expectStart();
    await target.writeWords(at('data'), [5]);
    await target.writeWords(0x400ffff8, [5]);
    expect((await run()).state).toEqual({ kind: 'exited', exitCode: 3 });
    await expect(target.resume()).rejects.toThrow('the program has ended');
    await target.reset();
    await expectStart();
  });

  test('carries the console both ways, and ends with the status of main', async () => {
    const { target, heard } = await open(
      buildMain(`put_text("name? "); send(UART1, receive(UART1) + 1); put_text("\\n\\n\\n"); return 42;`),
    );
    await target.resume();
    await expect.poll(() => heard.text).toBe('name? ');
    await target.sendToUart(1, Buffer.from('H'));
    expect((await target.stopped()).state).toEqual({ kind: 'exited', exitCode: 42 });
    await expect.poll(() => heard.text).toMatch(/^name\? I/);
  });

  test.each([
    ['ta 0 with another %g1 than 1', 'mov 2, %g1; mov 9, %o0; ta 0', 'unimp', 0],
    ['a handler that traps again', 'traps_on; mov 9, %o0; exit', 'ta 0', 9],
    ['a handler that changes %g1 and %o0', 'traps_on; mov -9, %o0; exit', 'clr %g1; clr %i0; save; unimp', -9],
    [
      'ta 0 after a handler has returned',
      'traps_on; ta 1; wr %g0, 0x80, %psr; nop; nop; mov 7, %o0; exit',
      'jmp %l2; rett %l2 + 4',
      7,
    ],
  ])('finds the exit status of %s', async (_, text, handler, exitCode) => {
    const { run } = await open(program(text, handler));
    expect((await run()).state).toEqual({ kind: 'exited', exitCode });
  });

  test("does not take the last program's ta 0 for this one's", async () => {
    const { target, run } = await open(program('traps_on; mov 9, %o0; exit', 'ta 0'));
    await run();
    await target.load(COUNT);
    expect((await run()).state).toEqual({ kind: 'exited', exitCode: 3 });
  });

  test('steps into an interrupt, runs through others, and halts a program that sleeps', async () => {
    const { target, at, run, pc, step, integer, breakAt } = await open(
      program(
        `traps_on; wr %g0, 0xa0, %psr; set 0x80000000, %g3; mov 1 << 4, %g4; st %g4, [%g3 + 0x90]
        first: nop
        st %g4, [%g3 + 0x98]; nop; nop
        sleep: st %g0, [%g3 + 0x18]; ld [%g3 + 0x74], %g0; ba,a sleep`,
        'inc %g2; jmp %l1; rett %l2',
      ),
    );
    const first = await breakAt('first');
    await run();
    await target.removeBreakpoint(first);
    await target.writeWords(0x80000098, [1 << 4]);
    expect([await step(), await integer(17)]).toEqual([at('table') + 0x14 * 16, at('first')]);
    const asleep = await breakAt('sleep');
    expect([await run().then(pc), await integer(2)]).toEqual([at('sleep'), 2]);
    await target.removeBreakpoint(asleep);
    await target.resume();
    await target.halt();
    expect((await target.stopped()).cause).toEqual({ kind: 'halt' });
  });

  test('names the first cause of a crash, and goes on when the PC is written', async () => {
    const { target, at, run } = await open(
      program('traps_on; set data, %l0; bad: ld [%l0 + 2], %l1; good: mov 4, %o0; exit'),
    );
    const { state } = await run();
    expect(state).toMatchObject({ kind: 'crashed', trap: 7 });
    expect(state).toHaveProperty(
      'message',
      expect.stringMatching(
        /mem_address_not_aligned .* in bad.*\(data\+0x2\); its handler then took illegal_instruction .* in handler/,
      ),
    );
    await target.writeRegister({ kind: 'special', name: 'pc' }, at('good'));
    await target.writeRegister({ kind: 'special', name: 'npc' }, at('good') + 4);
    expect((await run()).state).toMatchObject({ kind: 'exited', exitCode: 4 });
  });

  test('steps through a delay slot, annulled slots and a trap, one at a time', async () => {
    const { target, at, step, integer } = await open(
      program(`
        call there; slot: mov 5, %o1; unimp
        there: ba,a far; unimp
        far: cmp %g0, 0
        test: bne,a there; unimp
        push: save %o1, 1, %l0
        traps_on
        trap: ta 3`),
    );
    for (const name of ['slot', 'there', 'far', 'test', 'push']) expect(await step()).toBe(at(name));
    expect([await integer(9), await integer(15)]).toEqual([5, at('_start')]);
    await step();
    expect([await integer(16), await integer(25)]).toEqual([6, 5]);
    expect((await target.trace(3)).map(({ pc }) => pc)).toEqual([at('far'), at('test'), at('push')]);
    while ((await step()) !== at('trap'));
    expect(await step()).toBe(at('table') + 0x83 * 16);
    expect([await integer(17), await integer(18)]).toEqual([at('trap'), at('trap') + 4]);
    expect((await target.stopped()).cause).toEqual({ kind: 'step' });
  });

  test.each([false, true])('stops at a breakpoint in each lap (hardware: %s)', async (hardware) => {
    const { at, run, pc, integer, breakAt } = await open(COUNT);
    const id = await breakAt('second', hardware);
    for (const lap of [1, 2, 3]) {
      expect((await run()).cause).toEqual({ kind: 'breakpoint', breakpoints: [id] });
      expect([await pc(), await integer(8), await integer(9)]).toEqual([at('second'), lap, 2 * lap - 2]);
    }
    expect((await run()).state).toEqual({ kind: 'exited', exitCode: 3 });
  });

  test('with breakpoints A, B and C set and A removed, code and result are as with none', async () => {
    const { target, at, run, pc, integer, breakAt } = await open(COUNT);
    const code = await target.readWords(at('_start'), 8);
    const [a, b, c] = [await breakAt('loop'), await breakAt('second'), await breakAt('third')];
    await run();
    await target.removeBreakpoint(a);
    for (const name of ['second', 'third', 'second']) expect(await run().then(pc)).toBe(at(name));
    expect(await target.readWords(at('_start'), 8)).toEqual(code);
    expect(await target.disassemble(at('third'), 1)).toMatchObject([{ word: 0x80a22003, label: 'third' }]);
    await target.removeBreakpoint(b);
    await target.removeBreakpoint(c);
    expect((await run()).state).toEqual({ kind: 'exited', exitCode: 3 });
    expect([await integer(9), await target.readWords(at('_start'), 8)]).toEqual([6, code]);
    await expect(target.removeBreakpoint(a)).rejects.toThrow('there is no breakpoint');
  });

  test('stops before an access to watched bytes, and at no other', async () => {
    const { target, at, run, pc } = await open(
      program(`
        set data, %l0; st %l0, [%l0]; ld [%l0 + 4], %l1
        byte: stb %g0, [%l0 + 5]
        pair: std %l2, [%l0]
        st %g0, [%l0 + 16]
        read: ld [%l0 + 16], %o0
        exit`),
    );
    const write = await target.addBreakpoint({ kind: 'data', address: at('data') + 4, length: 4, access: 'write' });
    const read = await target.addBreakpoint({ kind: 'data', address: at('data') + 12, length: 8, access: 'read' });
    expect((await run()).cause).toEqual({ kind: 'breakpoint', breakpoints: [write], address: at('data') + 5 });
    expect([await pc(), await target.readWords(at('data') + 4, 1)]).toEqual([at('byte'), [0x22222222]]);
    expect([await run().then(pc), await target.readWords(at('data') + 4, 1)]).toEqual([at('pair'), [0x22002222]]);
    expect([(await run()).cause, await pc()]).toEqual([
      { kind: 'breakpoint', breakpoints: [read], address: at('data') + 16 },
      at('read'),
    ]);
    expect((await run()).state.kind).toBe('exited');
  });

  test("stops in the handler of a chosen trap, and leaves other traps and the program's own ta 1 alone", async () => {
    const { target, at, run, pc, breakAt } = await open(
      program(
        'traps_on; ta 1; ta 4; ta 5; unimp; end: wr %g0, 0x80, %psr; nop; nop; mov %g2, %o0; exit',
        'inc %g2; jmp %l2; rett %l2 + 4',
      ),
    );
    await breakAt('end');
    for (const type of [0x85, 0x02]) {
      const id = await target.addBreakpoint({ kind: 'trap', type });
      expect([(await run()).cause, await pc()]).toEqual([
        { kind: 'breakpoint', breakpoints: [id] },
        at('table') + 16 * type,
      ]);
      await target.removeBreakpoint(id);
    }
    expect(await run().then(pc)).toBe(at('end'));
    expect((await run()).state).toEqual({ kind: 'exited', exitCode: 4 });
  });

  test('halts a running program, takes a breakpoint while it runs, and stops at a time limit', async () => {
    const { target, at, pc, breakAt } = await open(program('spin: inc %o0; ba spin; slot: nop'));
    await target.resume({ maxSeconds: 0.001 });
    expect((await target.stopped()).state).toEqual({ kind: 'limit' });
    expect((await target.progress()).cycles).toBeGreaterThanOrEqual(100_000);
    await target.resume();
    await expect(target.step()).rejects.toThrow('the program is running');
    await target.halt();
    expect(await target.stopped()).toEqual({ state: { kind: 'paused' }, cause: { kind: 'halt' } });
    await target.resume();
    const id = await breakAt('slot');
    expect([(await target.stopped()).cause, await pc()]).toEqual([
      { kind: 'breakpoint', breakpoints: [id] },
      at('slot'),
    ]);
  });

  test('shows the program new registers, data and code at once, whatever the caches held', async () => {
    const { target, at, run, integer, breakAt } = await open(
      program('set data, %l0; loop: ld [%l0], %o0; patch: mov 1, %o1; fmovs %f3, %f2; stop: ba loop; nop'),
    );
    await breakAt('stop');
    await run();
    const cached = (await target.cacheLines('dcache')).map(({ address, words }) => ({ address, words }));
    expect(cached).toEqual([{ address: at('data'), words: [0x11111111, undefined, undefined, undefined] }]);
    await target.writeWords(at('data'), [77]);
    await target.writeWords(at('patch'), [0x92102002]); // mov 2, %o1
    await target.writeRegister({ kind: 'float', number: 3 }, 0x3f800000);
    await target.writeRegister({ kind: 'integer', number: 17, window: 5 }, 0xcafe);
    await target.writeRegister({ kind: 'special', name: 'y' }, 0xfedcba98);
    await run();
    expect([await integer(8), await integer(9)]).toEqual([77, 2]);
    expect(await target.registers()).toMatchObject({ y: 0xfedcba98, float: { 2: 0x3f800000 } });
    expect((await target.windowRegisters(5))[1]).toBe(0xcafe);
    await expect(target.writeRegister({ kind: 'special', name: 'pc' }, 2)).rejects.toThrow('not a multiple of 4');
    await expect(target.writeWords(0x60000000, [1])).rejects.toThrow('nothing is fitted at 0x60000000');
    expect(await target.readWords(0x60000000, 1)).toEqual([undefined]);
    // A UART's status after reset, which must not come byte-swapped.
    expect(await target.readWords(0x80000074, 1)).toEqual([6]);
  });

  test('stops three saves deep with the frames in their windows and RAM unchanged', async () => {
    const { target, run, breakAt } = await open(
      program('mov 10, %l0; .irp n, 11, 12, 13; save %sp, -96, %sp; mov \\n, %l0; .endr; deep: nop'),
    );
    await breakAt('deep');
    await run();
    for (const [window, l0] of [
      [0, 10],
      [7, 11],
      [6, 12],
      [5, 13],
    ])
      expect((await target.windowRegisters(window))[0]).toBe(l0);
    expect(await target.readWords(0x40100000 - 4 * 96, 96)).toEqual(new Array(96).fill(0));
  });

  test('puts initialised data at its load address, not its link address', async () => {
    const linkerScript = `ENTRY(_start) SECTIONS { .text 0x40000000 : { *(.text) } .data 0x40080000 : AT(0x40001000) { *(.data) } /DISCARD/ : { *(*) } }`;
    const { target } = await open(
      buildC('int value = 1234; void _start(void) { for (;;); }', { startUp: false, linkerScript }),
    );
    expect([await target.readWords(0x40001000, 1), await target.readWords(0x40080000, 1)]).toEqual([[1234], [0]]);
  });

  test('makes single upsets that the chip corrects, and that looking does not', async () => {
    const { target, heard, at, run, integer, breakAt } = await open(UPSET, EDAC_BOARD);
    const sites = ['mem=data bits=3', 'reg=l1 bits=0', 'freg=4 bits=31', 'dcache=data+8 bits=4'];
    await target.inject(sites.map((site) => `${site} at=again#3`));
    await breakAt('use');
    await breakAt('end');
    await run();
    expect(heard.events.filter(({ kind }) => kind === 'upset').map(({ pc }) => pc)).toEqual(
      sites.map(() => at('again')),
    );
    expect(await target.readWords(at('data'), 1)).toEqual([0x11111119]);
    expect(await target.registers()).toMatchObject({ integer: { 17: 0x101, 19: 0 }, float: { 4: 0xc4444444 } });
    expect((await target.cacheLines('dcache'))[0].words[2]).toBe(0x33333323);
    await run();
    expect([await integer(9), await integer(10), await integer(11)]).toEqual([0x11111111, 0x100, 0x33333333]);
    expect((await target.registers()).float[5]).toBe(0x44444444);
    expect(await target.readWords(at('data'), 1)).toEqual([0x11111111]);
  });

  test.each([
    [['mem=data bits=3 at=0c', 'mem=data bits=35 at=use'], 0x09],
    [['reg=w0.l1 bits=32,33 at=use'], 0x20],
  ])('traps on the double error of %s', async (faults, trap) => {
    const { target, run } = await open(UPSET, EDAC_BOARD);
    await expect(target.inject(['mem=data+8 bits=0,1 at=0c', 'mem=nothing bits=0 at=use'])).rejects.toThrow(
      'no symbol nothing',
    );
    await target.inject(faults);
    expect((await run()).state).toMatchObject({ kind: 'crashed', trap });
    expect((await target.registers()).integer[18]).toBe(0x33333333);
  });
});
