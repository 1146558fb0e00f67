/** Lets the program go and explains its halts. Many halts are of no concern to the user, and the run goes on. */
import type { PauseCause } from '../../shared/debug';
import { Psr } from '../../sim/cpu/state';
import { BREAKPOINT_TRAP, INTERRUPT_TRAPS, Trap, trapName, UNMASKABLE_LEVEL } from '../../sim/cpu/traps';
import type { BoardBreakpoints } from './board-breakpoints';
import type { BoardFaults } from './board-faults';
import type { ChipAccess } from './chip-access';
import type { MemoryAccess } from './memory-access';
import { explainEnding, type Ending } from './post-mortem';
import { Stepper } from './stepper';

export type Halt = { readonly cause: PauseCause } | { readonly ending: Ending };

/** A halt for the user, or how to go on from one that is not: past the instruction, or from just before it. */
export type Verdict = Halt | 'pass' | 'go on';

const isInterrupt = (type: number): boolean => type > INTERRUPT_TRAPS && type <= INTERRUPT_TRAPS + UNMASKABLE_LEVEL;

export class Execution {
  private readonly stepper: Stepper;

  constructor(
    private readonly access: ChipAccess,
    private readonly breakpoints: BoardBreakpoints,
    private readonly faults: BoardFaults,
    private readonly warn: (message: string) => void,
  ) {
    this.stepper = new Stepper(access, breakpoints.planted);
  }

  async step(): Promise<Halt> {
    return (await this.advance()) ?? { cause: { kind: 'step' } };
  }

  /** Undefined if the processor now runs. */
  async start(how: 'pass' | 'go on'): Promise<Halt | undefined> {
    const { dsu, registers } = this.access;
    if (how === 'pass' && this.breakpoints.haltsAt((await registers.special()).pc, await this.watchedAccess())) {
      const halt = await this.advance();
      if (halt) return halt;
    }
    const reasons = await this.breakpoints.arm();
    this.access.forgetAll();
    await dsu.go(reasons);
    return undefined;
  }

  /** For a processor that ran, and has halted. */
  async explain(): Promise<Verdict> {
    const { breakpoints } = this;
    const { pc, trap } = await this.access.registers.special();
    const isOurs = trap === Trap.watchpoint_detected || (trap === BREAKPOINT_TRAP && breakpoints.planted.has(pc));
    if (!isOurs) return (await this.enterTrap(trap)) ?? 'go on';
    const access = await this.watchedAccess();
    const hits = breakpoints.hitsAt(pc, access);
    if (hits.breakpoints.length > 0) return { cause: { kind: 'breakpoint', ...hits } };
    return breakpoints.haltsAt(pc, access) ? 'pass' : { cause: { kind: 'halt' } };
  }

  private async watchedAccess(): Promise<MemoryAccess | undefined> {
    return this.breakpoints.watchData ? this.stepper.nextAccess() : undefined;
  }

  private async advance(): Promise<Halt | undefined> {
    const { pc } = await this.access.registers.special();
    await this.faults.arriveAt(pc);
    const trap = await this.stepper.tryInstruction();
    if (trap === undefined) return undefined;
    if (isInterrupt(trap)) this.faults.takeBackArrival(pc);
    return this.enterTrap(trap);
  }

  /** The DSU halts before a trap is taken. */
  private async enterTrap(type: number): Promise<Halt | undefined> {
    const { pc, psr } = await this.access.registers.special();
    if (!Psr.ET.isSet(psr)) return { ending: await explainEnding(this.access, await this.stepper.instructionAt(pc)) };
    if (!(await this.stepper.takeTrap(type))) {
      if (!isInterrupt(type)) this.warn(`the DSU halted on ${trapName(type)}, which has kept it from the program`);
      return undefined;
    }
    const breakpoints = this.breakpoints.hitsOnTrap(type);
    return breakpoints.length > 0 ? { cause: { kind: 'breakpoint', breakpoints } } : undefined;
  }
}
