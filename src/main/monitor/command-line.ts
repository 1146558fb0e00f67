/** Takes a typed line apart. */
import { Refusal } from '../../shared/refusal';
import { suggest } from '../faults/nearest';
import type { Command } from './command';

/** A backslash escapes nothing, since Windows paths are full of them. */
const WORD = /"([^"]*)"|'([^']*)'|(\S+)/g;

export function splitCommand(line: string): [name: string, rest: string] {
  const [, name, rest] = /^(\S*)\s*(.*)$/s.exec(line.trim())!;
  return [name, rest];
}

export const isCalled = (command: Command, name: string): boolean =>
  command.name === name || (command.aliases?.includes(name) ?? false);

export function findCommand(name: string, commands: readonly Command[]): Command {
  const command = commands.find((each) => isCalled(each, name));
  if (command) return command;
  const names = commands.map((each) => each.name);
  throw new Refusal(`there is no command "${name}"${suggest(name, names)}`);
}

export const usageOf = ({ name, usage }: Command): string => `${name} ${usage}`.trim();

export function wordsFor(command: Command, text: string): string[] {
  const words = command.isVerbatim ? [text].filter(Boolean) : splitWords(text);
  const [fewest, most] = command.words;
  if (words.length < fewest || words.length > most) throw new Refusal(`usage: ${usageOf(command)}`);
  return words;
}

function splitWords(text: string): string[] {
  return [...text.matchAll(WORD)].map(([, double, single, bare]) => {
    if (/^["']/.test(bare ?? '')) throw new Refusal(`the quote in ${bare} is not closed`);
    return double ?? single ?? bare;
  });
}
