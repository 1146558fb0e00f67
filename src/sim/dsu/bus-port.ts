import { hex, WORD_BYTES } from '../bits';
import type { Hardware } from '../hardware';
import { PROCESSOR } from '../memory/bus';
import type { BusSlave, Transfer } from '../memory/bus';
import type { DsuAssumptions } from './assumptions';
import type { ControlRegisters } from './control-registers';
import { Control, CONTROL_BLOCK, PROCESSOR_BLOCK } from './registers';
import type { RunControl } from './run-control';
import type { TraceBuffer } from './trace-buffer';
import { cacheWindow, controlWindow, registerFileWindow, specialRegisterWindow, traceWindow } from './windows';
import type { Window } from './windows';

/** Where the windows start (manual, table 8-3). */
export const DsuArea = {
  control: CONTROL_BLOCK.base,
  trace: 0x90010000,
  registerFile: 0x90020000,
  specialRegisters: PROCESSOR_BLOCK.base,
  instructionTags: 0x90100000,
  instructionData: 0x90140000,
  dataTags: 0x90180000,
  dataData: 0x901c0000,
} as const;

/** The DSU decodes 21 address bits, so its map repeats. */
const DECODED_BYTES = 0x200000;
const WINDOW_BYTES = 0x10000;

const startOf = (address: number): number => DsuArea.control + ((address % DECODED_BYTES) & -WINDOW_BYTES);
const offsetOf = (address: number): number => (address % WINDOW_BYTES) & -WORD_BYTES;

/** The DSU as a bus slave. It takes whole words, whatever the size of the access, and never answers with an error. */
export class BusPort implements BusSlave {
  private readonly windows: Map<number, Window>;

  constructor(
    private readonly hardware: Hardware,
    private readonly assumed: DsuAssumptions,
    private readonly registers: ControlRegisters,
    run: RunControl,
    trace: TraceBuffer,
  ) {
    const { cpu } = hardware;
    const { icache, dcache } = cpu.caches;
    this.windows = new Map([
      [DsuArea.control, controlWindow(registers, assumed.showsRunningPc ? () => cpu.state.pc : undefined)],
      [DsuArea.trace, traceWindow(trace)],
      [DsuArea.registerFile, registerFileWindow(cpu)],
      [DsuArea.specialRegisters, specialRegisterWindow(cpu, () => run.state.trapRegister)],
      [DsuArea.instructionTags, cacheWindow(icache, 'tags')],
      [DsuArea.instructionData, cacheWindow(icache, 'data')],
      [DsuArea.dataTags, cacheWindow(dcache, 'tags')],
      [DsuArea.dataData, cacheWindow(dcache, 'data')],
    ]);
  }

  /** Sees every window at any time. */
  peek(address: number): number | undefined {
    const word = this.windowAt(address)?.read(offsetOf(address));
    return word === undefined ? undefined : word >>> 0;
  }

  read(transfer: Transfer): number {
    const { address } = transfer;
    const window = this.begin(transfer);
    if (!window) return 0;
    if (this.isOpen(address)) return window.read(offsetOf(address));
    const isIcache = startOf(address) === DsuArea.instructionTags || startOf(address) === DsuArea.instructionData;
    if (isIcache && this.assumed.icacheReadHangsBus) this.hang(address);
    else this.warnOfClosedWindow(transfer);
    return this.assumed.unavailableWord;
  }

  write(transfer: Transfer, word: number): void {
    const { address, master } = transfer;
    const window = this.begin(transfer);
    if (!window) return;
    if (master !== PROCESSOR) this.registers.state.hasDebugger = true;
    if (this.isOpen(address)) window.write(offsetOf(address), word | 0);
    else this.warnOfClosedWindow(transfer);
  }

  private windowAt(address: number): Window | undefined {
    const window = this.windows.get(startOf(address));
    return window?.holds(offsetOf(address)) ? window : undefined;
  }

  private isOpen(address: number): boolean {
    const start = startOf(address);
    if (start === DsuArea.control) return true;
    return start === DsuArea.trace ? !this.registers.has(Control.TE) : this.registers.has(Control.DM);
  }

  private begin(transfer: Transfer): Window | undefined {
    const { address, isWrite } = transfer;
    const { clock, journal } = this.hardware.context;
    transfer.duration = this.assumed.accessCycles;
    clock.changes++;
    const window = this.windowAt(address);
    const effect = isWrite ? 'the write is lost' : 'it reads as 0';
    if (!window) journal.warn('unassigned', () => `no DSU register is assigned to ${hex(address)}; ${effect}`);
    return window;
  }

  /** Only the program is warned: a debugger that polls would use up the warnings, with PCs that mean nothing. */
  private warnOfClosedWindow({ address, master }: Transfer): void {
    if (master !== PROCESSOR) return;
    const when = startOf(address) === DsuArea.trace ? 'while TE is clear' : 'in debug mode';
    this.hardware.context.journal.warn('dsu-access', () => `${hex(address)} in the DSU can only be reached ${when}`);
  }

  private hang(address: number): void {
    const { cpu, context } = this.hardware;
    this.registers.state.busHung = true;
    cpu.state.mode = 'hung';
    context.journal.warn(
      'halted',
      () => `reading the instruction cache at ${hex(address)} outside debug mode has hung the bus until reset`,
    );
  }
}
