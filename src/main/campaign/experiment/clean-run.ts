import { Refusal } from '../../../shared/refusal';
import { hex } from '../../../sim/bits';
import { trapName } from '../../../sim/cpu/traps';
import type { MachineEvent } from '../../../sim/types';
import { watchedBytes } from './observe';
import type { Ending, Playback, Position } from './playback';

const FIRST_SPACING_CYCLES = 10_000;
/** When there are this many, every other one goes, so that a run of any length takes bounded memory. */
const MOST_CHECKPOINTS = 128;

export interface Checkpoint extends Position {
  /** How many bytes each UART had sent, by its number. */
  readonly sent: readonly number[];
}

/** The run without upsets, which all others are measured against. */
export class CleanRun {
  checkpoints: Checkpoint[] = [];
  /** By the UART's number. */
  readonly output: number[][] = [];
  readonly transcript: number[] = [];
  readonly ending: Ending;
  readonly watched: string;
  readonly end: Position;
  /** Probes of these kinds of site would not tell the truth about this program. */
  readonly unprobeable = new Set<string>();

  constructor(playback: Playback) {
    const { machine, setup } = playback;
    playback.listener = {
      onOutput: ({ uart, bytes }) =>
        bytes.forEach((byte) => [(this.output[uart] ??= []), this.transcript].forEach((to) => to.push(byte))),
      onEvent: (event) => this.note(event),
    };
    let ending: Ending | undefined;
    for (let spacing = FIRST_SPACING_CYCLES; !ending;) {
      if (machine.cycles >= setup.mostCycles) {
        const remedy = 'if the program never exits, say with "until" where to judge it';
        throw new Refusal(`the clean run has not ended after ${setup.mostCycles} cycles; ${remedy}`);
      }
      if (this.checkpoints.length === MOST_CHECKPOINTS) {
        this.checkpoints = this.checkpoints.filter((_, i) => i % 2 === 0);
        spacing *= 2;
      }
      this.checkpoints.push({ ...playback.save(), sent: this.output.map(({ length }) => length) });
      ending = playback.runTo(Math.min(setup.mostCycles, machine.cycles + spacing));
    }
    requirePass(ending, setup.exitCode);
    playback.drain();
    this.ending = ending;
    this.watched = watchedBytes(machine.hardware, setup.watch);
    this.end = playback.save();
    for (const [name, cache] of Object.entries(machine.hardware.memory.caches)) {
      if (cache.wasTamperedWith) this.unprobeable.add(name);
    }
  }

  /** The place in `checkpoints` of the last one before a cycle, or of the first. */
  indexBefore(cycle: number): number {
    return Math.max(
      0,
      this.checkpoints.findLastIndex((checkpoint) => checkpoint.cycle < cycle),
    );
  }

  before(cycle: number): Checkpoint {
    return this.checkpoints[this.indexBefore(cycle)];
  }

  private note(event: MachineEvent): void {
    if (event.kind === 'watchdog-reset')
      throw new Refusal(`the clean run fails: the watchdog resets it at cycle ${event.cycle}`);
    if (event.kind === 'warning' && event.warning === 'bus-width') this.unprobeable.add('mem');
  }
}

function requirePass(ending: Ending, exitCode: number): void {
  const refuse = (cause: string): never => {
    throw new Refusal(`the clean run fails: ${cause} at cycle ${ending.cycle}, PC ${hex(ending.pc)}`);
  };
  if (ending.reason === 'detected') refuse('it reaches a symbol of "detected"');
  if (ending.reason === 'error-mode') refuse(`it crashes with ${trapName((ending.handling ?? ending.trap).type)}`);
  if (ending.reason !== 'exit') return;
  if (ending.handling) refuse(`it ends in the handler of ${trapName(ending.handling.type)}`);
  if (ending.exitCode !== exitCode) refuse(`it exits with status ${ending.exitCode}, not ${exitCode},`);
}
