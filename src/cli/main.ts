/** The `starboard` command. Each command's code loads only when it is chosen, to keep start-up short. */
import { Command, CommanderError } from 'commander';
import { description, version } from '../../package.json';
import { messageOf } from '../shared/refusal';
import { EXIT_STATUS } from './exit-status';
import { say } from './say';

const program = new Command('starboard')
  .description(description)
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (message) => say(message.replace(/^error: /, '')) });

// With standard error gone there is nobody left to tell.
process.stderr.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  const alreadySaid = error instanceof CommanderError;
  if (!alreadySaid) say(messageOf(error));
  process.exitCode = alreadySaid && error.exitCode === 0 ? 0 : EXIT_STATUS.refused;
}
