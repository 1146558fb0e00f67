/** The breakpoints that are wanted, and what each needs of the chip. They go in when the processor is let go. */
import { hex } from '../../formats/hex';
import type { Breakpoint } from '../../shared/debug';
import { Refusal } from '../../shared/refusal';
import { WORD_BYTES } from '../../sim/bits';
import { Trap } from '../../sim/cpu/traps';
import { Control } from '../../sim/dsu/registers';
import type { ChipAccess } from './chip-access';
import type { MemoryAccess } from './memory-access';
import { PlantedWords } from './planted-words';
import { watchData, watchesData, watchFetch, type Watch } from './watch-units';

export const NO_EDAC_BREAKPOINTS = 'the chip does not halt when it corrects an error; break on its traps instead';

/** BZ halts on these. Any other takes BX, which halts on every trap. */
const FAULTS: readonly number[] = [
  Trap.instruction_access_error,
  Trap.illegal_instruction,
  Trap.mem_address_not_aligned,
  Trap.fp_exception,
  Trap.data_access_exception,
  Trap.tag_overflow,
  Trap.register_hardware_error,
  Trap.divide_exception,
];
const LAST_TRAP = 0xff;

const wordOf = (address: number): number => Math.floor(address / WORD_BYTES);

export class BoardBreakpoints {
  readonly planted: PlantedWords;
  private readonly all = new Map<number, Breakpoint>();
  /** Instructions that the processor is to halt at, for something other than the user's breakpoints. */
  private landmarks: readonly number[] = [];
  private lastId = 0;

  constructor(private readonly access: ChipAccess) {
    this.planted = new PlantedWords(access);
  }

  add(breakpoint: Breakpoint): number {
    check(breakpoint);
    this.checkRoom([...this.wanted(), breakpoint]);
    this.all.set(++this.lastId, breakpoint);
    return this.lastId;
  }

  async remove(id: number): Promise<void> {
    if (!this.all.delete(id)) throw new Refusal(`there is no breakpoint ${id}`);
    const wanted = this.softwareAddresses();
    await this.planted.remove((address) => !wanted.has(address));
  }

  setLandmarks(addresses: readonly number[]): void {
    this.checkRoom(this.wanted(addresses));
    this.landmarks = addresses;
  }

  /** Returns the bits of the DSU's control register that they need. */
  async arm(): Promise<number> {
    await this.planted.plantOnly(this.softwareAddresses());
    await this.access.watches.hold(this.watchesFor(this.wanted()));
    const traps = [...this.all.values()].flatMap((each) => (each.kind === 'trap' ? [each.type] : []));
    const { BS, BZ, BX } = Control;
    return traps.reduce(
      (bits, type) => bits | (FAULTS.includes(type) ? BZ : BX).mask,
      this.planted.isEmpty ? 0 : BS.mask,
    );
  }

  async disarm(): Promise<void> {
    await this.planted.remove(() => true);
    await this.access.watches.hold([]);
  }

  get watchData(): boolean {
    return [...this.all.values()].some(({ kind }) => kind === 'data');
  }

  /** Whether the chip would halt at this instruction, which it may do for more than the user asked. */
  haltsAt(pc: number, access?: MemoryAccess): boolean {
    const wanted = this.wanted();
    if (wanted.some((each) => each.kind === 'code' && each.address === pc)) return true;
    const words = access ? [access.address, access.last] : [];
    return this.watchesFor(wanted).some((watch) => words.some((address) => watchesData(watch, address)));
  }

  hitsAt(pc: number, access?: MemoryAccess): { breakpoints: number[]; address?: number } {
    const breakpoints = this.idsOf((each) => {
      if (each.kind !== 'data' || !access) return each.kind === 'code' && each.address === pc;
      const overlaps =
        wordOf(access.address) <= wordOf(each.address + each.length - 1) && wordOf(each.address) <= wordOf(access.last);
      return overlaps && access.kind !== { read: 'store', write: 'load', any: undefined }[each.access];
    });
    const isData = breakpoints.some((id) => this.all.get(id)!.kind === 'data');
    return isData ? { breakpoints, address: access!.address } : { breakpoints };
  }

  hitsOnTrap(type: number): number[] {
    return this.idsOf((each) => each.kind === 'trap' && each.type === type);
  }

  private idsOf(matches: (breakpoint: Breakpoint) => boolean): number[] {
    return [...this.all].filter(([, breakpoint]) => matches(breakpoint)).map(([id]) => id);
  }

  private wanted(landmarks = this.landmarks): Breakpoint[] {
    return [...this.all.values(), ...landmarks.map((address): Breakpoint => ({ kind: 'code', address }))];
  }

  private isPlanted(breakpoint: Breakpoint & { kind: 'code' }): boolean {
    return !breakpoint.hardware && this.access.memory.isRam(breakpoint.address);
  }

  private softwareAddresses(): Set<number> {
    return new Set(this.wanted().flatMap((each) => (each.kind === 'code' && this.isPlanted(each) ? each.address : [])));
  }

  private watchesFor(breakpoints: readonly Breakpoint[]): Watch[] {
    const watches = breakpoints.flatMap((each) => {
      if (each.kind === 'data') return watchData(each.address, each.length, each.access);
      return each.kind === 'code' && !this.isPlanted(each) ? [watchFetch(each.address)] : [];
    });
    return [...new Map(watches.map((watch) => [watch.join(), watch])).values()];
  }

  private checkRoom(breakpoints: readonly Breakpoint[]): void {
    const [needed, { count }] = [this.watchesFor(breakpoints).length, this.access.watches];
    if (needed <= count) return;
    const use = 'for data, hardware breakpoints and code in PROM';
    throw new Refusal(`the chip has ${count} watchpoints ${use}, and this would take ${needed}; remove one`);
  }
}

function check(breakpoint: Breakpoint): void {
  if (breakpoint.kind === 'edac') throw new Refusal(NO_EDAC_BREAKPOINTS);
  if (breakpoint.kind === 'code' && breakpoint.address % WORD_BYTES !== 0) {
    throw new Refusal(`no instruction starts at ${hex(breakpoint.address)}`);
  }
  if (breakpoint.kind === 'data' && !(breakpoint.length > 0 && breakpoint.address + breakpoint.length <= 2 ** 32)) {
    throw new Refusal(`${breakpoint.length} bytes cannot be watched at ${hex(breakpoint.address)}`);
  }
  if (breakpoint.kind !== 'trap') return;
  const { type } = breakpoint;
  if (!(type >= 0 && type <= LAST_TRAP)) throw new Refusal(`there is no trap ${type}`);
  if (type === Trap.watchpoint_detected) throw new Refusal('on a board, trap 0x0b belongs to the debugger');
}
