import { beforeAll, expect, test } from 'vitest';
import { runCli, startCli } from '../support/cli';
import { buildMain } from '../support/console-program';
import { startGdb } from '../support/gdb';
import { buildNested, NESTED_STATUS } from '../support/nested-program';
import { saidBy, serveBoard } from '../support/served-board';
import { buildAssembly } from '../support/toolchain';

let elf: string;
beforeAll(() => void (elf = buildNested()));

async function startStub(image: string, ...options: string[]) {
  const stub = startCli('gdb', image, '--port', '0', ...options);
  const address = await saidBy(stub, /waiting for GDB on (\S+)\n/);
  return { ...stub, address, gdb: async (...commands) => (await startGdb(image, address, commands).ended).stdout };
}

test("standard output is the program's console, and the status is the program's", async () => {
  const { gdb, ended, address } = await startStub(elf);
  expect(await gdb('break inner', 'continue', 'reverse-finish', 'monitor bt', 'delete', 'continue')).toMatch(
    /#1 .* in outer/,
  );
  expect(await ended).toEqual({
    status: NESTED_STATUS,
    stdout: 'begin\nend\n',
    stderr: `starboard: waiting for GDB on ${address}\n`,
  });
});

test('standard input reaches the console that is named', async () => {
  const echo = buildMain("send(UART1, '1'); send(UART2, '2'); return receive(UART2);");
  const { gdb, child, ended } = await startStub(echo, '--console', 'uart2', '--engine', 'interpreter');
  child.stdin.end('A');
  await gdb('continue');
  expect(await ended).toMatchObject({ status: 0x41, stdout: '2' });
});

test('quitting GDB kills the program, and a crash is status 123', async () => {
  const killed = await startStub(elf);
  await killed.gdb('stepi');
  expect(await killed.ended).toMatchObject({ status: 0, stdout: '' });

  const crashed = await startStub(buildAssembly('.global _start\n_start: unimp'));
  expect(await crashed.gdb('continue')).toContain('SIGILL');
  expect(await crashed.ended).toMatchObject({ status: 123, stderr: expect.stringContaining('illegal_instruction') });
});

test('Ctrl-C ends the wait', async () => {
  const { child, ended } = await startStub(elf);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130 });
});

test.each([
  [['--port', 'http'], 'from 0 to 65535'],
  [[], '--port'],
  [['--port', '0', '--target', 'usb'], '"usb" is not a target'],
])('%j is refused', async (options, message) => {
  expect(await runCli(['gdb', elf, ...options])).toMatchObject({
    status: 125,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('a board behind a debug link is debugged in the same way', async () => {
  const board = await serveBoard();
  const { gdb, ended } = await startStub(elf, '--target', board.target);
  const output = await gdb(
    'break inner',
    'continue',
    'bt',
    'p depth(20)',
    'watch total',
    'continue',
    'delete',
    'reverse-stepi',
    'finish',
    'next',
    'continue',
  );
  expect(output).toMatch(
    /#0 +inner \(c=3\).*\n#1 .* middle \(b=2\).*\n#2 .* outer \(a=1\).*\n#3 .* main \(\).*\n\$1 = 20/,
  );
  expect(output).toContain('Old value = 0\nNew value = 3');
  expect(output).toContain('does not support this command');
  expect(output).toContain('Value returned is $2 = 3');
  expect(await ended).toMatchObject({ status: NESTED_STATUS });
  await board.printed('begin\nend\n');
});
