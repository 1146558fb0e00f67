import type { Fault } from '../../../sim/faults/fault';
import type { MachineEvent, Moment, UartOutput } from '../../../sim/types';
import { hangCycleOf } from '../hang-cycle';
import type { Checkpoint, CleanRun } from './clean-run';
import { hasSameFuture, isStillFlipped, watchedBytes } from './observe';
import type { Ending, Listener, Playback } from './playback';
import type { Outcome, Sample, Verdict } from './types';

/** One run with upsets, and its verdict. */
export class Trial implements Listener {
  rejoined = false;
  private readonly sent: number[];
  private isOutputWrong = false;
  private struck?: Moment;
  private firstRead?: Moment;
  private reset?: Moment;
  private wasCorrected = false;
  /** Upsets that were read, and so may or may not still be there. */
  private readonly read: Fault[] = [];

  constructor(
    private readonly playback: Playback,
    private readonly clean: CleanRun,
    start: Checkpoint,
    private readonly sample: Sample,
  ) {
    this.sent = [...start.sent];
    playback.restore(start, this);
    playback.machine.faults.inject(sample);
  }

  /** With `mayRejoin`, it stops as soon as it finds the machine to be just as in the clean run. */
  judge(mayRejoin: boolean): Verdict {
    const verdict = this.finish(mayRejoin);
    return { ...verdict, struck: this.struck!, ...(this.firstRead && { read: this.firstRead }) };
  }

  private finish(mayRejoin: boolean): Omit<Verdict, 'struck'> {
    let ending = mayRejoin ? this.runUntilRejoined() : undefined;
    if (this.rejoined) return { outcome: this.wasCorrected ? 'corrected' : 'masked' };
    ending ??= this.playback.runTo(this.hangCycle);
    const noticed = ending && { cycle: ending.cycle, pc: ending.pc };
    if (ending?.reason === 'detected') return { outcome: 'detected', noticed };
    if (this.reset) return { outcome: 'watchdog-reset', noticed: this.reset };
    if (ending?.reason === 'error-mode' || (ending?.reason === 'exit' && ending.handling))
      return { outcome: 'crash', noticed };
    return { outcome: ending ? this.compare(ending) : 'hang' };
  }

  onOutput({ uart, bytes }: UartOutput): void {
    const expected = this.clean.output[uart] ?? [];
    const sent = this.sent[uart] ?? 0;
    this.isOutputWrong ||= bytes.some((byte, i) => byte !== expected[sent + i]);
    this.sent[uart] = sent + bytes.length;
  }

  onEvent(event: MachineEvent): void {
    const moment = { cycle: event.cycle, pc: event.pc };
    if (event.kind === 'watchdog-reset') this.reset ??= moment;
    if (event.kind !== 'upset' && event.kind !== 'fate') return;
    this.struck ??= moment;
    const { fate, fault } = event.record;
    if (fate === 'corrected' || fate === 'consumed' || fate === 'trapped') this.firstRead ??= moment;
    if (fate === 'corrected') this.wasCorrected = true;
    if (fate === 'consumed' || fate === 'trapped') this.read.push(fault);
  }

  private get hangCycle(): number {
    return hangCycleOf(this.clean.ending.cycle, this.playback.setup.hangFactor);
  }

  /** Most runs that rejoin do so at once, so it looks at checkpoints that are ever further apart. */
  private runUntilRejoined(): Ending | undefined {
    const { playback, clean } = this;
    const lastUpset = Math.max(...this.sample.map(({ at }) => at.cycle));
    for (
      let index = clean.indexBefore(lastUpset + 1) + 1, step = 1;
      index < clean.checkpoints.length;
      index += step, step *= 2
    ) {
      const checkpoint = clean.checkpoints[index];
      const ending = playback.runTo(checkpoint.cycle);
      if (ending || this.isOutputWrong || this.reset) return ending;
      const mayBeSame =
        playback.machine.cycles === checkpoint.cycle &&
        playback.arrivals === checkpoint.arrivals &&
        this.totalSent === total(checkpoint.sent) &&
        this.sent.every((count = 0, uart) => count === (checkpoint.sent[uart] ?? 0)) &&
        playback.machine.faults.unsettled().length === 0;
      this.rejoined = mayBeSame && hasSameFuture(playback.save().snapshot, checkpoint.snapshot);
      if (this.rejoined) break;
    }
    return undefined;
  }

  private get totalSent(): number {
    return total(this.sent);
  }

  private compare(ending: Ending): Outcome {
    const { playback, clean } = this;
    const { machine, setup } = playback;
    playback.drain();
    const isShort = !this.isOutputWrong && this.totalSent < clean.transcript.length;
    if (isShort && ending.reason === 'until' && setup.until && 'cycle' in setup.until && this.staysSilent())
      return 'hang';
    const endsAlike =
      ending.reason === clean.ending.reason && (ending.reason !== 'exit' || ending.exitCode === setup.exitCode);
    if (isShort || this.isOutputWrong || !endsAlike || watchedBytes(machine.hardware, setup.watch) !== clean.watched)
      return 'wrong-output';
    if (this.wasCorrected) return 'corrected';
    const isLatent = machine.faults.unsettled().some(({ fate }) => fate === 'latent');
    return isLatent || this.read.some((fault) => isStillFlipped(machine.hardware, clean.end.snapshot, fault))
      ? 'latent'
      : 'masked';
  }

  /** A span that is a time always ends. Output that has stopped for good is the only sign of a hang then. */
  private staysSilent(): boolean {
    const before = this.totalSent;
    this.playback.runPastEnd(this.hangCycle);
    return this.totalSent === before;
  }
}

const total = (counts: readonly number[]): number => counts.reduce((sum, count = 0) => sum + count, 0);
