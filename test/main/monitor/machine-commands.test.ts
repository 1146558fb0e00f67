import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { COMMANDS } from '../../../src/main/monitor/commands';
import { Refusal } from '../../../src/shared/refusal';
import { monitorFor } from '../../support/monitor';
import { buildAssembly, temporaryFile, temporaryPath } from '../../support/toolchain';

const SOURCE = `.global _start, store, word
_start: set word, %g2
  mov 5, %g3
store: st %g3, [%g2]
  ld [%g2], %o0
  save %sp, -96, %sp
  mov %i0, %o0
  mov 1, %g1
  wr %g0, 0x80, %psr
  nop; nop; nop
  ta 0
.data
word: .word 1
  .ascii "SPARC V8"`;

let elf: string;
beforeAll(() => void (elf = buildAssembly(SOURCE)));

describe('memory', () => {
  test('is shown as words and text, by symbol, register or address', async () => {
    const { type } = await monitorFor(elf);
    expect(await type('mem word 12')).toMatch(/^0x40001000 {2}00000001 53504152 43205638 +\.{4}SPARC V8$/);
    expect(await type('reg g4 word', 'mem %g4+4 4')).toMatch(/^0x40001004 {2}53504152 +SPAR$/);
    expect(await type('mem 0x7ffffffc 8')).toMatch(/^0x7ffffffc {2}-{8} [\da-f]{8} /);
  });

  test('is written', async () => {
    const { type, target } = await monitorFor(elf);
    await type('wmem word+4 -1 0x1234_5678 store');
    expect(await target.readWords(0x4000_1000, 4)).toEqual([1, 0xffff_ffff, 0x1234_5678, 0x4000_000c]);
  });

  test('is disassembled with its labels', async () => {
    const { type } = await monitorFor(elf);
    expect(await type('dis store 1')).toMatch(/^store:\n0x4000000c {2}c6208000 {2}st %g3, \[ ?%g2 ?\]$/);
    expect(await type('dis')).toMatch(/^_start:\n0x40000000/);
  });

  test('takes a raw binary at an address', async () => {
    const { type, target } = await monitorFor();
    expect(await type(`load ${temporaryFile('a.bin', 'abcd')} 0x40000100`)).toContain('4 B, entry 0x40000100');
    expect(await target.readWords(0x4000_0100, 1)).toEqual([0x6162_6364]);
  });
});

describe('registers', () => {
  test('are set and shown', async () => {
    const { type, target } = await monitorFor(elf);
    expect(await type('reg %l2 -2')).toBe('%l2 = 0xfffffffe (-2)');
    expect(await type('reg f2 0x3fc00000')).toBe('f2 = 0x3fc00000 (1.5)');
    expect(await type('reg float')).toMatch(/^f2 +3fc00000 +1\.5 +0\.125$/m);
    expect(await type('reg')).toMatch(/^2: +00000000 +fffffffe +00000000 +00000000$/m);
    expect(await type('reg psr')).toMatch(/^ +7 +S +1 +Supervisor mode$/m);
    await type('reg pc store');
    expect(await target.registers()).toMatchObject({ pc: 0x4000_000c, npc: 0x4000_0010 });
  });

  test("one window's outs are the next one's ins", async () => {
    const { type } = await monitorFor(elf);
    expect(await type('reg w4.o1 9', 'reg w3.i1')).toContain('0x00000009');
    expect(await type('reg w4')).toMatch(/^1: +00000000 +00000000 +00000009/m);
  });

  test("the chip's are decoded", async () => {
    const { type } = await monitorFor(elf);
    const control = await type('wmem UART2.control 5', 'info reg uart2.control');
    expect(control).toMatch(/^0x80000088 +UART2.control +0x00000005/);
    expect(control).toMatch(/^ +2 +RI +1 .*\n +1 +TE +0 .*\n +0 +RE +1 /m);
    expect(await type('info reg 0x80000088')).toBe(control);
    expect(await type('info reg')).toMatch(/^0x80000000 +MCTRL\./m);
  });
});

