import type { Command } from 'commander';

export function addDebugCommands(program: Command): void {
  void program;
}
