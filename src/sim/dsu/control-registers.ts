import type { Board } from '../board';
import type { Clock } from '../clock';
import { NO_TRAP } from '../cpu/state';
import type { ProcessorState } from '../cpu/state';
import type { Field } from '../devices/declaration';
import { Device } from '../devices/device';
import type { Name } from '../devices/device';
import type { InterruptLine } from '../devices/interrupt-controller';
import type { DsuAssumptions } from './assumptions';
import { BreakAddress, BreakMask, Control, CONTROL_BLOCK, TIME_TAG, TraceControl } from './registers';
import { TRACE_ENTRIES } from './trace-buffer';

type Registers = typeof CONTROL_BLOCK.registers;
const { DCNT, RE, PE, EE, EB, DM, DE, BZ, BX, BB, BN, BW, BE, BT, DCM, TE } = Control;
const { TA, TI, AINDEX, IINDEX } = TraceControl;

export type TraceKind = 'instruction' | 'bus';
export type BreakKind = 'execute' | 'read' | 'write';

const TRACE_FIELDS = { instruction: { enable: TI, index: IINDEX }, bus: { enable: TA, index: AINDEX } };
const UPPER_HALF = TRACE_ENTRIES / 2;
const BREAKPOINTS = [
  { address: 'breakAddress1', mask: 'breakMask1' },
  { address: 'breakAddress2', mask: 'breakMask2' },
] as const;
const SET_BY_DSUBRE_AT_RESET = BE.mask | BW.mask | BN.mask | BX.mask | BZ.mask;

interface Hidden {
  /** The cycle at which `timeTag` was right, or Infinity while it stands still. */
  countingSince: number;
  /** Instructions that are past the point at which BN could stop them. */
  lateInstructions: number;
  /** A transfer never ended, and no master gets the bus again. */
  busHung: boolean;
  /** A master other than the processor has written to the DSU, as a debugger on PCI would. */
  hasDebugger: boolean;
}

export interface ControlWiring {
  readonly clock: Clock;
  readonly processor: ProcessorState;
  readonly traceFrozen: InterruptLine;
  readonly onChange: () => void;
}

/** The DSU's own registers: control bits, pins, time tag, trace indices, delay counter and breakpoints. */
export class ControlRegisters extends Device<Registers, Hidden> {
  constructor(
    pins: Board['dsu'],
    private readonly assumed: DsuAssumptions,
    private readonly wiring: ControlWiring,
  ) {
    super(CONTROL_BLOCK, { countingSince: Infinity, lateInstructions: 0, busHung: false, hasDebugger: false });
    this.state.control = EB.with(EE.with(0, +(pins?.enable ?? true)), +(pins?.breakAtReset ?? false));
  }

  has(bit: Field): boolean {
    return bit.isSet(this.state.control);
  }

  /** Changes a field of the control register as the hardware does. */
  set(field: Field, value: number): void {
    this.force('control', field.with(this.state.control, value));
  }

  get timeTag(): number {
    const { timeTag, countingSince } = this.state;
    return TIME_TAG.get(timeTag + Math.max(0, this.wiring.clock.cycles - countingSince));
  }

  get hasBreakpoints(): boolean {
    const { state } = this;
    const accesses = BreakMask.LD.mask | BreakMask.ST.mask;
    return BREAKPOINTS.some(({ address, mask }) => BreakAddress.EN.isSet(state[address]) || state[mask] & accesses);
  }

  override peek(name: Name<Registers>): number {
    if (name === 'timeTag') return this.timeTag;
    if (name === 'control') return PE.with(this.state.control, +(this.wiring.processor.fatalTrap !== NO_TRAP));
    return super.peek(name);
  }

  override write(name: Name<Registers>, value: number): void {
    const { state } = this;
    if (name === 'timeTag') state.countingSince = Infinity;
    if (name === 'control' && RE.isSet(value)) this.wiring.processor.fatalTrap = NO_TRAP;
    if (name === 'control' && this.has(TE) && !TE.isSet(value)) this.wiring.traceFrozen.pulse();
    super.write(name, value);
    if (name === 'control') this.endDelayIfDue();
  }

  override reset(): void {
    const pins = this.state.control & (EE.mask | EB.mask);
    super.reset();
    this.force('control', pins | (EB.isSet(pins) ? SET_BY_DSUBRE_AT_RESET : 0));
  }

  driveBreakPin(high: boolean): void {
    if (high && !this.has(EB)) this.set(BN, 1);
    this.set(EB, +high);
  }

  traces(kind: TraceKind): boolean {
    return this.has(TE) && !this.has(DM) && TRACE_FIELDS[kind].enable.isSet(this.state.traceControl);
  }

  /** Gives the index of the entry to write, and counts it. */
  claimEntry(kind: TraceKind): number {
    const { state } = this;
    const { index } = TRACE_FIELDS[kind];
    const entry = index.get(state.traceControl);
    state.traceControl = index.with(state.traceControl, entry + 1);
    this.keepHalvesApart();
    if (this.has(DE) && this.has(DCM) === (kind === 'bus')) {
      state.control = DCNT.with(state.control, DCNT.get(state.control) - 1);
      this.endDelayIfDue();
    }
    return entry;
  }

  matchesBreakpoint(kind: BreakKind, at: number): boolean {
    const { state } = this;
    return BREAKPOINTS.some(({ address, mask }) => {
      if (((state[address] ^ at) & state[mask] & BreakMask.BMA.mask) !== 0) return false;
      if (kind === 'execute') return BreakAddress.EN.isSet(state[address]);
      return (kind === 'read' ? BreakMask.LD : BreakMask.ST).isSet(state[mask]);
    });
  }

  /** To be called after the hit has been traced, since the delay counts the entries that follow it. */
  breakpointHit(): void {
    const isTracing = this.traces('instruction') || this.traces('bus');
    if (isTracing && this.has(DCNT)) this.set(DE, 1);
    if (this.has(BB)) this.breakLate();
  }

  protected override changed(): void {
    const { state, wiring } = this;
    const counts = this.has(TE) && !this.has(DM);
    if (counts !== (state.countingSince !== Infinity)) {
      state.timeTag = this.timeTag;
      state.countingSince = counts ? wiring.clock.cycles : Infinity;
    }
    if (!this.has(BN) || this.has(DM)) state.lateInstructions = 0;
    this.keepHalvesApart();
    wiring.onChange();
  }

  /** In mixed mode, instructions have the lower half of the buffer and the bus the upper. */
  private keepHalvesApart(): void {
    const { state } = this;
    const { traceControl } = state;
    if (!this.has(TE) || !TA.isSet(traceControl) || !TI.isSet(traceControl)) return;
    const lower = IINDEX.with(traceControl, IINDEX.get(traceControl) & ~UPPER_HALF);
    state.traceControl = AINDEX.with(lower, AINDEX.get(traceControl) | UPPER_HALF);
  }

  private endDelayIfDue(): void {
    if (!this.has(DE) || this.has(DCNT)) return;
    if (this.has(TE)) this.wiring.traceFrozen.pulse();
    this.force('control', this.state.control & ~(TE.mask | DE.mask));
    if (this.has(BT)) this.breakLate();
  }

  private breakLate(): void {
    if (this.has(BN)) return;
    this.state.lateInstructions = this.assumed.lateInstructions;
    this.set(BN, 1);
  }
}
