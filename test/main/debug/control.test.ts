import { expect, it, vi } from 'vitest';
import { TEST_BOARD } from '../../support/machine';
import { buildAssembly, buildC } from '../../support/toolchain';
import { at, debug, lineOf, markOf, sample, stoppedAt } from './session';

const MAIN_LINES = ['second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth'];

async function marksOf(count, step) {
  const marks = [];
  while (marks.length < count) marks.push(markOf(await step()));
  return marks;
}

it.each(['gcc -O0', 'gcc -O2', 'gcc -O2 -mflat', 'clang -O0'])(
  'steps over each line of main and back again: %s',
  async (how) => {
    const { program, target } = await stoppedAt('first', how);
    // At -O2, GCC starts the third statement at the same address as the fourth.
    const marks = MAIN_LINES.filter((mark) => mark !== 'third' || how.includes('-O0'));
    const cycles = [];
    const timed = (step) => async () => (cycles.push((await target.progress()).cycles), step());
    expect(
      await marksOf(
        marks.length,
        timed(() => program.stepOver()),
      ),
    ).toEqual(marks);
    for (const mark of ['first', ...marks].slice(0, -1).reverse()) {
      expect([markOf(await program.stepBack()), (await target.progress()).cycles]).toEqual([mark, cycles.pop()]);
    }
  },
);

it.each(['gcc -O0', 'gcc -O2', 'clang -O0'])(
  'stays in its own call through recursion and window traps: %s',
  async (how) => {
    const { program, breakAt, value } = await debug(sample(how));
    await breakAt(at('recurse'), { condition: 'depth == 11', temporary: true });
    await program.resume();
    expect([markOf(await program.stepOver()), await value('mine'), await value('sink')]).toEqual([
      'unwind',
      '110',
      '551',
    ]);
    expect([markOf(await program.stepBack()), await value('mine'), await value('sink')]).toEqual([
      'recurse',
      '110',
      '0',
    ]);
    expect((await program.stepOut()).returned).toMatchObject({ name: 'descend()', value: '661' });
    expect(await value('depth')).toBe('12');
  },
);

it.each(['gcc -O0', 'gcc -O2'])('steps into and out of an inlined call: %s', async (how) => {
  const { program, functions } = await stoppedAt('second', how);
  expect(await functions()).toEqual(['main', 'reset']);
  expect((await program.stepIn()).frame).toMatchObject({ function: 'scaled', inlined: true });
  await program.runTo('leaf');
  expect((await program.stepOut(1)).frame.function).toBe('main');
});

it.each(['gcc -O0', 'gcc -O2'])('follows a jump table and a function pointer: %s', async (how) => {
  const { program } = await stoppedAt('switch', how);
  expect(markOf(await program.stepOver())).toBe('case');
  await program.runTo(at('sixth'));
  expect(markOf(await program.stepIn())).toBe('leaf');
});

it('steps from the end of a function to the line after its call, though their instructions are mixed', async () => {
  const { program, breakAt } = await debug(sample('gcc -O2'));
  await breakAt(at('unwind'), { hitCondition: '== 12' });
  await program.resume();
  expect(markOf(await program.stepIn())).toBe('second');
});

it('shows returned structs and floats', async () => {
  const { program } = await stoppedAt('split');
  expect((await program.stepOut()).returned.value).toBe('{low = -705032704, high = -2}');
  await program.runTo('half');
  expect((await program.stepOut()).returned.value).toBe('1.5');
});

it('steps back out of a function, and stops at the start of history', async () => {
  const { program } = await stoppedAt('half');
  expect(await marksOf(3, () => program.stepBack())).toEqual([lineOf('half') - 1, 'seventh', 'sixth']);
  expect((await program.resumeBackwards()).reason).toBe('start-of-history');
});

