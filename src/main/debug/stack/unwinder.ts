/** From a frame to its caller, by reading alone: live windows stay in the register file. */
import { compute, type ExpressionContext } from '../../../formats/dwarf/expression';
import type { FrameRules, RegisterRule } from '../../../formats/dwarf/frame-program';
import { OptimisedOut } from '../../../formats/dwarf/stack-value';
import { FormatError } from '../../../formats/format-error';
import { hex } from '../../../formats/hex';
import type { Image } from '../../../formats/image';
import { WORD_BYTES } from '../../../sim/bits';
import { Psr, Tbr, WINDOW_MASK } from '../../../sim/cpu/state';
import { Trap } from '../../../sim/cpu/traps';
import { Register } from '../../../sim/isa/decode';
import { Unreadable, type CachedTarget } from '../cached-target';
import { INSTRUCTION_BYTES, isCall, type Code } from '../code';
import { inMemory, read, readWord, type Source } from '../values/storage';
import type { Term } from './code-walk';
import { FrameShapes, LEAF, type FrameShape } from './frame-shape';
import {
  INTEGER_REGISTERS,
  isScratchGlobal,
  NOT_SAVED,
  previousWindow,
  registersOfWindow,
  type MachineFrame,
} from './machine-frame';

export interface Unwound {
  /** The canonical frame address: %sp before the call. It tells one call of a function from another. */
  readonly cfa?: number;
  readonly caller?: MachineFrame;
  /** Why there is no caller, unless this is the outermost frame. */
  readonly problem?: string;
  readonly handlesTrap?: boolean;
  readonly inferred?: boolean;
}

type CallerRegisters = Pick<MachineFrame, 'integer' | 'window' | 'invalidWindows'>;

const known = (value: number): Source => ({ kind: 'constant', value: BigInt(value >>> 0) });
const withoutScratchGlobals = (integer: readonly Source[]): Source[] =>
  integer.map((source, number) => (isScratchGlobal(number) ? NOT_SAVED : source));

export class Unwinder {
  private readonly shapes: FrameShapes;
  private readonly innermostFrames = new WeakMap<object, MachineFrame>();
  private readonly unwound = new WeakMap<MachineFrame, Unwound>();

  constructor(
    image: Image,
    private readonly code: Code,
    private readonly target: CachedTarget,
  ) {
    this.shapes = new FrameShapes(image, code, target);
  }

  async innermost(): Promise<MachineFrame> {
    const { epoch } = this.target;
    const { pc, npc, psr, wim } = await this.target.registers();
    const window = Psr.CWP.get(psr);
    if (!this.innermostFrames.has(epoch)) {
      this.innermostFrames.set(epoch, {
        pc,
        npc,
        site: pc,
        integer: registersOfWindow(window),
        isInnermost: true,
        isFresh: true,
        window,
        invalidWindows: wim,
      });
    }
    return this.innermostFrames.get(epoch)!;
  }

  async unwind(frame: MachineFrame): Promise<Unwound> {
    if (!this.unwound.has(frame)) this.unwound.set(frame, await this.findCaller(frame));
    return this.unwound.get(frame)!;
  }

  register(frame: Pick<MachineFrame, 'integer'>, number: number): Promise<number> {
    return readWord(this.target, frame.integer[number] ?? NOT_SAVED);
  }

  private async findCaller(frame: MachineFrame): Promise<Unwound> {
    try {
      const fp = frame.integer[Register.fp];
      // A spilled %fp and %i7 lie side by side, so one request gets both.
      if (fp.kind === 'memory') await this.target.prefetch(fp.address, 2 * WORD_BYTES);
      const { shape, inferred } = await this.shapes.of(frame);
      return { inferred, ...(await this.follow(frame, shape)) };
    } catch (error) {
      if (!(error instanceof Unreadable || error instanceof OptimisedOut || error instanceof FormatError)) throw error;
      return { problem: `${noCaller(frame)}: ${error.message}` };
    }
  }

  private async follow(frame: MachineFrame, shape: FrameShape): Promise<Unwound> {
    switch (shape.kind) {
      case 'described':
        return this.byRules(frame, shape.rules);
      case 'windowed': {
        const fp = await this.register(frame, Register.fp);
        return this.returnTo(frame, fp, previousWindow(frame, fp), frame.integer[Register.i7]);
      }
      case 'flat': {
        const integer = await Promise.all(shape.registers.map((term) => this.sourceOf(frame, term)));
        return this.returnTo(
          frame,
          await this.register({ integer }, Register.sp),
          { ...frame, integer },
          await this.sourceOf(frame, shape.call),
        );
      }
      case 'trap':
        return this.throughTrap(frame, shape.restores, shape.isAtVector ?? false);
      case 'unknown':
        if (await this.followedBadPointer(frame)) return this.follow(frame, LEAF);
        return (await this.register(frame, Register.fp)) === 0 ? {} : { problem: noCaller(frame) };
    }
  }

  /** A call has just gone where there is no code. */
  private async followedBadPointer(frame: MachineFrame): Promise<boolean> {
    if (frame.npc === undefined || this.code.inImage(frame.pc)) return false;
    const call = this.code.inImage(await this.register(frame, Register.o7));
    return call !== undefined && isCall(call) && call.instruction.kind === 'jmpl';
  }

