/** Compiles a project's sources, several at a time, and links them. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname } from 'node:path';
import { accessFile } from '../files/file-errors';
import type { Project } from '../project/project';
import { LINK_FLAGS, TARGET_FLAGS } from './compiler';
import type { ToolContext } from './run-tool';
import { asArgument, findSources } from './sources';
import { runStep, type Step } from './step';

const OBJECTS_FOLDER = 'build/objects';
const NAME_HASH_LENGTH = 8;

export async function buildSources(project: Project, compiler: string, context: ToolContext): Promise<void> {
  const { folder, settings, imagePath } = project;
  const sources = findSources(folder.root, settings.sources ?? []);
  for (const path of [folder.resolve(OBJECTS_FOLDER), dirname(imagePath)]) {
    accessFile('write', path, () => mkdirSync(path, { recursive: true }));
  }
  const compileSteps = sources.map((source) => compileStep(project, compiler, source));
  await runAll(compileSteps, context);
  await runStep(linkStep(project, compiler, compileSteps), context);
}

function compileStep(project: Project, compiler: string, source: string): Step {
  const { folder, settings } = project;
  // The hash keeps apart files of one name in different folders.
  const name = `${basename(source)}-${createHash('sha256').update(source).digest('hex').slice(0, NAME_HASH_LENGTH)}`;
  const [object, dependencies] = [workFile(project, `${name}.o`), workFile(project, `${name}.d`)];
  return {
    title: `Compiling ${source}`,
    command: [
      compiler,
      ...TARGET_FLAGS,
      ...[`-O${settings.optimize}`, '-g', '-Wall'],
      // The image then names its sources from the project, and is the same wherever it is built.
      `-ffile-prefix-map=${folder.root}=.`,
      ...settings.includes.map((path) => `-I${asArgument(path)}`),
      ...settings.defines.map((macro) => `-D${macro}`),
      ...settings.flags,
      ...['-MMD', '-MF', dependencies, '-c', asArgument(source), '-o', object],
    ],
    product: object,
    record: workFile(project, `${name}.json`),
    finish: () => [compiler, source, ...readDependencies(folder.resolve(dependencies))],
  };
}

function linkStep(project: Project, compiler: string, compileSteps: readonly Step[]): Step {
  const { folder, settings, imagePath } = project;
  const objects = compileSteps.map(({ product }) => product);
  const script = asArgument(settings.linkerScript ?? '');
  // A linker that fails deletes its output, which must not be the last good image.
  const linked = workFile(project, 'linked.elf');
  return {
    title: `Linking ${settings.image}`,
    command: [compiler, ...TARGET_FLAGS, ...LINK_FLAGS, '-T', script, ...objects, ...settings.flags, '-o', linked],
    product: imagePath,
    record: workFile(project, 'linked.json'),
    // Flags may name libraries, whose changes we would not see.
    always: settings.flags.length > 0,
    finish() {
      accessFile('write', settings.image, () => renameSync(folder.resolve(linked), imagePath));
      return [script, ...objects];
    },
  };
}

/** Every step runs even when one fails, so that one build shows the errors of all files. */
async function runAll(steps: readonly Step[], context: ToolContext): Promise<void> {
  const queue = steps.values();
  const failures: unknown[] = [];
  const work = async (): Promise<void> => {
    for (const step of queue) {
      if (!context.signal?.aborted) await runStep(step, context).catch((error: unknown) => failures.push(error));
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  context.signal?.throwIfAborted();
  if (failures.length > 0) throw failures[0];
}

/** A path from the project's folder, checked not to be a link that leads out of it. */
function workFile({ folder }: Project, name: string): string {
  const path = `${OBJECTS_FOLDER}/${name}`;
  folder.resolve(path);
  return path;
}

/** Reads the make rule that -MMD wrote. Plain assembly is not preprocessed and has none. */
function readDependencies(path: string): string[] {
  if (!existsSync(path)) return [];
  const rule = readFileSync(path, 'utf8').replace(/\\\r?\n/g, ' ');
  const [, ...prerequisites] = rule.match(/(?:\\ |[^ \t\r\n])+/g) ?? [];
  return prerequisites.map((word) => word.replace(/\\([ #])/g, '$1').replaceAll('$$', '$'));
}