it('steps through assembly line by line, delay slots included unless annulled', async () => {
  const lines = [
    '.global _start',
    '_start: set 0x12345678, %o0',
    'call sub',
    'nop',
    'cmp %g0, 1',
    'be,a 1f',
    'nop',
    'ba,a 1f',
    'nop',
    '1: call sub',
    'nop',
    'ta 0',
    'sub: retl',
    'nop',
  ];
  const elf = buildAssembly(lines.join('\n'));
  const follow = async (step, count) => {
    const { program } = await debug(elf);
    const seen = [];
    while (seen.length < count) seen.push((await program[step]()).frame.source.line);
    return seen;
  };
  expect(await follow('stepOver', 8)).toEqual([3, 4, 5, 6, 8, 10, 11, 12]);
  expect(await follow('stepIn', 6)).toEqual([3, 4, 13, 14, 5, 6]);
});

it('steps over a long line with interrupts, in a single run', async () => {
  const { program, target, value } = await debug(
    buildC(
      `#include "board.h"
       int main(void) {
         REG(0x44) = 50; REG(0x48) = 7; REG(0x90) = 1 << 8;
         __asm__ volatile("rd %%psr, %%g1; andn %%g1, 0xf00, %%g1; wr %%g1, %%psr; nop; nop; nop" ::: "g1");
         while (trap_log.count < 20) {}
         return 0;
       }`,
      { flags: ['-O0'] },
    ),
  );
  await program.runTo('program.c:5');
  const [resume, step] = [vi.spyOn(target, 'resume'), vi.spyOn(target, 'step')];
  expect([(await program.stepIn()).frame.source.line, await value('trap_log.count')]).toEqual([6, '20']);
  expect([resume.mock.calls.length, step.mock.calls.length]).toEqual([1, 0]);
});

it('halts a step that never ends, and leaves no breakpoint behind', async () => {
  const { program, target } = await debug(
    buildC('volatile int go;\nint main(void) {\nwhile (!go) {}\nreturn 7;\n}', { flags: ['-O0'] }),
  );
  await program.runTo('main');
  const resume = vi.spyOn(target, 'resume');
  const step = program.stepOver();
  await expect(program.stack()).rejects.toThrow('the program is running; pause it first');
  await expect.poll(() => resume.mock.calls.length).toBe(1);
  await program.halt();
  expect((await step).reason).toBe('halt');
  await program.execute('go = 1');
  expect(await program.resume()).toMatchObject({ reason: 'end', state: { kind: 'exited', exitCode: 7 } });
});

it('applies conditions, hit counts and log messages', async () => {
  const { program, breakAt, logged, value } = await debug(sample('gcc -O0'));
  const { id } = await breakAt(at('descend'), { condition: 'depth % 2 == 0', hitCondition: '% 3' });
  await breakAt(at('sample'), { logMessage: '{i} squared is {square}', hitCondition: '3' });
  expect([(await program.resume()).hits, await value('depth')]).toEqual([[{ id }], '8']);
  expect([(await program.resume()).hits, await value('depth')]).toEqual([[{ id }], '2']);
  expect([(await program.resumeBackwards()).hits, await value('depth')]).toEqual([[{ id }], '4']);
  await program.changeBreakpoint(id, { disabled: true });
  expect((await program.resume()).reason).toBe('end');
  expect(logged).toEqual(['2 squared is 4', '3 squared is 9']);
  expect(program.breakpoints().map(({ hits }) => hits)).toEqual([6, 4]);
});

it('counts a save that takes a window trap as one hit', async () => {
  const { program, breakAt } = await debug(sample('gcc -O0'));
  await breakAt('*descend', { logMessage: 'called' });
  await program.resume();
  expect(program.breakpoints()[0].hits).toBe(13);
});

it('stops, and says why, when a condition fails', async () => {
  const { program, breakAt } = await debug(sample('gcc -O0'));
  await breakAt('leaf', { condition: '1 / x' });
  expect((await program.resume()).message).toBe('the condition of breakpoint 1 cannot be evaluated: division by zero');
});

