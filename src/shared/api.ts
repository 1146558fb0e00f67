/** Everything that the IDE's page and its back end may ask of each other. */

import type { BuildResult } from './build';
import type { FolderEntry, ProjectSummary, SaveResult, TextFile } from './project';
import type { DisassembledLine, Progress, Registers, TargetState } from './target';

export const UART_COUNT = 3;

/** Paths start at the project's folder and use forward slashes. */
export interface BackendApi {
  describeProject(): Promise<ProjectSummary>;
  trustProject(): Promise<void>;

  listFolder(path: string): Promise<FolderEntry[]>;
  readFile(path: string): Promise<TextFile>;
  /** Saves only if the file on disk is still at `revision`. */
  saveFile(path: string, text: string, revision: string): Promise<SaveResult>;

  build(): Promise<BuildResult>;
  cancelBuild(): Promise<void>;

  /** Puts the project's image on the target, paused at its entry. */
  load(): Promise<LoadedProgram>;
  resume(): Promise<void>;
  halt(): Promise<void>;
  step(): Promise<void>;
  reset(): Promise<void>;
  registers(): Promise<Registers>;
  progress(): Promise<Progress>;
  disassemble(address: number, count: number): Promise<DisassembledLine[]>;
  sendToUart(uart: number, bytes: Uint8Array): Promise<void>;
}

export interface PageApi {
  onBuildOutput(text: string): void;
  onTargetState(state: TargetState): void;
  /** Settles once the terminal has taken the bytes, which keeps a flood from filling memory. */
  onConsole(uart: number, bytes: Uint8Array): Promise<void>;
}

export interface LoadedProgram {
  readonly image: string;
  readonly board: string;
  readonly clockHz: number;
}