describe('instructions', () => {
  test('are stepped, traced and undone', async () => {
    const { type } = await monitorFor(elf);
    expect(await type('stepi 4')).toMatch(/^stopped at 0x40000010.*\n0x40000010 .* ld /);
    expect(await type('hist 2')).toMatch(/^CYCLE.*\n\d+ +0x40000008 .*mov .* 0x00000005\n\d+ +0x4000000c +store +st /);
    expect(await type('who word')).toMatch(
      /^0x40001000 went from 0x00000001 to 0x00000005 .* instruction at 0x4000000c/,
    );
    expect(await type('info counts')).toMatch(/^instructions +4$/m);
    expect(await type('info icache')).toMatch(/0x40000000 .*c6208000/);
    expect(await type('backi', 'mem word 4')).toContain('00000001');
    expect(await type('who word')).toContain('has not been written');
  });

  test('a snapshot brings the machine back, in a console that has loaded nothing', async () => {
    const path = temporaryPath('my machine.snapshot');
    await (await monitorFor(elf)).type('stepi 4', `snapshot save "${path}"`);
    const { type } = await monitorFor();
    expect(await type(`snapshot load '${path}'`)).toContain('at 0x40000010');
    expect(await type('mem word 4')).toContain('00000005');
  });
});

test('a fault is injected now or later, and a restart says that it forgets one', async () => {
  const { type } = await monitorFor(elf);
  expect(await type('inject mem=word+4 bits=3', 'inject mem=word bits=1 at=1s', 'stepi', 'info faults')).toMatch(
    /^(?=[^]*word\+4 bits=3 at=0c +latent)(?=[^]*at=1s +pending)/,
  );
  expect(await type('run')).toContain('fault "mem=word bits=1 at=1s" is forgotten');
});

test.each([
  ['lode x', 'there is no command "lode"; the nearest is load'],
  ['mem', 'usage: mem ADDRESS [BYTES]'],
  ['mem wrod', 'there is no symbol wrod; the nearest is word'],
  ['mem 40000000', 'not an address in hexadecimal'],
  ['mem word 0', '"0" is not a count'],
  ['mem 0x70000000', 'no memory answers at 0x70000000'],
  ['wmem word+1 0', '0x40001001 is not a multiple of 4'],
  ['wmem word 7 0x100000000', 'does not fit in 32 bits'],
  ['wmem word 1.5', 'not a whole number'],
  ['reg l8', 'there is no register l8'],
  ['reg w8', 'there is no window 8'],
  ['reg g0 1', 'g0 is always 0'],
  ['reg pc 0x40000001', 'not a multiple of 4'],
  ['load "no such', 'is not closed'],
  ['load missing.elf', 'cannot read missing.elf'],
  ['cont 5', 'is not a time with its unit'],
  ['delete 3', 'there is no breakpoint 3'],
  ['catch 256', 'a trap type up to 0xff'],
  ['info reg UART9', 'no register or block UART9'],
  ['info weather', 'info has no topic "weather"'],
  ['inject mem=word bits=50', 'bit'],
  ['snapshot keep x', '"save" and "load"'],
  ['map /a', 'say where /a is now'],
])('%s is refused and changes nothing', async (line, message) => {
  const { type, target } = await monitorFor(elf);
  const before = await target.registers();
  const error = await type(line).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Refusal);
  expect(error.message).toContain(message);
  expect(await target.registers()).toEqual(before);
  expect(await type('mem word 4')).toContain('00000001');
});

describe('batch files', () => {
  test('skip comments, and stop at a failure, which they place', async () => {
    const { type } = await monitorFor(elf);
    const path = temporaryFile('a.txt', '\ufeff# set up\r\nreg g5 1\r\n\r\nreg nothing\r\nreg g5 2\r\n');
    await expect(type(`batch ${path}`)).rejects.toThrow(`${path}:4: there is no register nothing`);
    expect(await type('reg g5')).toContain('(1)');
  });

  test('may not run themselves', async () => {
    const path = temporaryPath('loop.txt');
    writeFileSync(path, `batch ${path}\n`);
    await expect((await monitorFor()).type(`batch ${path}`)).rejects.toThrow('runs itself');
  });
});

test('completion knows commands, symbols, registers and files', async () => {
  const { monitor } = await monitorFor(elf);
  expect(monitor.complete('wm')).toEqual([['wmem'], 'wm']);
  expect(monitor.complete('print 1+sto')).toEqual([['store'], 'sto']);
  expect(monitor.complete('reg np')).toEqual([['npc'], 'np']);
  expect(monitor.complete('info ic')[0]).toEqual(['icache']);
  expect(monitor.complete('info reg UART3.c')[0]).toEqual(['UART3.control']);
  expect(monitor.complete(`load ${join(dirname(elf), 'pro')}`)[0]).toEqual([elf]);
  expect(monitor.complete('load /no/such/folder/')[0]).toEqual([]);
});

test('help has every command, and no two share a name', async () => {
  const { type } = await monitorFor();
  const names = COMMANDS.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  expect(new Set(names).size).toBe(names.length);
  expect((await type('help')).match(/^\S+/gm)).toEqual(COMMANDS.map(({ name }) => name));
  expect(await type('help b')).toContain('if EXPRESSION');
});
