/**
 * A stopped target as GDB imagines it: one set of registers, with every caller's window on the stack. The windows are
 * only shown there. Guest RAM never gets them.
 */
import { hex } from '../../formats/hex';
import type { RegisterId } from '../../shared/debug';
import { Refusal } from '../../shared/refusal';
import type { Registers } from '../../shared/target';
import { WORD_BYTES } from '../../sim/bits';
import { WINDOW_WORDS } from '../../sim/cpu/register-file';
import { Psr } from '../../sim/cpu/state';
import { Register } from '../../sim/isa/decode';
import type { DebugTarget } from '../target/debug-target';
import { SAVE_AREA_BYTES, walkCallers, type CallerWindow } from './caller-windows';
import type { Range } from './fields';
import { valueOf } from './register-numbers';

type Word = number | undefined;

const isKnown = (word: Word): word is number => word !== undefined;

export class StoppedView {
  private knownRegisters?: Registers;
  /** As they were at the stop, with GDB's writes to the stack since. */
  private knownCallers?: CallerWindow[];
  private haveCallersChanged = false;
  private hasWrittenSp = false;
  private hasWrittenPc = false;

  constructor(private readonly target: DebugTarget) {}

  get hasJumped(): boolean {
    return this.hasWrittenPc;
  }

  async registers(): Promise<Registers> {
    return (this.knownRegisters ??= await this.target.registers());
  }

  async writeRegister(register: RegisterId, value: number): Promise<void> {
    const before = await this.registers();
    if (valueOf(before, register) === value) return;
    await this.callers();
    const name = register.kind === 'special' ? register.name : undefined;
    const number = register.kind === 'integer' ? register.number : undefined;
    const movesWindow = name === 'psr' && Psr.CWP.get(value) !== Psr.CWP.get(before.psr);
    // GDB unwinds a call that it made by writing %sp and the rest first, and then the PSR that they belong with.
    const isUnwinding = movesWindow && this.hasWrittenSp;
    if (movesWindow && !isUnwinding) await this.commit();

    this.knownRegisters = undefined;
    await this.target.writeRegister(register, value);
    if (isUnwinding) await this.writeWindow(Register.o0, before.integer.slice(Register.o0));
    this.haveCallersChanged ||= isUnwinding || number === Register.fp || (name === 'wim' && this.hasWrittenSp);
    this.hasWrittenSp ||= number === Register.sp;
    this.hasWrittenPc ||= name === 'pc';
  }

  /** Ends early where no memory answers. */
  async readMemory({ address, length }: Range): Promise<Buffer> {
    const skipped = address % WORD_BYTES;
    const words = await this.readWords(address - skipped, Math.ceil((skipped + length) / WORD_BYTES));
    const missing = words.indexOf(undefined);
    const readable = words.slice(0, missing < 0 ? undefined : missing).filter(isKnown);
    return bytesOf(readable).subarray(skipped, skipped + length);
  }

  async writeMemory(address: number, bytes: Buffer): Promise<void> {
    if (bytes.length === 0) return;
    const start = address - (address % WORD_BYTES);
    const end = address + bytes.length;
    const whole = Buffer.concat([
      await this.readExactly(start, address - start),
      bytes,
      await this.readExactly(end, (WORD_BYTES - (end % WORD_BYTES)) % WORD_BYTES),
    ]);
    const words = Array.from({ length: whole.length / WORD_BYTES }, (_, i) => whole.readUInt32BE(i * WORD_BYTES));
    const touched = (await this.callers()).filter(
      (each) => each.address < end && start < each.address + SAVE_AREA_BYTES,
    );
    // A write that goes beyond a save area is no assignment to a register: `load` must reach the RAM under it.
    const isForRegisters = touched.some((each) => each.address <= start && end <= each.address + SAVE_AREA_BYTES);
    if (!isForRegisters) await this.target.writeWords(start, words);
    for (const caller of touched) {
      caller.words.forEach((old, i) => (caller.words[i] = words[(caller.address - start) / WORD_BYTES + i] ?? old));
      this.haveCallersChanged = true;
    }
  }

  /**
   * Puts what GDB believes is on the stack into the windows that the program will return through, and forgets what
   * was read. Call it before anything else moves or reads the target.
   */
  async commit(): Promise<void> {
    try {
      if (this.haveCallersChanged) await this.refillCallers();
    } finally {
      this.knownRegisters = this.knownCallers = undefined;
      this.haveCallersChanged = this.hasWrittenSp = this.hasWrittenPc = false;
    }
  }

  private async refillCallers(): Promise<void> {
    const wanted = await walkCallers(this.target, await this.registers(), async (_, address) => {
      const words = await this.readWords(address, WINDOW_WORDS);
      return words.every(isKnown) ? words : undefined;
    });
    for (const { window, words } of wanted) {
      await this.writeWindow(Register.l0, words, window, await this.target.windowRegisters(window));
    }
  }

  /** A register that has its value already is left alone, and so is an upset in it. */
  private async writeWindow(first: number, values: number[], window?: number, old: number[] = []): Promise<void> {
    for (const [i, value] of values.entries()) {
      if (value !== old[i]) await this.target.writeRegister({ kind: 'integer', number: first + i, window }, value);
    }
  }

  private async callers(): Promise<CallerWindow[]> {
    this.knownCallers ??= await walkCallers(this.target, await this.registers(), (window) =>
      this.target.windowRegisters(window),
    );
    return this.knownCallers;
  }

  private async readWords(address: number, count: number): Promise<Word[]> {
    const callers = await this.callers();
    const shown = Array.from({ length: count }, (_, i): Word => {
      const at = address + i * WORD_BYTES;
      const caller = callers.find((each) => each.address <= at && at < each.address + SAVE_AREA_BYTES);
      return caller?.words[(at - caller.address) / WORD_BYTES];
    });
    if (shown.every(isKnown)) return shown;
    return (await this.target.readWords(address, count)).map((word, i) => shown[i] ?? word);
  }

  private async readExactly(address: number, length: number): Promise<Buffer> {
    const bytes = length === 0 ? Buffer.alloc(0) : await this.readMemory({ address, length });
    if (bytes.length < length) throw new Refusal(`no memory answers at ${hex(address)}`);
    return bytes;
  }
}

function bytesOf(words: readonly number[]): Buffer {
  const bytes = Buffer.alloc(words.length * WORD_BYTES);
  words.forEach((word, i) => bytes.writeUInt32BE(word >>> 0, i * WORD_BYTES));
  return bytes;
}
