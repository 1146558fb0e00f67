import { spawn } from 'node:child_process';
import { basename } from 'node:path';
import { Refusal } from '../../shared/refusal';

export interface ToolContext {
  readonly folder: string;
  readonly signal?: AbortSignal;
  readonly onOutput: (text: string) => void;
}

/** Runs a program without a shell, so no name is ever read as a command. Refuses unless it succeeds. */
export function runTool([program, ...parameters]: readonly string[], context: ToolContext): Promise<void> {
  const { folder, signal, onOutput } = context;
  return new Promise((resolve, reject) => {
    const child = spawn(program, parameters, {
      cwd: folder,
      // Problems are recognised by the English words "error" and "warning".
      env: { ...process.env, PWD: folder, LANGUAGE: 'C' },
      stdio: ['ignore', 'pipe', 'pipe'],
      windowsHide: true,
      signal,
    });
    for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', onOutput);
    child.on('error', (error: NodeJS.ErrnoException) => {
      reject(new Refusal(`cannot run ${program}: ${error.code === 'ENOENT' ? 'no such program' : error.message}`));
    });
    child.on('close', (status, killedBy) => {
      if (status === 0) resolve();
      else reject(new Refusal(`${basename(program)} ended with ${killedBy ?? `status ${status}`}`));
    });
  });
}
