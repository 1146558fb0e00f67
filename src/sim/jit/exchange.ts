/** Hands the processor's state to WebAssembly and takes it back. */
import { Layout } from '../arena';
import { WORD_BYTES } from '../bits';
import { additionIcc, subtractionIcc } from '../cpu/alu';
import { NO_STREAM } from '../cpu/fetch-unit';
import { Psr } from '../cpu/state';
import { Exception, Rounding } from '../fpu/arithmetic';
import { FP_OPERATIONS } from '../fpu/fpu';
import { Fsr } from '../fpu/fsr';
import type { Hardware } from '../hardware';
import { DELAY_SLOT, Exchange, EXCHANGE_LENGTH, FpuLevel, IccKind } from './contract';
import { FLOAT_OPERATION_NAMES, NO_FLOAT_OPERATION } from './emit/float';
import type { BailOut } from './emit/function';

function fpuLevelOf(psr: number, fsr: number): number {
  if (!Psr.EF.isSet(psr)) return FpuLevel.disabled;
  const trapsOnOrdinary = Fsr.TEM.get(fsr) & (Exception.inexact | Exception.underflow);
  if (Fsr.RD.get(fsr) !== Rounding.nearest || trapsOnOrdinary) return FpuLevel.enabled;
  return Fsr.AEXC.get(fsr) & Exception.inexact ? FpuLevel.inexact : FpuLevel.nearest;
}

export class StateExchange {
  private readonly words: Int32Array;
  /** The cycle at which the budget would be zero. */
  private origin = 0;

  constructor(private readonly hardware: Hardware) {
    this.words = hardware.context.arena.words(Layout.exchange, EXCHANGE_LENGTH);
  }

  handOver(budget: number, interceptsTraps: boolean): void {
    const { words } = this;
    const { cpu, memory, context } = this.hardware;
    const { state, fpu } = cpu;
    this.origin = context.clock.cycles + budget;
    words[Exchange.budget] = budget;
    words[Exchange.busFreeAt] = budget - memory.bus.busyCycles;
    words[Exchange.late] = state.late;
    words[Exchange.floatLate] = state.floatLate;
    words[Exchange.npc] = state.npc;
    words[Exchange.control] = state.control;
    words[Exchange.cwp] = state.cwp;
    words[Exchange.wim] = state.wim;
    words[Exchange.tbr] = state.tbr;
    words[Exchange.y] = state.y;
    words[Exchange.asr18] = state.asr18;
    words[Exchange.iccKind] = IccKind.explicit;
    words[Exchange.iccA] = state.icc;
    words[Exchange.fcc] = fpu.fcc;
    words[Exchange.handledTrap] = state.handledTrap;
    words[Exchange.handledPc] = state.handledPc;
    words[Exchange.exitWindow] = state.exitWindow;
    words[Exchange.interceptsTraps] = interceptsTraps ? 1 : 0;
    words[Exchange.interruptLevel] = cpu.interrupts.level;
    words[Exchange.dcacheMode] = memory.caches.dcache.mode;
    words[Exchange.fpuLevel] = fpuLevelOf(state.control, fpu.fsr);
    words[Exchange.lastFloatOperation] = NO_FLOAT_OPERATION;
    words[Exchange.loadMisses] = words[Exchange.extraFetches] = 0;
    cpu.fetchUnit.state.stream = NO_STREAM;
  }

  /** `end` is the key to go on with, or a bail-out. Returns how many instructions ran. */
  takeBack(end: number | BailOut): number {
    const { words } = this;
    const { cpu, memory, context } = this.hardware;
    const { state } = cpu;
    let cycles = this.origin - words[Exchange.budget];
    let instructions = words[Exchange.instructions];
    let loads = words[Exchange.loads];
    state.late = words[Exchange.late];
    state.floatLate = words[Exchange.floatLate];
    state.npc = words[Exchange.npc] >>> 0;

    if (typeof end === 'number') {
      state.pc = (end & ~DELAY_SLOT) >>> 0;
      if ((end & DELAY_SLOT) === 0) state.npc = (end + WORD_BYTES) >>> 0;
    } else {
      const { cost, late, prepaid } = end;
      state.pc = end.pc;
      state.npc = end.npc ?? state.npc;
      state.late = late?.integer ?? state.late;
      state.floatLate = late?.float ?? state.floatLate;
      const isRefunded = prepaid && (prepaid.integer & state.late) | (prepaid.float & state.floatLate);
      cycles += cost.cycles - (isRefunded ? context.chip.assumed.loadDelayCycles : 0);
      instructions += cost.instructions;
      loads += cost.loads;
    }

    context.clock.cycles = cycles;
    context.clock.changes++;
    memory.bus.freeAt = this.origin - words[Exchange.busFreeAt];
    state.instructions += instructions;
    cpu.fetchUnit.state.fetches += instructions + words[Exchange.extraFetches];
    cpu.data.state.loads += loads;
    cpu.data.state.misses += words[Exchange.loadMisses];
    this.takeRegisters();
    return instructions;
  }

  private takeRegisters(): void {
    const { words } = this;
    const { state, fpu } = this.hardware.cpu;
    state.control = words[Exchange.control];
    state.cwp = words[Exchange.cwp];
    state.wim = words[Exchange.wim];
    state.tbr = words[Exchange.tbr];
    state.y = words[Exchange.y];
    state.asr18 = words[Exchange.asr18];
    state.handledTrap = words[Exchange.handledTrap];
    state.handledPc = words[Exchange.handledPc] >>> 0;

    const kind = words[Exchange.iccKind];
    const a = words[Exchange.iccA];
    const b = words[Exchange.iccB];
    if (kind === IccKind.explicit) state.icc = a;
    else state.icc = kind === IccKind.addition ? additionIcc(a, b, (a + b) | 0) : subtractionIcc(a, b, (a - b) | 0);

    const operation = words[Exchange.lastFloatOperation];
    if (operation === NO_FLOAT_OPERATION) return;
    const { exceptions } = FP_OPERATIONS[FLOAT_OPERATION_NAMES[operation]]({
      aHigh: words[Exchange.floatAHigh],
      aLow: words[Exchange.floatALow],
      bHigh: words[Exchange.floatBHigh],
      bLow: words[Exchange.floatBLow],
      rounding: Rounding.nearest,
      trapOnUnderflow: false,
    });
    fpu.completed(exceptions);
    fpu.fsr = Fsr.FCC.with(fpu.fsr, words[Exchange.fcc]) | 0;
  }
}
