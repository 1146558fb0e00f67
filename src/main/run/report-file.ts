/** The file of `starboard run --report`. */
import type { FaultOutcome, Place, Progress } from '../../shared/target';
import { openOutput, type OutputFile } from './output-files';

const REPORT_VERSION = 1;

export interface RunOutcome {
  readonly stop: 'exit' | 'error-mode' | 'limit' | 'interrupted';
  /** The program's own status after `exit`; else the command's. */
  readonly exitCode: number;
  readonly message?: string;
}

export interface RunFacts extends RunOutcome, Progress {
  readonly image: string;
  readonly board: string;
  readonly target?: string;
  readonly engine: string;
  readonly cold: boolean;
  readonly seed: number;
}

/** With the place where its fate was settled, if it was. */
export type ReportedFault = FaultOutcome & Partial<Place>;

export interface Report extends RunFacts {
  readonly warnings: readonly (Place & { readonly warning: string; readonly message: string })[];
  readonly watchdogResets: { readonly count: number; readonly first: readonly Place[] };
  readonly fates: Readonly<Record<FaultOutcome['fate'], number>>;
}

/** Faults are written as they come, one to a line, so that a run with millions of them need keep none. */
export class ReportFile {
  private readonly file: OutputFile;
  private hasFaults = false;

  constructor(path: string) {
    this.file = openOutput(path);
  }

  addFaults(faults: readonly ReportedFault[]): void {
    if (faults.length === 0) return;
    const lines = faults.map((fault) => `\n    ${JSON.stringify(fault)}`);
    this.file.write((this.hasFaults ? ',' : this.opening()) + lines.join(','));
    this.hasFaults = true;
  }

  finish(report: Report): void {
    const otherKeys = JSON.stringify(report, null, 2).slice('{'.length);
    this.file.write(`${this.hasFaults ? '\n  ' : this.opening()}],${otherKeys}\n`);
    this.file.close();
  }

  private opening(): string {
    return `{\n  "version": ${REPORT_VERSION},\n  "faults": [`;
  }
}
