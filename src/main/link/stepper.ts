/**
 * Steps exactly one instruction or one trap. The DSU's own step runs one instruction too many after an annulled slot
 * or a trap, so a watchpoint is put in its way there.
 */
import { Refusal } from '../../shared/refusal';
import { WORD_BYTES } from '../../sim/bits';
import { Psr, Tbr } from '../../sim/cpu/state';
import { Trap } from '../../sim/cpu/traps';
import { Control } from '../../sim/dsu/registers';
import { decode, type Decoded } from '../../sim/isa/decode';
import type { ChipAccess } from './chip-access';
import { isHalted } from './dsu';
import { memoryAccessOf, type MemoryAccess } from './memory-access';
import type { PlantedWords } from './planted-words';
import { watchFetch } from './watch-units';

const { SS, BX } = Control;
const BRANCH_ALWAYS = 8;

export class Stepper {
  constructor(
    private readonly access: ChipAccess,
    private readonly planted: PlantedWords,
  ) {}

  /** Undefined outside the fitted memory. */
  async instructionAt(address: number): Promise<Decoded | undefined> {
    const [word] = this.planted.hide(address, await this.access.memory.read(address, 1, true));
    return word === undefined ? undefined : decode(word);
  }

  async nextAccess(): Promise<MemoryAccess | undefined> {
    const { registers } = this.access;
    const { pc, psr } = await registers.special();
    const decoded = await this.instructionAt(pc);
    return decoded && memoryAccessOf(decoded, (register) => registers.integer(Psr.CWP.get(psr), register));
  }

  /** Returns the type of a trap that stands in the instruction's way, and has not been taken. */
  async tryInstruction(): Promise<number | undefined> {
    const { registers, memory } = this.access;
    const { pc, npc } = await registers.special();
    const decoded = await this.instructionAt(pc);
    const isStore = decoded?.instruction.kind === 'store' || decoded?.instruction.kind === 'atomic';
    const stored = isStore ? await this.nextAccess() : undefined;
    const annuls = decoded?.instruction.kind === 'branch' && decoded.annul;
    const landing = annuls && (decoded.condition === BRANCH_ALWAYS ? pc + decoded.immediate : npc + WORD_BYTES);
    await this.step(pc, BX.mask, landing === false ? undefined : landing >>> 0);

    const after = await registers.special();
    if (after.pc === pc && after.npc === npc) return after.trap === Trap.watchpoint_detected ? undefined : after.trap;
    // The instruction cache may have held another instruction than memory does, which usually shows in the PC.
    const isAsDecoded = decoded !== undefined && (after.pc === npc || annuls);
    const isPlainStore = stored && memory.isRam(stored.address) && !('alternate' in decoded!.instruction);
    if (!isAsDecoded || (stored && !isPlainStore)) this.access.forgetAll();
    else registers.forgetResults(decoded, Psr.CWP.get(after.psr));
    if (isPlainStore) {
      const first = stored.address - (stored.address % WORD_BYTES);
      memory.forget(first, Math.ceil((stored.last + 1 - first) / WORD_BYTES));
    }
    return undefined;
  }

  /** Traps must be on. Returns whether the processor has arrived in the handler. */
  async takeTrap(type: number): Promise<boolean> {
    const { registers } = this.access;
    const { pc, tbr } = await registers.special();
    const handler = Tbr.TT.with(tbr, type);
    await this.step(pc, 0, handler);
    this.access.forgetAll();
    return (await registers.special()).pc === handler;
  }

  private async step(pc: number, reasons: number, barrier: number | undefined): Promise<void> {
    const { bus, dsu, registers, watches } = this.access;
    if (watches.count === 0) throw new Refusal('stepping needs a watchpoint, and this chip has none');
    await this.planted.remove((address) => address === pc);
    await watches.hold(barrier === undefined ? [] : [watchFetch(barrier)]);
    registers.forgetSpecial();
    try {
      if (isHalted(await dsu.go(SS.mask | reasons))) return;
      // In power-down, a step waits for an interrupt that may never come.
      if ((await dsu.waitForHalt(bus.channel.options.patienceMs)) === undefined) await dsu.halt();
    } catch (error) {
      this.access.forgetAll();
      throw error;
    }
  }
}
