/** Runs a target the way GDB expects one to run. */
import type { PauseCause } from '../../shared/debug';
import type { TargetState } from '../../shared/target';
import type { DebugTarget } from '../target/debug-target';
import type { BreakpointTable, WatchHit } from './breakpoint-table';

export interface Halt {
  readonly state: TargetState;
  readonly cause?: PauseCause;
  readonly watch?: WatchHit;
}

/**
 * A target stops before a watched access. GDB wants to hear of it afterwards or, going backwards, once it is undone.
 */
export class RunControl {
  private isInterrupted = false;

  constructor(
    private readonly target: DebugTarget,
    private readonly breakpoints: BreakpointTable,
  ) {}

  /** Also ends a run that has been asked for and has yet to start. */
  async interrupt(): Promise<void> {
    this.isInterrupted = true;
    await this.target.halt();
  }

  forgetInterrupt(): void {
    this.isInterrupted = false;
  }

  async step(): Promise<Halt> {
    const watch = await this.breakpoints.nextWatchHit();
    const before = watch && (await this.target.registers());
    await this.target.step();
    const halt = await this.target.stopped();
    // After a trap or an interrupt the access has yet to happen.
    const happened = before && (await this.target.registers()).pc === before.npc;
    return happened ? { ...halt, watch } : halt;
  }

  async resume(): Promise<Halt> {
    for (;;) {
      if (await this.breakpoints.nextWatchHit()) {
        const halt = await this.step();
        if (halt.watch || halt.state.kind !== 'paused') return halt;
        if (this.breakpoints.hasCodeAt((await this.target.registers()).pc)) return halt;
      }
      const halt = await this.runUntilStopped(() => this.target.resume());
      if (!this.isOnlyWatched(halt)) return halt;
    }
  }

  async stepBack(): Promise<Halt> {
    await this.target.stepBack();
    return this.withUndoneAccess(await this.target.stopped());
  }

  async resumeBackwards(): Promise<Halt> {
    for (;;) {
      const halt = await this.withUndoneAccess(await this.runUntilStopped(() => this.target.resumeBackwards()));
      if (halt.watch || !this.isOnlyWatched(halt)) return halt;
    }
  }

  private async runUntilStopped(start: () => Promise<void>): Promise<Halt> {
    await start();
    if (this.isInterrupted) await this.target.halt();
    const halt = await this.target.stopped();
    // Otherwise a program that keeps touching the bytes beside a watched one could never be interrupted.
    return this.isInterrupted && this.isOnlyWatched(halt) ? { ...halt, cause: { kind: 'halt' } } : halt;
  }

  private async withUndoneAccess(halt: Halt): Promise<Halt> {
    const hasUndone = halt.cause?.kind === 'step' || halt.cause?.kind === 'breakpoint';
    return hasUndone ? { ...halt, watch: await this.breakpoints.nextWatchHit() } : halt;
  }

  private isOnlyWatched({ cause }: Halt): boolean {
    return cause?.kind === 'breakpoint' && this.breakpoints.areAllWatchpoints(cause.breakpoints);
  }
}
