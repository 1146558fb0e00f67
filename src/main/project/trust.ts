/** Trust is recorded outside the project, so that a project cannot bring its own. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { accessFile } from '../files/file-errors';
import { userDataFolder } from '../locations';
import type { Project } from './project';
import type { ProjectFolder } from './project-folder';

/** Flags count as commands: GCC's -wrapper, -B and -fplugin all run what they name. */
const SETTINGS_THAT_RUN_PROGRAMS = ['command', 'compiler', 'flags'] as const;

/** The settings that stand between this project and a build, as JSON; none once it is trusted. */
export function settingsAwaitingTrust({ folder, settings }: Project): string[] {
  if (existsSync(recordOf(folder))) return [];
  return SETTINGS_THAT_RUN_PROGRAMS.filter((key) => settings[key]?.length).map(
    (key) => `"${key}": ${JSON.stringify(settings[key])}`,
  );
}

export function trust(folder: ProjectFolder): void {
  const record = recordOf(folder);
  accessFile('write', record, () => {
    mkdirSync(dirname(record), { recursive: true });
    writeFileSync(record, `${folder.root}\n`);
  });
}

/** A file for each project, so that two windows never race to rewrite one list. */
function recordOf({ root }: ProjectFolder): string {
  return join(userDataFolder(), 'trusted', createHash('sha256').update(root).digest('hex'));
}
