import { beforeAll, describe, expect, test } from 'vitest';
import { startGdb, stubFor } from '../../support/gdb';
import { addressIn, buildNested, lineOf, NESTED_STATUS } from '../../support/nested-program';
import { buildAssembly, buildC } from '../../support/toolchain';

const RAM = 0x4000_0000;
const STACK_TOP = 0x4010_0000;
const EXITED = `exited with code 0${NESTED_STATUS.toString(8)}`;

let elf: string;
beforeAll(() => void (elf = buildNested()));

const valuesIn = (output: string) => [...output.matchAll(/^\$\d+ = (.*)$/gm)].map(([, value]) => value);
const framesIn = (output: string) =>
  [...output.matchAll(/^#\d+ +(?:0x\w+ in )?(\w+ \(.*?\))/gm)].map(([, call]) => call);

test('waits at the entry, runs to the end, and gives the exit status', async () => {
  const { gdb, seen, server } = await stubFor(elf);
  const output = await gdb('p/x $pc', 'p/x $npc', 'continue');
  expect(valuesIn(output)).toEqual(['0x40000000', '0x40000004']);
  expect(output).toContain(EXITED);
  expect(await server.ended).toMatchObject({ kind: 'exited', exitCode: NESTED_STATUS });
  expect(seen).toEqual({ console: 'begin\nend\n', notices: [] });
});

describe('register windows', () => {
  test('three saves deep, the backtrace is whole and RAM is unchanged', async () => {
    const stack = (target) => target.readWords(STACK_TOP - 1024, 256);
    const { gdb, target } = await stubFor(elf);
    const output = await gdb('break inner', 'continue', 'bt', 'up 2', 'p kept', 'disconnect');
    expect(framesIn(output).slice(0, 4)).toEqual(['inner (c=3)', 'middle (b=2)', 'outer (a=1)', 'main ()']);
    expect(valuesIn(output)).toEqual(['100']);

    const { pc, integer } = await target.registers();
    const seenByGdb = await stack(target);
    // No window has overflowed, so the place for middle's is as the loader left it.
    expect(await target.readWords(integer[30], 16)).toEqual(Array(16).fill(0));
    await target.reset();
    await target.addBreakpoint({ kind: 'code', address: pc });
    await target.resume();
    await target.stopped();
    expect(seenByGdb).toEqual(await stack(target));
  });

  test('a backtrace goes on through the windows that have overflowed', async () => {
    const deep = buildC('int down(int n) { return n ? 1 + down(n - 1) : 0; }\nint main(void) { return down(12); }', {
      flags: ['-O0'],
    });
    const { gdb } = await stubFor(deep);
    const output = await gdb('break down if n == 0', 'continue', 'bt');
    expect(framesIn(output)).toEqual([...Array.from({ length: 13 }, (_, n) => `down (n=${n})`), 'main ()']);
  });

  test("assigning to a caller's register variable reaches its window", async () => {
    const { gdb } = await stubFor(elf);
    const output = await gdb('break inner', 'continue', 'up 2', 'set var kept = 2', 'p kept', 'continue');
    expect(valuesIn(output)).toEqual(['2']);
    expect(output).toContain('exited with code 07');
  });

  test('a call from GDB that overflows the windows leaves the callers intact', async () => {
    const { gdb } = await stubFor(elf);
    const output = await gdb('break inner', 'continue', 'p depth(20)', 'bt', 'continue');
    expect(valuesIn(output)).toEqual(['20']);
    expect(framesIn(output)).toEqual(['inner (c=3)', 'middle (b=2)', 'outer (a=1)', 'main ()']);
    expect(output).toContain(EXITED);
  });

  test('a call from GDB can be abandoned at a breakpoint inside it', async () => {
    const { gdb } = await stubFor(elf);
    const output = await gdb(
      'break inner',
      'continue',
      'break depth if n == 0',
      'p depth(20)',
      'frame 20',
      'return',
      'continue',
    );
    expect(output).toContain(EXITED);
  });

  test('"return" pops a frame', async () => {
    const { gdb } = await stubFor(elf);
    expect(await gdb('break inner', 'continue', 'return 10', 'continue')).toContain(
      `exited with code 0${(112).toString(8)}`,
    );
  });

  test.each([2, 0])('-mflat code has its three frames, with WIM = %i', async (wim) => {
    const source = 'int g(int x) { return x + 1; }\nint f(int x) { return g(x) + 1; }\nint main(void) { return f(5); }';
    const { gdb } = await stubFor(buildC(source, { flags: ['-O0', '-mflat'] }));
    expect(
      framesIn(await gdb('tbreak main', 'continue', `set var $wim = ${wim}`, 'break g', 'continue', 'bt')),
    ).toEqual(['g (x=5)', 'f (x=5)', 'main ()']);
  });
});

describe('breakpoints and steps', () => {
  test('after A, B, C are set, A is removed and the rest are met, result and code are as with none', async () => {
    const { gdb, target } = await stubFor(elf);
    const code = () => target.readWords(RAM, 2048);
    const before = (await code()).slice(0, (addressIn(elf, 'table') - RAM) / 4);
    const output = await gdb(
      'set breakpoint always-inserted on',
      'break outer',
      'break middle',
      'hbreak inner',
      'delete 1',
      'continue',
      'continue',
      'delete',
      'continue',
    );
    expect(output.match(/^Breakpoint \d, \w+/gm)).toEqual(['Breakpoint 2, middle', 'Breakpoint 3, inner']);
    expect(output).toContain(EXITED);
    expect((await code()).slice(0, before.length)).toEqual(before);
  });

  test('a call steps through its delay slot, forwards and backwards', async () => {
    const { gdb } = await stubFor(
      buildAssembly('.global _start\n_start: nop; nop; call 1f; nop; nop; nop\n1: nop; nop; ta 0'),
    );
    const stepping = (command) => [command, 'p/x (int)$pc & 0xff'];
    const output = await gdb(...['stepi 2', 'stepi', 'stepi', 'reverse-stepi', 'reverse-stepi'].flatMap(stepping));
    expect(valuesIn(output)).toEqual(['0x8', '0xc', '0x18', '0xc', '0x8']);
  });

  test('next, step and finish', async () => {
    const { gdb } = await stubFor(elf);
    const output = await gdb('break main', 'continue', 'next', 'step', 'finish');
    expect(output).toMatch(/second line[^]*outer \(a=1\)[^]*Value returned is \$1 = 105/);
  });

  test('a jump to a breakpoint stops there', async () => {
    const { gdb } = await stubFor(elf);
    const last = `nested.c:${lineOf('last line')}`;
    expect(await gdb('break main', 'continue', `break ${last}`, `jump ${last}`)).toMatch(/^Breakpoint 2, main/m);
  });
});

describe('watchpoints', () => {
  const changesIn = (output) =>
    [...output.matchAll(/Old value = (\d+).*\nNew value = (\d+)/g)].map(([, a, b]) => `${a}>${b}`);

  test('each change is told once, in both directions', async () => {
    const { gdb } = await stubFor(elf);
    const output = await gdb('watch total', 'continue', 'continue', 'reverse-continue', 'continue', 'continue');
    expect(output).toContain('Hardware watchpoint 1: total');
    expect(changesIn(output)).toEqual(['0>3', '3>13', '13>3', '3>13', '13>33']);
  });

  test('a change is seen while GDB steps', async () => {
    const { gdb } = await stubFor(elf);
    expect(changesIn(await gdb('break inner', 'continue', 'watch total', 'next'))).toEqual(['0>3']);
  });

  test('a watched byte does not stop for its neighbours', async () => {
    const { gdb } = await stubFor(elf);
    const output = await gdb('break main', 'continue', 'awatch bytes.third', 'continue', 'continue');
    expect(changesIn(output)).toEqual(['0>3']);
    expect(output).toContain(EXITED);
  });

  test('a read stops the program', async () => {
    const { gdb } = await stubFor(elf);
    const output = await gdb('rwatch table[2]', 'continue', 'p i');
    expect(output).toContain('Value = 30');
    expect(valuesIn(output)).toEqual(['2']);
  });
});

describe('going backwards', () => {
  test('to a breakpoint, by a line, and to the start of history', async () => {
    const { gdb } = await stubFor(elf);
    const output = await gdb(
      `break nested.c:${lineOf('last line')}`,
      'continue',
      'p total',
      'break inner',
      'reverse-continue',
      'p total',
      'delete',
      'reverse-finish',
      'reverse-continue',
      'p/x $pc',
    );
    expect(valuesIn(output)).toEqual(['103', '0', '0x40000000']);
    expect(output).toMatch(/in middle[^]*No more reverse-execution history/);
  });

  test('is not offered by a target without history', async () => {
    const { gdb } = await stubFor(elf, { historyBytes: 0 });
    expect(await gdb('stepi', 'reverse-stepi')).toContain('does not support this command');
  });
});

describe('memory and registers', () => {
  test('bytes are written without their neighbours, and missing memory is an error', async () => {
    const { gdb, target } = await stubFor(elf);
    const output = await gdb(
      'set var *((char *)table + 1) = 0x7d',
      'set var $l3 = -2',
      'set var $f1 = 1.5',
      'x/x 0x70000000',
      'disconnect',
    );
    expect(await target.readWords(addressIn(elf, 'table'), 2)).toEqual([0x007d_000a, 20]);
    const { integer, float } = await target.registers();
    expect([integer[19], float[1]]).toEqual([0xffff_fffe, 0x3fc0_0000]);
    expect(output).toContain('Cannot access memory at address 0x70000000');
  });

  test("a device's register is not byte-swapped", async () => {
    const { gdb } = await stubFor(elf);
    expect(valuesIn(await gdb('set var *(int *)0x80000044 = 6', 'p *(int *)0x80000044'))).toEqual(['6']);
  });

  test('load replaces a program that is under way', async () => {
    const other = buildC('#include "board.h"\nint main(void) { put_text("$#}*\\n"); return 9; }');
    const { gdb, seen } = await stubFor(elf);
    const output = await gdb('tbreak inner', 'continue', `file ${other}`, 'load', 'compare-sections', 'continue');
    expect(output).toContain('matched.');
    expect(output).not.toContain('MIS-MATCHED');
    expect(output).toContain('exited with code 011');
    expect(seen.console).toContain('$#}*\n');
  });
});

describe('the end of a run', () => {
  const crashing = (code) =>
    buildAssembly(`.global _start\n_start: rd %psr, %g1; andn %g1, 0x20, %g1; wr %g1, %psr; nop; nop; nop\n${code}`);

  test.each([
    ['ld [%g0 + 1], %g2', 'SIGBUS', 'mem_address_not_aligned'],
    ['unimp', 'SIGILL', 'illegal_instruction'],
    ['udiv %g1, %g0, %g2', 'SIGFPE', 'divide_exception'],
  ])('%s in error mode is %s, with the reason', async (code, signal, trap) => {
    const { gdb, server } = await stubFor(crashing(code));
    const output = await gdb('continue', 'p/x $pc', 'continue');
    expect(output).toMatch(
      new RegExp(`error mode: ${trap}[^]*received signal ${signal}[^]*terminated with signal ${signal}`),
    );
    expect(valuesIn(output)).toEqual(['0x40000018']);
    expect(await server.ended).toMatchObject({ kind: 'crashed' });
  });

  test('a crash can be left backwards', async () => {
    const { gdb } = await stubFor(crashing('unimp'));
    expect(valuesIn(await gdb('continue', 'reverse-stepi 2', 'p/x $pc'))).toEqual(['0x40000014']);
  });

  test('Ctrl-C halts a program that never stops', async () => {
    const { server, seen } = await stubFor(elf);
    const { child, ended } = startGdb(elf, server.address, [
      'tbreak main',
      'continue',
      'set var spins = 1',
      'continue',
      'set var spins = 0',
      'continue',
    ]);
    await expect.poll(() => seen.console).toContain('spinning');
    child.kill('SIGINT');
    expect((await ended).stdout).toMatch(new RegExp(`received signal SIGINT[^]*${EXITED}`));
  });

  test('after a detach the program runs to its end', async () => {
    const { gdb, server } = await stubFor(elf);
    await gdb('break inner', 'watch total', 'continue', 'detach');
    expect(await server.ended).toMatchObject({ kind: 'exited', exitCode: NESTED_STATUS });
  });

  test('kill ends it, and a disconnect leaves it for the next GDB', async () => {
    const { gdb, server, seen } = await stubFor(elf);
    await gdb('break inner', 'continue', 'disconnect');
    expect(valuesIn(await gdb('p c', 'kill'))).toEqual(['3']);
    expect(await server.ended).toBeUndefined();
    expect(seen.console).not.toContain('end');
  });

  test('extended-remote can run the program again', async () => {
    const { server, seen } = await stubFor(elf);
    const { stdout } = await startGdb(elf, server.address, ['load', 'run', 'run'], 'extended-remote').ended;
    expect(stdout.split(EXITED)).toHaveLength(3);
    expect(seen.console).toBe('begin\nend\n'.repeat(2));
    expect(await server.ended).toMatchObject({ kind: 'exited' });
  });
});

test("monitor runs the console's commands, but for those that GDB must do itself", async () => {
  const { gdb } = await stubFor(elf);
  const output = await gdb(
    'monitor mem table 8',
    'monitor cont',
    'monitor reg g3 7',
    'maintenance flush register-cache',
    'p $g3',
  );
  expect(output).toContain('0000000a 00000014');
  expect(output).toContain('use its own "continue"');
  expect(output).toContain('GDB still shows the old registers');
  expect(valuesIn(output)).toEqual(['7']);
});

test('"monitor catch" stops GDB at a trap, and "monitor bt" crosses it', async () => {
  const source = 'volatile int zero;\nint main(void) { return 7 / zero; }';
  const { gdb } = await stubFor(buildC(source, { flags: ['-O0'] }));
  const output = await gdb('monitor catch divide_exception', 'continue', 'p/x $pc', 'monitor bt');
  expect(output).toMatch(/received signal SIGTRAP[^]*handling a trap\n#1 .* in main /);
  expect(valuesIn(output)).toEqual(['0x400002a0']);
});
