/** The commands around a board's debug link and its boot PROM. */
import { Option, type Command } from 'commander';
import type { FlashCommandOptions } from './flash';
import { collectPorts, parseAddress, parseSeed, parseUart } from './option-values';
import type { PromOptions } from './prom';
import type { ServeOptions } from './serve';

const BOARD_HELP = "a built-in board or a board file (default: the project's, or bm3803)";

export function addBoardCommands(program: Command): void {
  program
    .command('serve')
    .description('put a simulated board behind a debug link')
    .argument('[image]', 'a program or a project folder to run (default: none, and the board is halted)')
    .requiredOption('--dsu <port>', 'serial:PORT[@BAUD], or tcp:[HOST:]PORT, which is on loopback without a host')
    .option('--board <name|file>', BOARD_HELP)
    .option('--halt', "wait at the image's entry")
    .addOption(new Option('--boot', 'with no image, start what the flash holds').conflicts('halt'))
    .option('--cold', 'fill RAM, registers and caches with garbage, as at power-on')
    .option('--seed <number>', 'the seed of the garbage', parseSeed, 1)
    .addOption(new Option('--engine <engine>', 'how code is executed').choices(['jit', 'interpreter']).default('jit'))
    .option('--real-time', 'never run ahead of the wall clock, so that the link is as slow as a real one')
    .option('--console <uart>', 'uart1, uart2 or uart3 (default: the first that transmits)', parseUart)
    .option(
      '--uart1 <port>',
      'stdio, from:FILE, to:FILE, tcp:PORT or serial:PORT[@BAUD]; may be repeated',
      collectPorts,
    )
    .option('--uart2 <port>', 'likewise', collectPorts)
    .option('--uart3 <port>', 'likewise', collectPorts)
    .option('--address <address>', 'where a raw binary is loaded and starts, such as 0x40000000', parseAddress)
    .action(async (image: string | undefined, options: ServeOptions) => {
      process.exitCode = await (await import('./serve')).serve(image, options);
    });

  program
    .command('prom')
    .description('make a boot image from a program that runs in RAM')
    .argument('<image>', 'an ELF, S-record, Intel HEX or raw binary file, or a project folder')
    .requiredOption('-o, --output <file>', 'the boot image: .srec, .hex or .bin')
    .option('--board <name|file>', BOARD_HELP)
    .option('--address <address>', 'where a raw binary is loaded and starts, such as 0x40000000', parseAddress)
    .action(async (image: string, options: PromOptions) => (await import('./prom')).prom(image, options));

  program
    .command('flash')
    .description("write an image to a board's flash through its debug link")
    .argument('<image>', 'a file with addresses in PROM, such as starboard prom makes')
    .requiredOption('--target <link>', 'serial:PORT[@BAUD] or tcp:HOST:PORT')
    .option('--board <name|file>', 'a built-in board or a board file (default: bm3803)')
    .option('--address <address>', 'where a raw binary goes, such as 0', parseAddress)
    .option('-y, --yes', 'erase without asking')
    .action(async (image: string, options: FlashCommandOptions) => {
      process.exitCode = await (await import('./flash')).flash(image, options);
    });
}
