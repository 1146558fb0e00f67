/** The registers of a halted processor. */
import { hex } from '../../formats/hex';
import type { RegisterId, SpecialRegister } from '../../shared/debug';
import { Refusal } from '../../shared/refusal';
import type { Registers } from '../../shared/target';
import { ALL_BITS, setBits, WORD_BYTES } from '../../sim/bits';
import { FLOATS, GLOBALS, WINDOW_WORDS } from '../../sim/cpu/register-file';
import { Psr, Tbr, WIM_MASK, WINDOWS } from '../../sim/cpu/state';
import { DsuArea } from '../../sim/dsu/bus-port';
import { PROCESSOR_BLOCK, TrapRegister } from '../../sim/dsu/registers';
import { Register, type Decoded } from '../../sim/isa/decode';
import { IU, Pcr } from './addresses';
import type { LinkBus } from './link-bus';
import { WordCache } from './word-cache';

/** `trap` is the one that halted the processor. */
export type SpecialRegisters = Readonly<Record<SpecialRegister | 'trap', number>>;

const SPECIAL_WORDS = (IU.DTR - IU.Y) / WORD_BYTES + 1;
const GROUP_WORDS = 8;
const REGISTERS = 32;
const { ICC, EF, PIL, S, PS, ET, CWP } = Psr;
const PSR_BITS = ICC.mask | PIL.mask | S.mask | PS.mask | ET.mask | CWP.mask;
const SPECIALS: Readonly<Record<SpecialRegister, { address: number; stored: number }>> = {
  y: { address: IU.Y, stored: ALL_BITS },
  psr: { address: IU.PSR, stored: PSR_BITS },
  wim: { address: IU.WIM, stored: WIM_MASK },
  tbr: { address: IU.TBR, stored: Tbr.TBA.mask },
  pc: { address: IU.PC, stored: ALL_BITS },
  npc: { address: IU.NPC, stored: ALL_BITS },
  fsr: { address: IU.FSR, stored: PROCESSOR_BLOCK.registers.FSR.writable },
};

const wordAt = (index: number): number => DsuArea.registerFile + index * WORD_BYTES;

export class BoardRegisters {
  readonly hasFpu: boolean;
  private readonly cache: WordCache;
  /** Without an FPU, the globals take the place of its registers. */
  private readonly globals: number;

  constructor(private readonly bus: LinkBus) {
    this.hasFpu = Pcr.FPU.isSet(bus.configuration);
    this.globals = this.hasFpu ? GLOBALS : FLOATS;
    this.cache = new WordCache((address, count, earlier) => bus.readWords(address, count, earlier));
  }

  integerAddress(window: number, register: number): number {
    return wordAt(register < Register.o0 ? this.globals + register : (window * WINDOW_WORDS + register) % FLOATS);
  }

  floatAddress(register: number): number {
    if (!this.hasFpu) throw new Refusal(`the chip on ${this.bus.name} has no FPU`);
    return wordAt(FLOATS + register);
  }

  async special(): Promise<SpecialRegisters> {
    const [y, psr, wim, tbr, pc, npc, fsr, trap] = await this.cache.read(IU.Y, SPECIAL_WORDS);
    return { y, psr, wim, tbr, pc, npc, fsr, trap: TrapRegister.TT.get(trap) };
  }

  async currentWindow(): Promise<number> {
    return CWP.get((await this.special()).psr);
  }

  async integer(window: number, register: number): Promise<number> {
    return register === Register.g0 ? 0 : (await this.cache.read(this.integerAddress(window, register), 1))[0];
  }

  /** %l0–%l7 and %i0–%i7, less the first `skip`. */
  async window(window: number, skip = 0): Promise<number[]> {
    checkRange('window', window, WINDOWS);
    return this.cache.read(this.integerAddress(window, Register.l0 + skip), WINDOW_WORDS - skip);
  }

  async all(): Promise<Registers> {
    const { y, psr, wim, tbr, pc, npc, fsr } = await this.special();
    const window = CWP.get(psr);
    const globals = await this.cache.read(this.integerAddress(window, Register.g1), GROUP_WORDS - 1);
    const outs = await this.cache.read(this.integerAddress(window, Register.o0), GROUP_WORDS);
    const integer = [0, ...globals, ...outs, ...(await this.window(window))];
    const float = this.hasFpu ? await this.cache.read(this.floatAddress(0), REGISTERS) : [];
    return { pc, npc, psr, wim, tbr, y, fsr, integer, float };
  }

  async write(register: RegisterId, value: number): Promise<void> {
    if (register.kind === 'special') return this.writeSpecial(register.name, value);
    checkRange('register', register.number, REGISTERS);
    if (register.kind === 'float') return this.writeFile(this.floatAddress(register.number), [value]);
    const window = register.window ?? (await this.currentWindow());
    checkRange('window', window, WINDOWS);
    if (register.number !== Register.g0) await this.writeFile(this.integerAddress(window, register.number), [value]);
  }

  async writeSpecial(name: SpecialRegister, value: number): Promise<void> {
    if ((name === 'pc' || name === 'npc') && value % WORD_BYTES !== 0) {
      throw new Refusal(`${hex(value)} cannot go in ${name}: it is not a multiple of 4`);
    }
    if (name === 'psr' && CWP.get(value) >= WINDOWS)
      throw new Refusal(`the CWP field of ${hex(value)} names no window`);
    if (name === 'fsr' && !this.hasFpu) return;
    const { address, stored } = SPECIALS[name];
    this.cache.forget(address);
    await this.bus.writeWords(address, [value], name === 'psr' && this.hasFpu ? stored | EF.mask : stored);
  }

  /** From %g1 on. */
  writeGlobals(values: readonly number[]): Promise<void> {
    return this.writeFile(this.integerAddress(0, Register.g1), values);
  }

  /** Until it is written, a register has any check bits, and reading it may trap. */
  async washG0(): Promise<void> {
    await this.bus.send(this.integerAddress(0, Register.g0), [0]);
  }

  wash(): Promise<void> {
    return this.writeFile(wordAt(0), new Array<number>(this.globals + GROUP_WORDS).fill(0));
  }

  forgetAll(): void {
    this.cache.forgetAll();
  }

  forgetSpecial(): void {
    this.cache.forget(IU.Y, SPECIAL_WORDS);
  }

  /** After one instruction has run, and left the processor in this window. */
  forgetResults({ writes, floatWrites }: Decoded, window: number): void {
    for (const register of setBits(writes)) this.cache.forget(this.integerAddress(window, register));
    for (const register of setBits(floatWrites)) this.cache.forget(this.floatAddress(register));
  }

  private async writeFile(address: number, values: readonly number[]): Promise<void> {
    this.cache.forget(address, values.length);
    await this.bus.writeWords(address, values);
    this.cache.remember(address, values);
  }
}

function checkRange(what: string, number: number, count: number): void {
  if (Number.isInteger(number) && number >= 0 && number < count) return;
  throw new Refusal(`there is no ${what} ${number}; they go from 0 to ${count - 1}`);
}
