/** GDB debugs the same programs on QEMU, so neither the debugger nor the processor is ours. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { QEMU } from '../../support/toolchain';
import { at, debug, lineOf, sample } from './session';

const SCRIPT = fileURLToPath(new URL('describe-stops.py', import.meta.url));
const STUB = `${QEMU} -M leon3_generic -display none -serial null -monitor none -nic none -S -gdb stdio -kernel`;
const STOPS = [
  'descend',
  at('bottom'),
  'leaf',
  at('unwind'),
  at('scaled-call'),
  'leaf',
  at('split'),
  at('window'),
  'half',
  at('forget'),
];
const GLOBALS = ['gyro', 'sun', 'status', 'grid', 'big', 'ratio', 'label', 'armed'];

function askGdb(elf, commands) {
  const all = [`source ${SCRIPT}`, `target remote | ${STUB} ${elf}`, ...commands, 'python end()'];
  const output = execFileSync('gdb-multiarch', ['-nx', '-batch', ...all.flatMap((each) => ['-ex', each]), elf], {
    encoding: 'utf8',
    stdio: 'pipe',
    timeout: 60_000,
  });
  return [...output.matchAll(/^STOP (.*)/gm)].map(([, json]) => JSON.parse(json));
}

async function leavesOf(program, variables, prefix = '', leaves = {}) {
  for (const { name, type, value, number, status, children } of variables) {
    const path = prefix + (prefix && name[0] !== '[' ? '.' : '') + name;
    if (children && !type.endsWith('*'))
      await leavesOf(program, await program.children(children.reference), path, leaves);
    else if (status === 'known' && !type.endsWith('[]')) leaves[path] = number ?? Number(value);
  }
  return leaves;
}

async function framesOf(program) {
  const frames = [];
  for (const { index, function: name, source, address } of (await program.stack()).frames) {
    frames.push({
      function: name,
      line: source.line,
      address,
      variables: await leavesOf(program, await program.locals({ frame: index })),
    });
    if (name === 'main') return frames;
  }
}

it.each([
  'gcc -O0 -gdwarf-2',
  'gcc -O0 -gdwarf-5',
  'gcc -O2 -gdwarf-3',
  'gcc -O2 -gdwarf-4 -fdebug-types-section',
  'gcc -O2 -gdwarf-5',
  'gcc -Os -gdwarf-5 -gdwarf64 -gno-as-loc-support -ffunction-sections -Wl,--gc-sections',
  'clang -O0 -gdwarf-5',
  'clang -O2 -gdwarf-2',
  'clang -O2 -gdwarf-5',
])('shows the stacks and values that GDB shows, for %s', async (how) => {
  const elf = sample(how.replace('', ''));
  const { program } = await debug(elf);
  const commands = [];
  const found = [];
  for (const location of STOPS) {
    const { frame } = await program.runTo(location);
    commands.push(`tbreak *${frame.address}`, 'continue', 'python describe_stop()');
    found.push(await framesOf(program));
  }
  commands.push(`python describe_globals(${GLOBALS.map((name) => `"${name}"`)})`);
  const expected = askGdb(elf, commands);

  expect(expected[2].length).toBe(15);
  if (how.startsWith('clang -O2')) {
    // GDB makes up the missing half of `wide`, and an element of an array whose length is lost.
    for (const { variables } of expected.flat().slice(0, -1))
      for (const name of ['wide', 'samples[0]']) delete variables[name];
  }
  // GDB puts main at the last line of the call that was inlined before this one.
  if (how.startsWith('gcc -O2')) expected[STOPS.indexOf(at('split'))][1].line = lineOf('third');
  // We may know more: GDB misses some entry values.
  for (const [index, location] of STOPS.entries()) expect.soft(found[index], location).toMatchObject(expected[index]);
  const globals = (await program.globals()).filter(({ name }) => GLOBALS.includes(name));
  expect(await leavesOf(program, globals)).toEqual(expected.at(-1));
});

it.each([
  ['gcc -O0', 'next', 11],
  ['gcc -O0', 'step', 150],
  ['clang -O0', 'step', 150],
])('takes the steps that GDB takes, for %s and %s', async (how, command, count) => {
  const elf = sample(how);
  const { program } = await debug(elf);
  await program.runTo('main');
  const found = [];
  while (found.length < count) {
    const { frame } = await (command === 'next' ? program.stepOver() : program.stepIn());
    if (!frame.source.file.endsWith('sample.c')) break;
    found.push([frame.function, frame.source.line, frame.address]);
  }
  const expected = askGdb(elf, [
    'tbreak main',
    'continue',
    ...found.flatMap(() => [command, 'python describe_stop()']),
  ]);
  expect(found.length).toBeGreaterThan(count / 2);
  expect(found).toEqual(expected.map(([frame]) => [frame.function, frame.line, frame.address]));
});
