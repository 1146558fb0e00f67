import { buildProject } from '../main/build/build-project';
import { readProject } from '../main/project/project';
import { ProjectFolder } from '../main/project/project-folder';
import { trust } from '../main/project/trust';
import { Refusal } from '../shared/refusal';
import { say } from './say';

export interface BuildCommandOptions {
  readonly trust?: boolean;
}

const BUILD_FAILED = 1;

export async function build(path: string, options: BuildCommandOptions): Promise<void> {
  const project = readProject(new ProjectFolder(path));
  if (options.trust) trust(project.folder);
  const result = await buildProject(project, { trusted: true, onOutput: (text) => process.stderr.write(text) });
  if (result.kind === 'no-compiler') throw new Refusal(result.message);
  if (result.kind === 'built') {
    say(`built ${project.imagePath}`);
    return;
  }
  if (result.kind === 'failed') say(result.message);
  process.exitCode = BUILD_FAILED;
}
