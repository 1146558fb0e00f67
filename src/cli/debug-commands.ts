/** The commands that debug a program without the IDE. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { BYTES, parseQuantity } from '../shared/quantity';
import type { GdbOptions } from './gdb';
import type { MonitorOptions } from './monitor';
import { collect } from './option-values';

const LAST_PORT = 65_535;

export function addDebugCommands(program: Command): void {
  const gdb = program
    .command('gdb')
    .description('wait for GDB, halted at the entry of a program')
    .argument('<image>', 'an ELF, S-record or Intel HEX file, or a project folder')
    .requiredOption('--port <number>', 'the TCP port to listen on; 0 is any free one', parseTcpPort)
    .option('--listen <address>', 'the address to listen on (default: loopback); whoever connects controls the target')
    .option('--keyboard', "pass this terminal's keys to the program's console");
  addTargetOptions(gdb).action(async (image: string, options: GdbOptions) => {
    process.exitCode = await (await import('./gdb')).gdb(image, options);
  });

  const monitor = program
    .command('monitor')
    .description('debug at a console, with commands such as load, run, break, reg and mem')
    .option('-e, --execute <command>', 'run this command, and then leave; may be repeated', collect)
    .option('-i, --interactive', 'after those commands, read more from standard input');
  addTargetOptions(monitor).action(async (options: MonitorOptions) => {
    process.exitCode = await (await import('./monitor')).monitor(options);
  });
}

function addTargetOptions(command: Command): Command {
  return command
    .option('--target <target>', 'sim, serial:PORT[@BAUD] or tcp:HOST:PORT (default: sim)')
    .option('--board <name|file>', 'a built-in board or a board file (default: bm3803)')
    .addOption(new Option('--engine <engine>', 'how code is executed').choices(['jit', 'interpreter']).default('jit'))
    .option('--history <size>', "the simulator's memory for going backwards; 0 for none (default: 128 MiB)", parseSize)
    .option(
      '--console <uart|port>',
      "uart1, uart2 or uart3 (default: the first that transmits); a board's serial:PORT[@BAUD] or tcp:HOST:PORT",
    );
}

function parseSize(text: string): number {
  const bytes = parseQuantity(text, BYTES);
  if (bytes === undefined || bytes < 0) throw new InvalidArgumentError('Give a size such as 256MiB.');
  return bytes;
}

function parseTcpPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LAST_PORT) return Number(text);
  throw new InvalidArgumentError(`Give a number from 0 to ${LAST_PORT}.`);
}
