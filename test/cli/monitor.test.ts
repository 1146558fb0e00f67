import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { CLI, runCli, startCli, startProcess } from '../support/cli';
import { buildMain } from '../support/console-program';
import { buildNested, NESTED_STATUS } from '../support/nested-program';
import { serveBoard } from '../support/served-board';
import { temporaryFile, temporaryPath } from '../support/toolchain';

const EXITED = `the program exited with status ${NESTED_STATUS}\n`;

let elf: string;
/** Prompts, echoes one key in capitals, and then spins. */
let echo: string;
beforeAll(() => {
  elf = buildNested();
  echo = buildMain('put_text("key? "); send(UART1, receive(UART1) - 32); put_text(" thanks"); for (;;) {}');
});

const each = (...commands: string[]) => commands.flatMap((command) => ['-e', command]);

test("-e runs its commands in order, with the program's console between their lines", async () => {
  const { status, stdout, stderr } = await runCli(['monitor', ...each(`load ${elf}`, 'run', 'print total')]);
  expect(stdout).toMatch(new RegExp(`^loaded .*\nbegin\nend\n${EXITED}\\(int\\) 103\n$`));
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});

test('a pipe of commands ends at the first that fails', async () => {
  const { status, stdout, stderr } = await runCli(['monitor'], `load ${elf}\r\n# note\nmem nowhere\nrun\n`);
  expect(status).toBe(125);
  expect(stderr).toMatch(/^starboard: line 3: there is no symbol nowhere.*\n$/);
  expect(stdout).not.toContain('begin');
});

test('-i goes on with the pipe, as far as quit', async () => {
  const result = await runCli(['monitor', '-i', ...each(`load ${elf}`)], 'run\nquit\nnonsense');
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining(EXITED), stderr: '' });
});

test("with -e, standard input is the program's, and so is what send types", async () => {
  const piped = await runCli(['monitor', ...each(`load ${echo}`, 'run 1s')], 'a');
  expect(piped.stdout).toContain('key? A thanks\nreached the time limit');
  const sent = await runCli(['monitor', ...each(`load ${echo}`, 'send b', 'run 1s')]);
  expect(sent.stdout).toContain('key? B thanks\n');
});

test('Ctrl-C halts the run and ends the batch', async () => {
  const { child, ended, printed } = startCli('monitor', ...each(`load ${echo}`, 'run', 'info sys'));
  await printed('key? ');
  child.kill('SIGINT');
  const { status, stdout } = await ended;
  expect(status).toBe(130);
  expect(stdout).toContain('key? \nhalted at');
  expect(stdout).not.toContain('BM3803MG');
});

test('at a terminal: completion, keys for the program, Ctrl-C, mistakes, and history from the last time', async () => {
  const home = temporaryPath('home');
  const script = temporaryFile('start.sh', `STARBOARD_HOME='${home}' exec '${process.execPath}' '${CLI}' monitor\n`);
  const converse = async (...turns: [string, string][]) => {
    const { child, ended } = startProcess('socat', ['-', `EXEC:sh ${script},pty,setsid,ctty,stderr`]);
    let screen = '';
    child.stdout.on('data', (bytes) => (screen += bytes));
    for (const [awaited, keys] of turns) {
      await expect.poll(() => screen).toMatch(new RegExp(awaited, 's'));
      screen = '';
      child.stdin.write(keys);
    }
    await ended;
  };
  await converse(
    ['starboard> ', 'loa'],
    ['loa', '\t'],
    ['d', ` ${echo}\r`],
    ['loaded.*starboard> ', 'run\r'],
    ['key\\? ', 'q'],
    ['Q thanks', '\x03'],
    ['halted at.*starboard> ', 'rubbish\x03'],
    ['\n.*starboard> ', 'frob\r'],
    ['there is no command "frob".*starboard> ', 'info sys\r'],
    ['BM3803MG.*starboard> ', '\x04'],
  );
  expect(readFileSync(join(home, 'monitor-history'), 'utf8')).toBe(`load ${echo}\nrun\nfrob\ninfo sys\n`);
  await converse(['starboard> ', '\x1b[A\r'], ['target +simulator.*starboard> ', 'quit\r']);
});

describe('on a board behind a debug link', () => {
  test('the same commands work, and going back is refused', async () => {
    const board = await serveBoard();
    const commands = [
      `load ${elf}`,
      'break inner',
      'run',
      'bt',
      'hist 4',
      'info reg UART1',
      'watch total',
      'cont',
      'delete',
      'cont',
      'back',
    ];
    const { status, stdout, stderr } = await runCli(['monitor', '--target', board.target, ...each(...commands)]);
    expect(stdout).toMatch(/#0 .* in inner .*\n#1 .* in middle .*\n#2 .* in outer .*\n#3 .* in main /);
    expect(stdout).toMatch(/CYCLE.*\n(\d+ +0x4000.*\n){4}0x80000070/);
    expect(stdout).toContain('watchpoint 2 (0 -> 3)');
    expect(stdout).toContain(EXITED);
    expect({ status, stderr }).toEqual({ status: 125, stderr: expect.stringContaining('-e "back": ') });
    await board.printed('begin\nend\n');
  });

  test('a signal during a run leaves no breakpoint in memory', async () => {
    const board = await serveBoard();
    const monitor = (...commands) => startCli('monitor', '--target', board.target, ...each(...commands));
    const first = monitor(`load ${echo}`, 'dis exit 1', 'break exit', 'run');
    await board.printed('key? ');
    first.child.kill('SIGTERM');
    const { status, stdout } = await first.ended;
    expect(status).toBe(143);
    const { stdout: after } = await monitor(`symbols ${echo}`, 'halt', 'dis exit 1').ended;
    for (const text of [stdout, after]) expect(text).toMatch(/^exit:\n.* rd %psr, %g1$/m);
  });

  test('a fault is injected at once', async () => {
    const { target } = await serveBoard();
    const commands = [`load ${elf}`, 'inject reg=g5 bits=3', 'info faults'];
    const result = await runCli(['monitor', '--target', target, ...each(...commands)]);
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining('"reg=g5 bits=3 at=0c" struck') });
  });

  test('flash programs it, but not without a yes', async () => {
    const prom = { banks: 1, bankSize: '2 MiB', width: 16, flash: { part: 'AM29LV160DB' } };
    const sram = { banks: 1, bankSize: '2 MiB' };
    const file = temporaryFile('board.json', JSON.stringify({ chip: 'bm3803', clock: '100 MHz', prom, sram }));
    const { target } = await serveBoard('--board', file);
    const flash = `flash ${temporaryFile('boot.bin', 'SPARC V8')} 0x100`;
    const monitor = (...commands) => runCli(['monitor', '--board', file, '--target', target, ...each(...commands)]);
    expect(await monitor(flash)).toMatchObject({ status: 125, stderr: expect.stringContaining('add --yes') });
    expect(await monitor(`${flash} --yes`, 'mem 0x100 8')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('SPARC V8'),
    });
  });
});
