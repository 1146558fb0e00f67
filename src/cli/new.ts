import { createProject } from '../main/project/templates';
import { say } from './say';

export interface NewOptions {
  readonly template?: string;
}

export function newProject(path: string, { template }: NewOptions): void {
  createProject(path, template);
  say(`made a project in ${path}; give that folder to "starboard ide" or "starboard run"`);
}
