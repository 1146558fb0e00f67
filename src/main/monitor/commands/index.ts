import type { Command } from '../command';
import { BREAKPOINT_COMMANDS } from './breakpoints';
import { CONSOLE_COMMANDS } from './console';
import { FLASH } from './flash';
import { INFO } from './info';
import { INJECT } from './inject';
import { MEMORY_COMMANDS } from './memory';
import { PROGRAM_COMMANDS } from './program';
import { REG } from './registers';
import { RUN_COMMANDS } from './running';
import { SOURCE_COMMANDS } from './source';

/** In the order of `help`. */
export const COMMANDS: readonly Command[] = [
  ...PROGRAM_COMMANDS,
  ...RUN_COMMANDS,
  ...BREAKPOINT_COMMANDS,
  REG,
  ...MEMORY_COMMANDS,
  ...SOURCE_COMMANDS,
  INFO,
  INJECT,
  FLASH,
  ...CONSOLE_COMMANDS,
];
