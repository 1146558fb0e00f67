import { highestBit } from '../bits';
import { TRAP_CYCLES } from '../cpu/processor';
import type { Processor } from '../cpu/processor';
import { Psr, Tbr } from '../cpu/state';
import type { Decoded } from '../isa/decode';
import { PROCESSOR } from '../memory/bus';
import type { Bus, Transfer } from '../memory/bus';
import type { ControlRegisters } from './control-registers';
import { Control, TIME_TAG } from './registers';
import type { TraceBuffer } from './trace-buffer';
import { tracedResults } from './traced-results';
import type { BusWrite } from './traced-results';

/** Flags in an entry's first word, and below the PC (manual, tables 8-1 and 8-2). */
const Tag = { breakpoint: 1 << 31, continuation: 1 << 30 } as const;
const Ending = { trap: 2, errorMode: 1 } as const;
/** Where the signals sit in a bus entry's second word. */
const Shift = { irl: 28, pil: 24, tt: 16, hwrite: 15, htrans: 13, hsize: 10, hburst: 7, hmaster: 3 } as const;
const Htrans = { nonsequential: 2, sequential: 3 } as const;
const Hburst = { single: 0, incrementing: 1 } as const;
const HRESP_ERROR = 1;

/** Watches instructions and bus transfers, for the trace buffer and the two bus breakpoints. */
export class Tracer {
  /** Used only by the instruction that made it, so it is no part of the machine's state. */
  private lastWrite: BusWrite = { address: 0, word: 0 };

  constructor(
    private readonly cpu: Processor,
    private readonly bus: Bus,
    private readonly registers: ControlRegisters,
    private readonly buffer: TraceBuffer,
  ) {}

  completed(pc: number, decoded: Decoded): void {
    const { cpu, registers } = this;
    const isHit = registers.matchesBreakpoint('execute', pc);
    const results = registers.traces('instruction') ? tracedResults(cpu, decoded, this.lastWrite) : [];
    // An annulled slot has already been paid for.
    const end = registers.timeTag - (cpu.annuls ? 1 : 0);
    // The first entry is written in the first cycle and the rest in the last ones. The FPU's time comes before all.
    const { kind, cycles } = decoded.instruction;
    const start = end + 1 - (kind === 'fpop' ? results.length : cycles);
    results.forEach((result, i) => {
      const flags = i > 0 ? Tag.continuation : isHit ? Tag.breakpoint : 0;
      const time = i > 0 ? end + 1 - results.length + i : start;
      this.recordInstruction(flags | TIME_TAG.get(time), result, pc, decoded.word);
    });
    if (isHit) registers.breakpointHit();
  }

  /** An interrupt shows as a trap of the instruction that it came before, which has not been fetched. */
  trapped(pc: number, word: number | undefined): void {
    const { cpu, registers } = this;
    const isHit = registers.matchesBreakpoint('execute', pc);
    const ending = Ending.trap | (cpu.state.mode === 'error' ? Ending.errorMode : 0);
    const opcode = word ?? cpu.caches.icache.peek(pc) ?? this.bus.peek(pc) ?? 0;
    const time = TIME_TAG.get(registers.timeTag + 1 - TRAP_CYCLES);
    this.recordInstruction((isHit ? Tag.breakpoint : 0) | time, pc, pc | ending, opcode);
    if (isHit) registers.breakpointHit();
  }

  transferred(transfer: Transfer, word: number): void {
    const { registers } = this;
    if (registers.has(Control.DM)) return;
    if (transfer.isWrite && transfer.master === PROCESSOR) this.lastWrite = { address: transfer.address, word };
    const isHit = registers.matchesBreakpoint(transfer.isWrite ? 'write' : 'read', transfer.address);
    if (registers.traces('bus')) {
      const tag = (isHit ? Tag.breakpoint : 0) | registers.timeTag;
      this.buffer.put(registers.claimEntry('bus'), [tag, this.signalsOf(transfer), word, transfer.address]);
    }
    if (isHit) registers.breakpointHit();
  }

  private recordInstruction(...words: [tag: number, result: number, pc: number, opcode: number]): void {
    if (this.registers.traces('instruction')) this.buffer.put(this.registers.claimEntry('instruction'), words);
  }

  private signalsOf({ isWrite, continuesBurst, size, master, failed }: Transfer): number {
    const { state, interrupts } = this.cpu;
    return (
      (interrupts.level << Shift.irl) |
      (Psr.PIL.get(state.control) << Shift.pil) |
      (Tbr.TT.get(state.tbr) << Shift.tt) |
      (+isWrite << Shift.hwrite) |
      ((continuesBurst ? Htrans.sequential : Htrans.nonsequential) << Shift.htrans) |
      (highestBit(size) << Shift.hsize) |
      ((continuesBurst ? Hburst.incrementing : Hburst.single) << Shift.hburst) |
      (master << Shift.hmaster) |
      (failed ? HRESP_ERROR : 0)
    );
  }
}
