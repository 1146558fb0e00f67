/** Passes a run's events on to standard error, the event log and the report. */
import type { FaultOutcome, Place, TargetEvent } from '../../shared/target';
import { eventText } from './event-text';
import { summariseFaults } from './fault-summary';
import { openOutput, type OutputFile } from './output-files';
import { ReportFile, type Report, type ReportedFault, type RunFacts } from './report-file';

export interface RecordFiles {
  readonly report?: string;
  readonly eventLog?: string;
}

const LOG_VERSION = 1;
/** A program that resets for ever must not fill the screen or the memory. The event log has them all. */
const MOST_RESETS_TOLD = 10;
/** The text of all the latent faults of a long run would be the peak of its memory. */
const FAULTS_PER_WRITE = 500;

export class Recorder {
  private report?: ReportFile;
  private log?: OutputFile;
  private failure?: Error;
  private readonly warnings: Report['warnings'][number][] = [];
  private readonly watchdogResets = { count: 0, first: [] as Place[] };
  private readonly fates = { corrected: 0, trapped: 0, consumed: 0, overwritten: 0, latent: 0, missed: 0, pending: 0 };
  private readonly namedFaults: ReportedFault[] = [];

  constructor(
    private readonly say: (message: string) => void,
    private readonly onFailure: (error: Error) => void,
  ) {}

  open({ report, eventLog }: RecordFiles): void {
    if (eventLog !== undefined) this.log = openOutput(eventLog);
    this.writeLog([{ kind: 'start', version: LOG_VERSION }]);
    if (report !== undefined) this.report = new ReportFile(report);
  }

  record(events: readonly TargetEvent[]): void {
    for (const event of events) this.tell(event);
    try {
      this.writeLog(events);
      this.noteFaults(events.filter((event) => event.kind === 'fate').map(withoutKind));
    } catch (error) {
      this.onFailure((this.failure ??= error as Error));
    }
  }

  /** Completes the files, and returns the lines that sum the run up. */
  finish(facts: RunFacts, unsettled: readonly FaultOutcome[]): string[] {
    if (this.failure) throw this.failure;
    const { warnings, watchdogResets, fates, namedFaults } = this;
    const { stop, exitCode, message, cycles } = facts;
    for (let first = 0; first < unsettled.length; first += FAULTS_PER_WRITE) {
      const some = unsettled.slice(first, first + FAULTS_PER_WRITE);
      this.noteFaults(some);
      this.writeLog(some.map((fault) => ({ kind: 'fate', ...fault })));
    }
    namedFaults.sort((a, b) => a.id - b.id);
    this.report?.addFaults(namedFaults);
    this.report?.finish({ ...facts, fates, warnings, watchdogResets });
    this.writeLog([{ kind: 'stop', cycle: cycles, stop, exitCode, message }]);
    this.log?.close();
    const resets = watchdogResets.count > MOST_RESETS_TOLD ? [`${watchdogResets.count} watchdog resets in all`] : [];
    return [...resets, ...summariseFaults(namedFaults, fates)];
  }

  private tell(event: TargetEvent): void {
    if (event.kind === 'warning') {
      this.warnings.push(withoutKind(event));
      this.say(eventText(event));
    } else if (event.kind === 'watchdog-reset' && ++this.watchdogResets.count <= MOST_RESETS_TOLD) {
      this.watchdogResets.first.push(withoutKind(event));
      this.say(eventText(event));
    }
  }

  /** Named faults are kept to the end, to be reported in the order in which they were given. */
  private noteFaults(faults: readonly ReportedFault[]): void {
    for (const fault of faults) {
      this.fates[fault.fate]++;
      if (!fault.random) this.namedFaults.push(fault);
    }
    this.report?.addFaults(faults.filter(({ random }) => random));
  }

  private writeLog(entries: readonly object[]): void {
    this.log?.write(entries.map((entry) => `${JSON.stringify(entry)}\n`).join(''));
  }
}

function withoutKind<Event extends TargetEvent>(event: Event): Omit<Event, 'kind'> {
  return { ...event, kind: undefined };
}