  private async sourceOf(frame: MachineFrame, term: Term): Promise<Source> {
    if (!term) return NOT_SAVED;
    const base = frame.integer[term.base];
    if ((term.offset === 0 && !term.isLoaded) || base.kind === 'absent') return base;
    const sum = (await readWord(this.target, base)) + term.offset;
    return term.isLoaded ? { kind: 'memory', address: sum >>> 0 } : known(sum);
  }

  private async byRules(frame: MachineFrame, rules: FrameRules): Promise<Unwound> {
    const evaluate = async (expression: Uint8Array, pushed?: number): Promise<number> =>
      Number(await compute(expression, undefined, this.contextOf(frame), pushed));
    const { register, offset, expression } = rules.cfa;
    const cfa = expression ? await evaluate(expression) : ((await this.register(frame, register)) + offset) >>> 0;
    const apply = async (rule: RegisterRule): Promise<Source> => {
      if (rule.kind === 'undefined') return NOT_SAVED;
      if (rule.kind === 'register') return frame.integer[rule.number] ?? NOT_SAVED;
      const value = typeof rule.from === 'number' ? (cfa + rule.from) >>> 0 : await evaluate(rule.from, cfa);
      return rule.kind === 'at' ? { kind: 'memory', address: value } : known(value);
    };
    const caller = rules.hasWindow ? previousWindow(frame, await this.register(frame, Register.fp)) : frame;
    const integer = rules.hasWindow ? [...caller.integer] : caller.integer.with(Register.sp, known(cfa));
    for (const [number, rule] of rules.registers) if (number < INTEGER_REGISTERS) integer[number] = await apply(rule);
    const call = integer[rules.returnRegister] ?? NOT_SAVED;
    return call.kind === 'absent' ? { cfa } : this.returnTo(frame, cfa, { ...caller, integer }, call);
  }

  private async returnTo(frame: MachineFrame, cfa: number, caller: CallerRegisters, call: Source): Promise<Unwound> {
    const site = await readWord(this.target, call);
    // Start-up code marks the end of the stack with a zero.
    if (cfa === 0 || site === 0) return { cfa };
    if (site % INSTRUCTION_BYTES !== 0)
      return { cfa, problem: `${noCaller(frame)}: its return address is ${hex(site)}` };
    const { window, invalidWindows } = caller;
    const integer = withoutScratchGlobals(caller.integer);
    return {
      cfa,
      caller: { pc: await this.code.returnAddressOf(site), site, integer, isFresh: false, window, invalidWindows },
    };
  }

  /** A trap leaves PC and nPC in %l1 and %l2 of a new window. That window's %sp is stale, and is never used. */
  private async throughTrap(frame: MachineFrame, restores: number, isAtVector: boolean): Promise<Unwound> {
    let handler = frame;
    if (restores !== 0) {
      if (frame.window === undefined) return { problem: noCaller(frame) };
      const window = (frame.window + restores) & WINDOW_MASK;
      handler = { ...frame, window, integer: registersOfWindow(window) };
    }
    const [pc, npc] = [await this.register(handler, Register.l1), await this.register(handler, Register.l2)];
    if ((pc | npc) % INSTRUCTION_BYTES !== 0 || (pc | npc) === 0) {
      return { problem: `the trap handler at ${hex(frame.site)} no longer has its return address in %l1 and %l2` };
    }
    const cfa = await this.register(handler, Register.fp);
    const interrupted = previousWindow({ ...handler, invalidWindows: await this.invalidAtTrap(handler, pc) }, cfa);
    const integer = isAtVector ? interrupted.integer : withoutScratchGlobals(interrupted.integer);
    return { cfa, handlesTrap: true, caller: { ...interrupted, pc, npc, site: pc, integer, isFresh: isAtVector } };
  }

  /** A window handler moves WIM before it moves the registers, so what counts is WIM as the trap found it. */
  private async invalidAtTrap({ window, isInnermost, invalidWindows }: MachineFrame, trapped: number): Promise<number> {
    if (window === undefined || !isInnermost) return invalidWindows;
    const type = Tbr.TT.get((await this.target.registers()).tbr);
    const { kind } = (await this.code.at(trapped)).instruction;
    if (type === Trap.window_overflow && kind === 'save') return 1 << window;
    return type === Trap.window_underflow && kind === 'restore' ? 1 << ((window + 2) & WINDOW_MASK) : invalidWindows;
  }

  private contextOf(frame: MachineFrame): ExpressionContext {
    const unavailable = (): Promise<never> => Promise.reject(new FormatError('call-frame information needs a frame'));
    return {
      register: async (number) => BigInt(await this.register(frame, number)),
      memory: (address, size) => read(this.target, inMemory(address, size)),
      frameBase: unavailable,
      callFrameAddress: unavailable,
      entryValue: unavailable,
      variableValue: unavailable,
    };
  }
}

const noCaller = ({ site }: MachineFrame): string => `cannot find the caller of the code at ${hex(site)}`;
