/** The `starboard` command. Each command's code loads only when it is chosen, to keep start-up short. */
import { Command, CommanderError, Option } from 'commander';
import { description, version } from '../../package.json';
import { messageOf } from '../shared/refusal';
import { addBoardCommands } from './board-commands';
import type { BuildCommandOptions } from './build';
import { addCampaignCommands } from './campaign-commands';
import { addDebugCommands } from './debug-commands';
import { EXIT_STATUS } from './exit-status';
import type { IdeOptions } from './ide';
import type { NewOptions } from './new';
import { collect, collectPorts, collectSites, parseAddress, parseGpioPort } from './option-values';
import { parseSeconds, parseSeed, parseUpsetRate } from './option-values';
import type { RunOptions } from './run';
import { say } from './say';

const program = new Command('starboard')
  .description(description)
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (message) => say(message.replace(/^error: /, '')) });

program
  .command('ide', { isDefault: true })
  .description('open the IDE')
  .argument('[dir]', "a project's folder (default: your copy of the example)")
  .option('--browser', 'serve the IDE on loopback and print its address')
  .option('--port <number>', 'the port to serve on (default: any free one)')
  .action(async (dir: string | undefined, options: IdeOptions) => (await import('./ide')).ide(dir, options));

program
  .command('new')
  .description('make a project')
  .argument('<dir>', 'a new or empty folder')
  .option('--template <name>', 'what to start from (default: hello)')
  .action(async (dir: string, options: NewOptions) => (await import('./new')).newProject(dir, options));

program
  .command('build')
  .description('build a project')
  .argument('[dir]', "the project's folder", '.')
  .option('--trust', "also let the IDE and `run` use the project's own command, compiler and flags from now on")
  .action(async (dir: string, options: BuildCommandOptions) => (await import('./build')).build(dir, options));

program
  .command('run')
  .description('run a program on the simulator or on a board')
  .argument('<image>', 'an ELF, S-record, Intel HEX or raw binary file, or a project folder')
  .option('--board <name|file>', "a built-in board or a board file (default: the project's, or bm3803)")
  .addOption(new Option('--engine <engine>', 'how code is executed').choices(['jit', 'interpreter']).default('jit'))
  .option('--target <target>', 'sim, or the debug link of a board: serial:PORT[@BAUD] or tcp:HOST:PORT', 'sim')
  .option(
    '--console <uart|port>',
    "uart1, uart2 or uart3 (default: the first that transmits), or a board's serial:PORT",
  )
  .option('--max-time <time>', 'stop after this much simulated time, such as 2s or 500ms', parseSeconds)
  .option('--real-time', 'never run ahead of the wall clock')
  .option('--report <file>', "write the run's outcome and counts as JSON")
  .option('--event-log <file>', 'write each warning, reset, upset and fate as a line of JSON')
  .option('--cold', 'start from reset values and garbage, not as a debug monitor would leave the board')
  .option('--seed <number>', 'the seed of the garbage and of random upsets', parseSeed, 1)
  .option('--inject <fault>', 'flip bits, as in "mem=table+8 bits=3,17 at=5ms"; may be repeated', collect)
  .option('--inject-file <file>', 'inject the fault on each line of a file; may be repeated', collect)
  .option('--upset-rate <rate>', 'upset each stored bit at random this often, such as 1e-6/day', parseUpsetRate)
  .option(
    '--upset-sites <sites>',
    'where, such as mem=table,reg,dcache (default: RAM, registers, caches)',
    collectSites,
  )
  .option('--uart1 <port>', 'stdio, from:FILE, to:FILE, tcp:PORT or serial:PORT[@BAUD]; may be repeated', collectPorts)
  .option('--uart2 <port>', 'likewise', collectPorts)
  .option('--uart3 <port>', 'likewise', collectPorts)
  .option('--gpio <port>', 'take lines such as "5ms 3=1" from stdio, from:FILE, tcp:PORT or serial:PORT', parseGpioPort)
  .option('--address <address>', 'where a raw binary is loaded and starts, such as 0x40000000', parseAddress)
  .action(async (image: string, options: RunOptions) => {
    process.exitCode = await (await import('./run')).run(image, options);
  });

addDebugCommands(program);
addBoardCommands(program);
addCampaignCommands(program);

// With standard error gone there is nobody left to tell.
process.stderr.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  const alreadySaid = error instanceof CommanderError;
  if (!alreadySaid) say(messageOf(error));
  process.exitCode = alreadySaid && error.exitCode === 0 ? 0 : EXIT_STATUS.refused;
}
