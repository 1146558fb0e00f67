import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { runCli, startCli } from '../support/cli';
import { buildMain } from '../support/console-program';
import { buildAssembly, buildC, temporaryFile, temporaryPath } from '../support/toolchain';

const MEMORY = { banks: 1, bankSize: '1 MiB' };
const boardFile = (settings) =>
  temporaryFile('obc.json', JSON.stringify({ clock: '100 MHz', prom: MEMORY, sram: MEMORY, ...settings }));
const program = (text) => buildAssembly(`.global _start\n_start: ${text}`);
const EXIT = 'mov 1, %g1; ta 0';

async function run(...parameters) {
  const [report, log] = [temporaryPath('report.json'), temporaryPath('events.jsonl')];
  const result = await runCli(['run', ...parameters, '--report', report, '--event-log', log]);
  const lines = readFileSync(log, 'utf8').trimEnd().split('\n');
  return { ...result, report: JSON.parse(readFileSync(report, 'utf8')), log: lines.map((line) => JSON.parse(line)) };
}

let reader;
beforeAll(() => {
  reader = buildC(`#include "board.h"
    volatile u32 table[1024] = { 0, 0, 40 };
    __attribute__((noinline)) int control_loop(void) { return table[2]; }
    int main(void) { for (int i = 0; i < 100000; i++) table[3 + i % 512]++; return control_loop(); }`);
});