it('places breakpoints, and refuses those that cannot work', async () => {
  const { program, breakAt } = await debug(sample('gcc -O2'));
  expect((await program.resolve(`debug/sample.c:${lineOf('leaf') + 2}`)).map((place) => place.function)).toEqual([
    'scaled',
  ]);
  expect(await program.resolve('scaled')).toMatchObject([{ function: 'scaled' }]);
  for (const [location, rules, message] of [
    ['other.c:3', {}, 'the program has no source file other.c'],
    ['/elsewhere/sample.c:3', {}, 'so map that folder'],
    ['sample.c:999', {}, 'sample.c has no code at or after line 999'],
    ['nothing', {}, 'the program has no function or label named nothing'],
    ['grid', {}, 'grid is a variable'],
    ['0x40000002', {}, 'not a multiple of 4'],
    ['12', {}, '"12" is not a location'],
    ['leaf', { condition: 'depth > 1' }, 'nothing named depth is in scope here'],
    ['leaf', { condition: 'x = 1' }, 'to compare, write =='],
    ['leaf', { hitCondition: 'often' }, '"often" is not a hit count'],
  ]) {
    await expect.soft(breakAt(location, rules), location).rejects.toThrow(message);
  }
  expect(program.breakpoints()).toEqual([]);
});

it('watches a bit-field and an array, forwards and backwards', async () => {
  const { program } = await stoppedAt('first');
  await program.addBreakpoint({ kind: 'data', expression: 'status.ready' });
  await program.addBreakpoint({ kind: 'data', expression: 'grid' });
  const ready = [{ id: 1, oldValue: '1', newValue: '0' }];
  expect((await program.resume()).hits).toEqual(ready);
  expect((await program.resume()).hits).toMatchObject([{ id: 2, oldValue: '[1][2] = 6' }]);
  expect(markOf(await program.resumeBackwards())).toBe('grid');
  const back = await program.resumeBackwards();
  expect([markOf(back), back.hits]).toEqual(['ready', ready]);
});

it('watches reads, and drops a watch on a local when its function returns', async () => {
  const { program } = await stoppedAt('recurse');
  await program.addBreakpoint({ kind: 'data', expression: 'mine', access: 'read' });
  const read = await program.resume();
  expect([markOf(read), read.hits]).toEqual(['unwind', [{ id: 1, oldValue: '120', newValue: '120' }]]);
  expect(await program.resume()).toMatchObject({
    frame: { function: 'main' },
    message: expect.stringContaining('watchpoint 1 is deleted'),
  });
  expect(program.breakpoints()).toEqual([]);
  await expect(program.addBreakpoint({ kind: 'data', expression: '$l0' })).rejects.toThrow(
    'it is in %l0, not in memory',
  );
});

it('breaks when EDAC finds an error, which looking did not correct', async () => {
  const board = { ...TEST_BOARD, sram: { ...TEST_BOARD.sram, edac: true } };
  const { program, target, value } = await debug(sample('gcc -O0'), { board });
  await program.runTo('main');
  await target.inject([`mem=big+4 bits=3 at=${(await target.progress()).cycles + 1}c`]);
  await program.addBreakpoint({ kind: 'edac' });
  await program.stepOver();
  await value('big');
  expect((await target.progress()).errors.memoryCorrected).toBe(0);
  const stop = await program.resume();
  expect([markOf(stop), stop.hits]).toEqual(['third', [{ id: 1 }]]);
});

it('maps source paths from a Windows machine', async () => {
  const elf = buildC('#line 1 "C:\\\\Work\\\\Fsw\\\\src\\\\Main.c"\nint main(void) {\nreturn 0;\n}', {
    flags: ['-O0'],
  });
  const { program, breakAt } = await debug(elf, { sourceMap: [{ from: 'c:\\work\\fsw\\', to: '/home/me/fsw' }] });
  const source = { file: '/home/me/fsw/src/Main.c', line: 2 };
  expect(program.sourceFiles()).toContain(source.file);
  for (const file of [source.file, 'main.c', 'C:\\Work\\Fsw\\src\\Main.c']) {
    expect((await breakAt(`${file}:2`)).positions).toMatchObject([{ source }]);
  }
  expect((await program.resume()).frame.source).toEqual(source);
});
