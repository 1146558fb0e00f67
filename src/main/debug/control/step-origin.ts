/** Where a source step starts: which addresses end it, and whether an arrival is still in the same call. */
import type { SourceLine } from '../../../formats/dwarf/line-table';
import type { Scope } from '../../../formats/dwarf/scopes';
import { Register } from '../../../sim/isa/decode';
import type { Inspector } from '../inspector';
import { sameLine, type View } from '../source/source-index';
import type { SourceFrame } from '../stack/source-stack';
import type { Unwound } from '../stack/unwinder';
import type { Goal } from './runner';

/** `out` leaves the inlined call that the frame is. */
export type StepKind = 'in' | 'over' | 'out';

export class StepOrigin {
  /** Empty in assembly, whose functions need not keep to their bounds. */
  readonly calls: readonly Scope[];
  readonly line?: SourceLine;

  private constructor(
    private readonly inspector: Inspector,
    readonly frame: SourceFrame,
    readonly unwound: Unwound,
    private readonly sp: number,
  ) {
    this.calls = inspector.index.isAssembly(frame.machine.site) ? [] : frame.calls;
    this.line = frame.line;
  }

  static async of(inspector: Inspector, frame: SourceFrame): Promise<StepOrigin> {
    const { unwinder } = inspector;
    return new StepOrigin(
      inspector,
      frame,
      await unwinder.unwind(frame.machine),
      await unwinder.register(frame.machine, Register.sp),
    );
  }

  get isCompiled(): boolean {
    return this.calls.length > 0;
  }

  isInOtherFunction(address: number): boolean {
    return this.isCompiled && this.inspector.index.callsAt(address)[0] !== this.calls[0];
  }

  /** The statement that starts at an address of this function. A call inlined below this frame is one statement. */
  statementAt(address: number): Required<View> | undefined {
    const { index } = this.inspector;
    const calls = this.isCompiled ? index.callsAt(address) : [];
    const foreign = calls.findIndex((call, depth) => call !== this.calls[depth]);
    const own = index.statementAt(address);
    if (foreign < 0 || (own && own.depth <= foreign && calls[foreign].start !== address)) return own;
    const line = own || calls[foreign].start === address ? index.callLineOf(calls[foreign]) : undefined;
    return line && { depth: foreign, line };
  }

  /** How to show the address, if the step ends there. */
  landingAt(address: number, kind: StepKind): View | undefined {
    const { index } = this.inspector;
    // Without lines, each instruction is a step.
    if (!this.isCompiled && !(this.line && index.lineAt(address))) return index.viewAt(address);
    const calls = index.callsAt(address);
    if (kind === 'out') return calls.includes(this.calls.at(-1)!) ? undefined : index.viewAt(address);
    const statement = this.statementAt(address);
    if (!statement) return undefined;
    if (statement.depth < this.calls.length || !sameLine(statement.line, this.line)) return statement;
    return kind === 'in' && this.entersInlinedCall(address, statement.depth)
      ? { depth: statement.depth + 1 }
      : undefined;
  }

  /** Whether a call inlined below `depth` starts at the address, or has a statement there. */
  entersInlinedCall(address: number, depth: number): boolean {
    const { index } = this.inspector;
    const inner = this.isCompiled ? index.callsAt(address)[depth] : undefined;
    return inner !== undefined && (inner.start === address || (index.statementAt(address)?.depth ?? 0) > depth);
  }

  /** Whether the program is in the same call of the function as at the origin. */
  readonly isInFrame = async (): Promise<boolean> => {
    const { unwinder } = this.inspector;
    const { cfa, inferred } = this.unwound;
    let frame = await unwinder.innermost();
    if (cfa === undefined || (await unwinder.unwind(frame)).cfa === cfa) return true;
    if (this.isCompiled && !inferred) return false;
    // Assembly may move its frame, so all that can be ruled out is a call made from it.
    for (let sp = await unwinder.register(frame, Register.sp); sp < this.sp;) {
      const { caller, cfa: above = 0 } = await unwinder.unwind(frame);
      if (!caller || above <= sp) break;
      if ((await unwinder.unwind(caller)).cfa === cfa) return false;
      [frame, sp] = [caller, above];
    }
    return true;
  };

  /** Whether the program is in a function that the origin's call called, or jumped to. */
  readonly isInCallee = async (): Promise<boolean> => {
    const { unwinder } = this.inspector;
    if (!this.isCompiled || (await this.isInFrame())) return true;
    const { caller, cfa } = await unwinder.unwind(await unwinder.innermost());
    return !caller || cfa === undefined || (await unwinder.unwind(caller)).cfa === this.unwound.cfa;
  };

  /** Where the call returns to. A trap handler may retry the trapped instruction or skip it. */
  returnGoals(): Goal[] {
    const { caller, cfa } = this.unwound;
    const isReached = async (): Promise<boolean> =>
      (await this.inspector.target.registers()).integer[Register.sp] === cfa;
    return [caller?.pc, caller?.npc].flatMap((address) => (address === undefined ? [] : { address, isReached }));
  }
}
