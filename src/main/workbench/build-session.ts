import type { BuildResult } from '../../shared/build';
import { Refusal } from '../../shared/refusal';
import { buildProject } from '../build/build-project';
import { parseProblems } from '../build/problems';
import { readProject } from '../project/project';
import type { ProjectFolder } from '../project/project-folder';

/** One build at a time, which can be cancelled. */
export class BuildSession {
  private running?: AbortController;

  constructor(private readonly onOutput: (text: string) => void) {}

  async build(folder: ProjectFolder): Promise<BuildResult> {
    if (this.running) throw new Refusal('a build is already running');
    this.running = new AbortController();
    try {
      return await buildProject(readProject(folder), { onOutput: this.onOutput, signal: this.running.signal });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // A mistake in starboard.json becomes a problem that jumps to its line, like the compiler's.
      const asDiagnostic = error.message.replace(/:\d+: /, '$&error: ');
      return { kind: 'failed', message: error.message, problems: parseProblems(asDiagnostic, folder) };
    } finally {
      this.running = undefined;
    }
  }

  cancel(): void {
    this.running?.abort();
  }
}