describe('--inject', () => {
  it('tells each fate on standard error, in the report and in the log', async () => {
    const faults = [
      'mem=table+4 bits=0 at=1ms',
      'mem=table+8 bits=1 at=control_loop',
      'dcache=table bits=0 at=main',
      'reg=l0 bits=0 at=main#2',
    ];
    const { status, stderr, report, log } = await run(reader, ...faults.flatMap((fault) => ['--inject', fault]));
    expect(status).toBe(42);
    const place = { symbol: expect.stringMatching(/^control_loop\+/), line: expect.stringMatching(/program.c:3$/) };
    expect(report.faults).toMatchObject([
      { fault: faults[0], fate: 'latent' },
      { fault: faults[1], fate: 'consumed', struck: { symbol: 'control_loop' }, ...place },
      { fault: faults[2], fate: 'missed' },
      { fault: faults[3], fate: 'pending' },
    ]);
    expect(report.faults[1].cycle).toBeGreaterThan(report.faults[1].struck.cycle);
    expect(report.fates).toMatchObject({ latent: 1, consumed: 1, missed: 1, pending: 1, corrected: 0 });
    expect(log.map(({ kind, id = '' }) => kind + id).join(' ')).toBe(
      'start fate3 upset1 upset2 fate2 fate1 fate4 stop',
    );
    expect(stderr.trimEnd().split('\n')).toEqual([
      expect.stringMatching(/at=1ms": still latent; it struck at 0x\w+ in main/),
      expect.stringMatching(/at=control_loop": consumed at 0x\w+ in control_loop\+\w+ \(.*program.c:3\), cycle \d+$/),
      expect.stringMatching(/missed at .*was not in the data cache$/),
      expect.stringMatching(/never struck: its trigger came 1 of 2 times$/),
    ]);
  });

  it('is corrected and counted on a board with EDAC', async () => {
    const board = boardFile({ sram: { ...MEMORY, edac: true } });
    const { status, report } = await run(reader, '--board', board, '--inject', 'mem=table+8 bits=1 at=control_loop');
    expect([status, report]).toMatchObject([40, { faults: [{ fate: 'corrected' }], errors: { memoryCorrected: 1 } }]);
  });
});

it('replays random upsets from their text', async () => {
  const stream = ['--upset-rate', '40000/day', '--upset-sites', 'mem=table,dcache'];
  const first = await run(reader, ...stream, '--seed', '4');
  const faults = first.report.faults.toSorted((a, b) => a.id - b.id);
  expect(faults.length).toBeGreaterThan(100);
  expect(first.stderr).toMatch(new RegExp(`^starboard: ${faults.length} faults: \\d+ corrected, .*latent\\n$`));

  const file = temporaryFile('faults.txt', `# seed 4\n${faults.map(({ fault }) => fault).join('\n')}\n`);
  const replay = await run(reader, '--inject-file', file, '--seed', '4');
  expect(replay.report).toEqual({ ...first.report, faults: faults.map((fault) => ({ ...fault, random: false })) });
  expect((await run(reader, ...stream, '--seed', '5')).report.faults[0]).not.toEqual(first.report.faults[0]);
});

it.each([
  [['--inject', 'mem=tabel bits=0 at=0c'], /fault "mem=tabel bits=0 at=0c": .*the nearest is table/],
  [['--board', 'leon2', '--inject', 'reg=l0 bits=33 at=0c'], /has no register-file EDAC/],
  [['--upset-rate', '1e-6'], /such as 1e-6\/day/],
  [['--upset-rate', '1/s'], /the rate is per bit/],
  [['--upset-rate', '1e-6/day', '--upset-sites', 'mem,dcash'], /the nearest is dcache/],
  [['--upset-sites', 'mem'], /needs --upset-rate/],
  [['--seed', '1.5'], /whole number/],
])('refuses %j before the run', async (options, message) => {
  const report = temporaryPath('report.json');
  const { status, stderr } = await runCli(['run', reader, ...options, '--report', report]);
  expect([status, stderr, existsSync(report)]).toEqual([125, expect.stringMatching(/^starboard: .*\n$/), false]);
  expect(stderr).toMatch(message);
});

it('shows a warning with its PC, symbol and line', async () => {
  const { stderr, report, log } = await run(
    program(`sethi %hi(0x80000000), %l0\nslip: ld [%l0 + 0x3f0], %o0\n${EXIT}`),
  );
  expect(stderr).toMatch(/^starboard: warning at 0x40000004 in slip \(.*program.S:3\), cycle \d+: no register .*\n$/);
  const warning = { warning: 'unassigned', pc: 0x4000_0004, symbol: 'slip' };
  expect([report.warnings, log[1]]).toMatchObject([[warning], { kind: 'warning', ...warning }]);
});

it('shows the first watchdog resets, and logs them all', async () => {
  const arm =
    'sethi %hi(0x80000000), %l0; st %g0, [%l0 + 0x64]; st %g0, [%l0 + 0x60]; set 4000, %l1; st %l1, [%l0 + 0x4c]';
  const image = buildAssembly(`.global _start\n_start: ${arm}; mov 0x10, %l1; st %l1, [%l0 + 0x48]\nspin: ba,a spin`, {
    flags: ['-Wl,-Ttext=0'],
  });
  const { stderr, report, log } = await run(image, '--board', boardFile({ watchdogResets: true }), '--max-time', '2ms');
  const resets = log.filter(({ kind }) => kind === 'watchdog-reset');
  expect(resets.length).toBeGreaterThan(10);
  expect(report.watchdogResets).toMatchObject({ count: resets.length, first: Array(10).fill({ symbol: 'spin' }) });
  expect(stderr.match(/the watchdog reset the board at 0x\w+ in spin \(.*program.S:3\)/g)).toHaveLength(10);
  expect(stderr).toContain(`${resets.length} watchdog resets in all`);
});

it('starts cold from the garbage of its seed', async () => {
  const image = program(`set 0x40001000, %l0\nload: ld [%l0], %o0\n${EXIT}`);
  const cold = (seed) => run(image, '--cold', '--seed', seed);
  const [warm, first, again, other] = [await run(image), await cold('1'), await cold('1'), await cold('2')];
  expect([warm.status, warm.stderr]).toEqual([0, '']);
  expect(first.report.warnings).toContainEqual(expect.objectContaining({ warning: 'unwashed', symbol: 'load' }));
  expect(again.report).toEqual(first.report);
  expect(other.report.exitCode).not.toBe(first.report.exitCode);
});

describe('flash', () => {
  const PROGRAM_NEXT_WORD = `
    volatile u32 *volatile flash = 0;
    int used = 0;
    while (flash[used] != ~0u) used++;
    REG(0) |= 1 << 11;
    flash[0x555] = 0x00aa00aa; flash[0x2aa] = 0x00550055; flash[0x555] = 0x00a000a0; flash[used] = 0x12345678;
    for (volatile int wait = 0; wait < 10000; wait++) {}
    put_char('0' + used);`;
  const flashBoard = () =>
    boardFile({ prom: { banks: 1, bankSize: '4 MiB', flash: { part: 'AM29LV160DB', file: 'flash.bin' } } });

  it('keeps what one run programmed for the next', async () => {
    const [board, image] = [flashBoard(), buildMain(PROGRAM_NEXT_WORD)];
    for (const stdout of ['0', '1']) expect(await run(image, '--board', board)).toMatchObject({ status: 0, stdout });
  });

  it('is saved when the run is interrupted', async () => {
    const board = flashBoard();
    const { child, printed, ended } = startCli('run', buildMain(`${PROGRAM_NEXT_WORD} for (;;) {}`), '--board', board);
    await printed('0');
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 130 });
    expect(readFileSync(join(dirname(board), 'flash.bin')).toString('hex', 0, 8)).toBe('12345678ffffffff');
  });
});
