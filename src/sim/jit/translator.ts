import { WORD_BYTES } from '../bits';
import type { Hardware } from '../hardware';
import { CacheMode } from '../memory/cache';
import type { Accelerator } from '../runner';
import { CodeCache } from './code-cache';
import { BAIL_OUT, DELAY_SLOT, KEY_FLAG_BITS, LARGEST_BUDGET, MARGIN } from './contract';
import { StateExchange } from './exchange';
import { IdleLoops } from './idle-loop';
import { Profile } from './profile';

/** About as many instructions as can be interpreted in the time that a small translation takes. */
export const TRANSLATE_AFTER = 4000;
/** Work between looks for an idle loop, in translated cycles. It doubles each time that there is none. */
const SHORTEST_PATIENCE = 1024;
/** What a turn in TypeScript counts for. Polling a device takes one on every lap. */
const WORK_PER_TURN = 256;
/** Keeps a run without a limit from counting to infinity in one go. */
const LONGEST_SKIP = 2 ** 40;

/** Runs hot code as WebAssembly, skips idle loops, and leaves the rest to the interpreter. */
export class Translator implements Accelerator {
  translatedInstructions = 0;
  readonly idleLoops: IdleLoops;
  private readonly profile = new Profile();
  private readonly exchange: StateExchange;
  /** Made when first needed, so that a short run compiles nothing. */
  private code?: CodeCache;
  private patience = SHORTEST_PATIENCE;
  private work = 0;

  constructor(
    private readonly hardware: Hardware,
    private readonly translateAfter: number,
  ) {
    this.exchange = new StateExchange(hardware);
    this.idleLoops = new IdleLoops(hardware);
  }

  /** To be called when an address becomes one of the processor's landmarks. */
  forget(address: number): void {
    this.code?.forget(address);
  }

  advance(until: number): void {
    const { cpu, context, dsu } = this.hardware;
    const { state } = cpu;
    if (dsu.needsInterpreter) return cpu.step();
    this.work += WORK_PER_TURN;
    if (this.work >= this.patience) return this.lookForIdleLoop(until);

    const room = until - context.clock.cycles - MARGIN;
    if (room <= 0 || !this.mayRunTranslated()) return void this.interpret(until);
    const key = state.npc === state.pc + WORD_BYTES ? state.pc : state.pc + DELAY_SLOT;
    if (this.code && cpu.registers.isMarked) this.code.guardMarkedRegisters();
    if (this.code?.offers(key))
      return this.runTranslated(this.code, key, Math.min(room, this.patience - this.work), until);

    if (this.profile.warm(key, this.interpret(until)) <= this.translateAfter) return;
    this.profile.cool(key);
    this.code ??= new CodeCache(this.hardware, (address) => this.profile.targetsFrom(address));
    this.code.guardMarkedRegisters();
    this.code.translate(key);
  }

  /** Translated code knows nothing of these states, and cannot enter any of them. */
  private mayRunTranslated(): boolean {
    const { cpu } = this.hardware;
    const { state, caches } = cpu;
    if (state.mode !== 'running' || state.powerDown || state.writeError || cpu.interruptIsDue) return false;
    if (cpu.watchedKinds !== 0 || cpu.registers.makesErrors || caches.dcache.sabotage) return false;
    return caches.icache.mode !== CacheMode.off && cpu.fetchUnit.state.stream !== state.pc;
  }

  private runTranslated(code: CodeCache, key: number, budget: number, until: number): void {
    const { clock } = this.hardware.context;
    const start = clock.cycles;
    this.exchange.handOver(Math.floor(budget));
    const end = code.dispatch(key) >>> 0;
    const bailedOut = (end & BAIL_OUT) !== 0;
    this.translatedInstructions += this.exchange.takeBack(bailedOut ? code.bailOuts[end >>> KEY_FLAG_BITS] : end);
    this.work += clock.cycles - start;
    // The instruction that bailed out may have touched its cache line already, so it has to run now.
    if (bailedOut && clock.cycles < until) this.interpret(until);
  }

  /** Runs at least one instruction, and on to the next transfer of control. Returns how many. */
  private interpret(until: number): number {
    const { hardware } = this;
    const { cpu } = hardware;
    const { state } = cpu;
    const { clock } = hardware.context;
    for (let count = 1; ; count++) {
      const { pc, npc } = state;
      cpu.step();
      if (state.pc !== pc + WORD_BYTES) {
        if (state.pc === npc) this.profile.noteTransfer(pc, npc);
        return count;
      }
      const isDue = clock.cycles >= until || clock.cycles >= clock.deadline || hardware.state.resetRequested;
      if (isDue || state.mode !== 'running') return count;
    }
  }

  private lookForIdleLoop(until: number): void {
    const limit = Math.min(until, this.hardware.context.clock.cycles + LONGEST_SKIP);
    this.patience = this.idleLoops.trySkip(limit) ? SHORTEST_PATIENCE : Math.min(2 * this.patience, LARGEST_BUDGET);
    this.work = 0;
  }
}
