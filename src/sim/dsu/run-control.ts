import { WORD_BYTES } from '../bits';
import { NO_STREAM } from '../cpu/fetch-unit';
import { NO_TRAP, NO_WINDOW, Psr, Tbr } from '../cpu/state';
import { BREAKPOINT_TRAP, INTERRUPT_TRAPS, SOFTWARE_TRAPS, Trap, UNMASKABLE_LEVEL } from '../cpu/traps';
import type { Hardware } from '../hardware';
import { PlainState } from '../stateful';
import type { DsuAssumptions } from './assumptions';
import type { ControlRegisters } from './control-registers';
import { Control, TrapRegister } from './registers';
import type { Tracer } from './tracer';

const { SS, EE, DM, BZ, BX, BN, BS, BW, BE, FT } = Control;
/** BN and SS halt the processor by way of the watchpoint trap, which is why they need BW. */
const BREAK_TRAP = Trap.watchpoint_detected;
const ROUTINE_TRAPS: readonly number[] = [
  Trap.privileged_instruction,
  Trap.fp_disabled,
  Trap.window_overflow,
  Trap.window_underflow,
];

/** The traps that BZ halts on. */
function isFault(type: number): boolean {
  const isInterrupt = type > INTERRUPT_TRAPS && type <= INTERRUPT_TRAPS + UNMASKABLE_LEVEL;
  return !isInterrupt && type < SOFTWARE_TRAPS && !ROUTINE_TRAPS.includes(type);
}

/** Takes the processor into debug mode and out of it. */
export class RunControl extends PlainState<{ trapRegister: number; hasStepped: boolean }> {
  constructor(
    private readonly hardware: Hardware,
    private readonly assumed: DsuAssumptions,
    private readonly registers: ControlRegisters,
    private readonly tracer: Tracer,
    private readonly onHalt: (type: number) => void,
  ) {
    super({ trapRegister: 0, hasStepped: false });
  }

  /** Whether BN or SS is going to halt the processor. */
  get isStopping(): boolean {
    const { registers } = this;
    return registers.has(EE) && registers.has(BW) && (registers.has(BN) || registers.has(SS));
  }

  get interceptsTraps(): boolean {
    const { registers } = this;
    return registers.has(EE) && (registers.has(BX) || registers.has(BZ));
  }

  haltsOnTrap(type: number): boolean {
    const { registers } = this;
    const halts =
      registers.has(BX) ||
      (registers.has(BZ) && isFault(type)) ||
      (registers.has(BW) && type === BREAK_TRAP) ||
      (registers.has(BS) && type === BREAKPOINT_TRAP) ||
      (registers.has(BE) && !Psr.ET.isSet(this.hardware.cpu.state.control));
    if (!halts || !registers.has(EE)) return false;
    this.haltOn(type);
    return true;
  }

  /** One step of the processor under the DSU's eye. */
  observeStep(): void {
    const { state, registers, tracer } = this;
    const { cpu } = this.hardware;
    const { pc, instructions, mode } = cpu.state;
    const breaksNow = registers.has(BN) && registers.state.lateInstructions === 0;
    const stepIsOver = state.hasStepped && registers.has(SS);
    if (mode === 'running' && this.isStopping && (breaksNow || stepIsOver)) return this.haltOn(BREAK_TRAP);

    if (registers.state.lateInstructions > 0) registers.state.lateInstructions--;
    const isStepping = registers.has(SS);
    const executable = cpu.advance();
    const completed = executable !== undefined && cpu.state.instructions > instructions;
    // The halt rides on the next instruction in the pipeline, and is lost if that is annulled or a trap strikes.
    state.hasStepped = isStepping && completed && !(cpu.annuls && this.assumed.stepRunsPastAnnulledSlot);
    if (completed) tracer.completed(pc, executable.decoded);
    else if (cpu.state.mode === 'running' || cpu.state.mode === 'error') tracer.trapped(pc, executable?.word);
  }

  /** Between instructions, while the processor is not running: obeys what has been written to the control register. */
  settle(): void {
    const { registers } = this;
    const { state } = this.hardware.cpu;
    if (state.mode === 'error' && registers.has(EE) && registers.has(BN)) {
      this.losePc();
      // No trap is taken, so the trap register still tells of the halt before.
      this.halt(BREAK_TRAP, this.state.trapRegister);
    } else if (state.mode === 'error' && state.fatalTrap === NO_TRAP) {
      this.losePc();
      state.mode = 'running';
    } else if (state.mode === 'halted' && !registers.has(BN)) {
      state.mode = state.fatalTrap === NO_TRAP ? 'running' : 'error';
      registers.set(DM, 0);
    }
    this.freezeTimers(state.mode === 'halted' && registers.has(FT));
    if (this.assumed.flushOutlastsHalt) this.holdFlush(state.mode === 'halted');
  }

  /** With both pins high, no instruction runs. */
  reset(): void {
    Object.assign(this.state, { trapRegister: 0, hasStepped: false });
    if (this.isStopping) this.halt(BREAK_TRAP, TrapRegister.TT.with(0, BREAK_TRAP));
  }

  private haltOn(type: number): void {
    const { registers, hardware } = this;
    const wasAskedFor = (type === BREAK_TRAP && registers.has(BN)) || (type === BREAKPOINT_TRAP && registers.has(BS));
    hardware.context.clock.cycles += this.assumed.haltCycles;
    const wouldBeFatal = !wasAskedFor && !Psr.ET.isSet(hardware.cpu.state.control);
    this.halt(type, TrapRegister.EM.with(TrapRegister.TT.with(0, type), +wouldBeFatal));
  }

  private halt(type: number, trapRegister: number): void {
    const { cpu } = this.hardware;
    Object.assign(cpu.state, { mode: 'halted', powerDown: false, late: 0, floatLate: 0 });
    cpu.fetchUnit.state.stream = NO_STREAM;
    this.state.trapRegister = trapRegister;
    this.state.hasStepped = false;
    this.registers.set(BN, 1);
    this.registers.set(DM, 1);
    this.onHalt(type);
  }

  /** Error mode has sent the pipeline to the start of the trap table, and the program that ended there is over. */
  private losePc(): void {
    const { state } = this.hardware.cpu;
    state.pc = (state.tbr & Tbr.TBA.mask) >>> 0;
    state.npc = state.pc + WORD_BYTES;
    state.exitWindow = NO_WINDOW;
  }

  /** The instruction cache notices the end of its flush only in a miss, so the first fetch after a halt is one. */
  private holdFlush(isHalted: boolean): void {
    const { cacheControl } = this.hardware.cpu;
    const { clock } = this.hardware.context;
    const { flushEndsAt } = cacheControl.state;
    const isHeld = flushEndsAt.icache === Infinity;
    if (!cacheControl.isFlushing('icache') || isHeld === isHalted) return;
    flushEndsAt.icache = isHalted ? Infinity : clock.cycles + 1;
    clock.reschedule();
  }

  private freezeTimers(frozen: boolean): void {
    const { timers } = this.hardware.peripherals;
    const { clock } = this.hardware.context;
    if (timers.state.frozen === frozen) return;
    clock.catchUp();
    timers.state.frozen = frozen;
    clock.reschedule();
  }
}
