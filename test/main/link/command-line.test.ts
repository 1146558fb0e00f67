/** The built command line against a simulated board. */
import { expect, test } from 'vitest';
import { runCli, startCli } from '../../support/cli';
import { buildMain } from '../../support/console-program';
import { buildAssembly, temporaryFile } from '../../support/toolchain';
import { powerOn, spoilableCable } from './bench';

const BOARD_FILE = temporaryFile(
  'small.json',
  JSON.stringify({
    chip: 'bm3803',
    clock: '100 MHz',
    prom: { banks: 1, bankSize: '128 KiB', width: 32, readWaitStates: 0, writeWaitStates: 0 },
    sram: { banks: 2, bankSize: '512 KiB', width: 32, readWaitStates: 0, writeWaitStates: 0 },
  }),
);

async function served() {
  const { server, machine, console } = await powerOn();
  const { address } = await spoilableCable(server);
  return { machine, console, options: ['--target', address, '--board', BOARD_FILE] };
}

test("run prints a board's console and exits with its program's status", async () => {
  const { options, console } = await served();
  const elf = buildMain('put_text("hello\\n"); while (!(REG(UART1 + UART_STATUS) & 2)) {} return 7;');
  expect(await runCli(['run', elf, ...options, '--console', console])).toMatchObject({ status: 7, stdout: 'hello\n' });
});

test.each(['SIGINT', 'SIGTERM'] as const)('%s during a run leaves no breakpoint in memory', async (signal) => {
  const { options, machine } = await served();
  const elf = buildAssembly('.global _start; _start: ba,a .; never: nop');
  const { child, ended } = startCli('run', elf, ...options, '--inject', 'reg=l0 bits=0 at=never');
  await expect.poll(() => machine.peekWord(0x40000004)).toBe(0x91d02001);
  child.kill(signal);
  await ended;
  expect(machine.peekWord(0x40000004)).toBe(0x01000000);
});
