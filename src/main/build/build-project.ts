import { existsSync } from 'node:fs';
import type { BuildResult } from '../../shared/build';
import { Refusal } from '../../shared/refusal';
import type { Project } from '../project/project';
import { settingsAwaitingTrust } from '../project/trust';
import { buildSources } from './build-sources';
import { findCompiler, missingCompilerMessage } from './compiler';
import { parseProblems } from './problems';
import { runTool, type ToolContext } from './run-tool';

export interface BuildOptions {
  readonly onOutput: (text: string) => void;
  readonly signal?: AbortSignal;
  /** The user asked for this very build by name, as they would by typing `make`. */
  readonly trusted?: boolean;
}

export async function buildProject(project: Project, options: BuildOptions): Promise<BuildResult> {
  const { folder, settings, imagePath } = project;
  const hasImage = existsSync(imagePath);
  const awaitingTrust = options.trusted ? [] : settingsAwaitingTrust(project);
  if (awaitingTrust.length > 0) return { kind: 'untrusted', settings: awaitingTrust, hasImage };

  let output = '';
  const context: ToolContext = {
    folder: folder.root,
    signal: options.signal,
    onOutput(text) {
      output += text;
      options.onOutput(text);
    },
  };

  try {
    if (settings.command) {
      await runTool(settings.command, context);
    } else if (settings.sources) {
      const compiler = findCompiler(settings.compiler, folder.root);
      if (!compiler) return { kind: 'no-compiler', message: missingCompilerMessage(settings.compiler), hasImage };
      await buildSources(project, compiler, context);
    }
    if (!existsSync(imagePath)) throw new Refusal(`nothing made ${settings.image}; check "image" in starboard.json`);
    return { kind: 'built', image: settings.image, problems: parseProblems(output, folder) };
  } catch (error) {
    if (options.signal?.aborted) return { kind: 'cancelled' };
    if (!(error instanceof Refusal)) throw error;
    return { kind: 'failed', message: `the build failed: ${error.message}`, problems: parseProblems(output, folder) };
  }
}
