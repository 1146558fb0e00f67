import { hex } from '../bits';
import { Device } from '../devices/device';
import type { Name } from '../devices/device';
import type { InterruptLine } from '../devices/interrupt-controller';
import { PCI_WARNING } from './context';
import type { PciContext } from './context';
import type { Failure } from './pci-bus';
import { BRIDGE_BLOCK, BRIDGE_REGISTERS, BridgeType } from './registers';
import type { Cause } from './registers';

type Registers = typeof BRIDGE_REGISTERS;
export type BridgeRegister = Name<Registers>;
const CAUSES = BRIDGE_REGISTERS.CPU_ISTATUS.fields;
const { TYPE, VERSION } = BRIDGE_REGISTERS.CPU_VERSION.fields;
const { MasterEN, MemoryEN, BridgePCIReady } = BRIDGE_REGISTERS.PCI_CONTROL.fields;

const EXPLANATIONS: Record<Failure, string> = {
  'master-abort': 'nothing answered (master abort)',
  'target-abort': 'the target refused (target abort)',
  'parity-error': 'there was a parity error',
};

export interface BridgeWiring {
  readonly interrupt: InterruptLine;
  readonly isReady: () => boolean;
  readonly mayMaster: () => boolean;
  readonly decodesMemory: () => boolean;
  /** INTD# to INTA#, active high. */
  readonly interruptLines: () => number;
  readonly ringHost: (doorbells: number) => void;
}

/** The registers on the AHB side, and interrupt 14. */
export class BridgeRegisters extends Device<Registers, { interrupts: boolean }> {
  /** Registers whose writes another part deals with. */
  readonly writers: Partial<Record<BridgeRegister, (value: number) => void>> = {};

  constructor(
    private readonly context: PciContext,
    private readonly wiring: BridgeWiring,
  ) {
    super(BRIDGE_BLOCK, { interrupts: false });
  }

  override peek(name: BridgeRegister): number {
    const { context, wiring } = this;
    if (name === 'CPU_VERSION') {
      return TYPE.with(VERSION.with(0, context.assumed.version), context.isHost ? BridgeType.host : BridgeType.guest);
    }
    if (name !== 'PCI_CONTROL') return super.peek(name);
    const enables = (wiring.mayMaster() ? MasterEN.mask : 0) | (wiring.decodesMemory() ? MemoryEN.mask : 0);
    return enables | (wiring.isReady() ? BridgePCIReady.mask : 0);
  }

  /** The end of a reset is no event, so that a program without PCI never stops for it. */
  override isSteady(name: BridgeRegister): boolean {
    return name !== 'PCI_CONTROL' || this.wiring.isReady();
  }

  override write(name: BridgeRegister, value: number): void {
    const writer = this.writers[name];
    if (writer) writer(value);
    else if (name === 'CPU_ICMD') this.wiring.ringHost(value & BRIDGE_REGISTERS.CPU_ICMD.fields.CPU_DOORBELL.mask);
    else super.write(name, value);
  }

  /** A write with no effect but on the register. */
  store(name: BridgeRegister, value: number): void {
    super.write(name, value);
  }

  override force(name: BridgeRegister, value: number): void {
    super.force(name, value);
    this.updateInterrupt();
  }

  override reset(): void {
    super.reset();
    this.updateInterrupt();
  }

  raise(cause: Cause, bits = CAUSES[cause].mask): void {
    this.force('CPU_ISTATUS', this.state.CPU_ISTATUS | bits);
  }

  /** Raises the cause of a failed transaction, and warns if the program has not asked to hear of it. */
  raiseFailure(cause: Cause, what: string, address: number, failure: Failure): void {
    this.raise(cause);
    if (CAUSES[cause].isSet(this.state.CPU_IMASK)) return;
    this.context.journal.warn(PCI_WARNING, () => {
      const why = this.wiring.mayMaster() ? EXPLANATIONS[failure] : 'the host has not enabled bus mastering';
      return `${what} at PCI address ${hex(address)} failed: ${why}; ${cause} is set in CPU_ISTATUS but masked`;
    });
  }

  /** Not in `changed`, which also runs while a snapshot is half restored. */
  updateInterrupt(): void {
    const { state, wiring } = this;
    state.CPU_ISTATUS = (state.CPU_ISTATUS | CAUSES.PCI_INTERRUPT.with(0, wiring.interruptLines())) >>> 0;
    const interrupts = (state.CPU_ISTATUS & state.CPU_IMASK) !== 0;
    if (this.context.assumed.holdsInterrupt) wiring.interrupt.hold(interrupts);
    else if (interrupts && !state.interrupts) wiring.interrupt.pulse();
    state.interrupts = interrupts;
  }
}
