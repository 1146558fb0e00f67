import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { ProjectSummary } from '../../shared/project';
import { PROJECT_FILE } from '../../shared/project-file';
import { Refusal } from '../../shared/refusal';
import { readProject } from './project';
import type { ProjectFolder } from './project-folder';

const FIRST_FILES = ['src/main.c', 'main.c', PROJECT_FILE];

export function summarize(folder: ProjectFolder): ProjectSummary {
  const { root } = folder;
  const mainFile = FIRST_FILES.find((path) => existsSync(join(root, path)));
  return { name: basename(root), folder: root, mainFile, hasImage: hasImage(folder) };
}

function hasImage(folder: ProjectFolder): boolean {
  try {
    return existsSync(readProject(folder).imagePath);
  } catch (error) {
    // A project with a broken starboard.json still opens, so that it can be mended; Build names the mistake.
    if (error instanceof Refusal) return false;
    throw error;
  }
}
