import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI, runCli, startCli, startProcess } from '../support/cli';
import { buildMain } from '../support/console-program';
import { temporaryFile, temporaryPath } from '../support/toolchain';

const hello = buildMain('put_text("booted\\n"); return 7;');

function boardFile(prom: object) {
  const flash = { part: 'AM29LV160DB', file: 'flash.bin' };
  const sram = { banks: 2, bankSize: '1 MiB', edac: true };
  return temporaryFile('board.json', JSON.stringify({ clock: '20 MHz', sram, prom: { banks: 1, flash, ...prom } }));
}
const narrowBoard = () => boardFile({ width: 8, bankSize: '2 MiB', edac: true });

async function serving(...parameters: string[]) {
  const server = startCli('serve', ...parameters);
  let said = '';
  server.child.stderr.on('data', (text) => (said += text));
  await expect.poll(() => said).toMatch(/debug link is on \S+\n/);
  return { ...server, address: /debug link is on (\S+)/.exec(said)![1] };
}

async function ptyPair() {
  const ends = [temporaryPath('board'), temporaryPath('host')];
  const socat = startProcess(
    'socat',
    ends.map((end) => `pty,raw,echo=0,link=${end}`),
  );
  await expect.poll(() => ends.every(existsSync)).toBe(true);
  return { ends, socat };
}

describe('starboard prom', () => {
  it.each([
    ['boot.srec', 'bm3803', []],
    ['boot.hex', 'leon2', []],
    ['boot.bin', narrowBoard(), ['--address', '0']],
  ])('writes %s, which boots from cold with no warning', async (name, board, address) => {
    const output = temporaryPath(name);
    expect(await runCli(['prom', hello, '-o', output, '--board', board])).toMatchObject({ status: 0, stdout: '' });
    const booted = await runCli(['run', output, '--cold', '--board', board, ...address]);
    expect(booted).toEqual({ status: 7, stdout: 'booted\n', stderr: '' });
  });

  it('puts the check bits of 32-bit PROM beside the image, and calls them unverified', async () => {
    const output = temporaryPath('boot.bin');
    const { stderr } = await runCli([
      'prom',
      hello,
      '-o',
      output,
      '--board',
      boardFile({ bankSize: '4 MiB', edac: true }),
    ]);
    expect(stderr).toMatch(/boot\.check\.bin are unverified/);
    expect(4 * readFileSync(join(dirname(output), 'boot.check.bin')).length).toBe(readFileSync(output).length);
  });

  it('does not write over its input', async () => {
    expect(await runCli(['prom', hello, '-o', hello])).toMatchObject({
      status: 125,
      stderr: expect.stringContaining('is an input'),
    });
  });
});

describe('starboard flash', () => {
  async function bootImage(board: string) {
    const image = temporaryPath('boot.srec');
    await runCli(['prom', hello, '-o', image, '--board', board]);
    return image;
  }

  it('programs a served board over a serial port, which then boots from its saved flash', async () => {
    const board = narrowBoard();
    const [image, { ends }] = await Promise.all([bootImage(board), ptyPair()]);
    const server = await serving('--board', board, '--cold', '--dsu', `serial:${ends[0]}`);
    const flashed = await runCli(['flash', image, '--board', board, '--target', `serial:${ends[1]}`, '--yes']);
    expect(flashed).toMatchObject({ status: 0, stderr: expect.stringContaining('is in flash and verified') });
    server.child.kill('SIGKILL');
    expect((await server.ended).stderr).not.toContain('warning');

    const again = await serving('--board', board, '--cold', '--boot', '--dsu', 'tcp:0');
    await again.printed('booted\n');
    again.child.kill('SIGTERM');
    expect(await again.ended).toMatchObject({
      status: 143,
      stdout: 'booted\n',
      stderr: expect.not.stringContaining('warning'),
    });
  });

  it('asks on a terminal, and refuses without one', async () => {
    const board = boardFile({ bankSize: '4 MiB' });
    const [image, { address }] = await Promise.all([bootImage(board), serving('--board', board, '--dsu', 'tcp:0')]);
    const command = ['flash', image, '--board', board, '--target', address];
    expect(await runCli(command, 'y\n')).toMatchObject({ status: 125, stderr: expect.stringContaining('give --yes') });
    const answer = async (reply: string) => {
      const line = [process.execPath, CLI, ...command].map((word) => `'${word}'`).join(' ');
      const { child, printed, ended } = startProcess('script', ['-qec', line, '/dev/null']);
      await printed('[y/N]');
      child.stdin.write(reply);
      return [(await ended).status, existsSync(join(dirname(board), 'flash.bin'))];
    };
    expect(await answer('\n')).toEqual([125, false]);
    expect(await answer('y\n')).toEqual([0, true]);
  });
});

describe('starboard serve', () => {
  it('gives the console the standard streams', async () => {
    const echo = buildMain('put_text("> "); for (;;) send(UART1, receive(UART1) + 1);');
    const server = await serving(echo, '--dsu', 'tcp:0');
    server.child.stdin.end('HAL');
    expect(await server.printed('IBM')).toBe('> IBM');
  });

  it.each([
    [['--dsu', 'com1'], 'is not serial:PORT'],
    [['--dsu', `serial:${temporaryPath('absent')}`], 'cannot open serial port'],
    [['--dsu', 'tcp:0', '--boot', hello], 'takes no image'],
  ])('refuses bad input in one line (%#)', async (parameters, cause) => {
    const { status, stderr } = await runCli(['serve', ...parameters]);
    expect([status, stderr.split('\n')]).toEqual([125, [expect.stringContaining(cause), '']]);
  });
});
