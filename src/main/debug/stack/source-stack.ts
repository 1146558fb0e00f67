/** The call stack as the source sees it: each real frame, and one more for each call inlined into it. */
import type { SourceLine } from '../../../formats/dwarf/line-table';
import type { Scope } from '../../../formats/dwarf/scopes';
import { hex } from '../../../formats/hex';
import { Refusal } from '../../../shared/refusal';
import type { CallStack, StackFrame } from '../../../shared/source-debug';
import type { CachedTarget } from '../cached-target';
import type { SourceIndex, View } from '../source/source-index';
import type { MachineFrame } from './machine-frame';
import type { Unwinder } from './unwinder';

export interface SourceFrame {
  readonly index: number;
  readonly machine: MachineFrame;
  /** The real function, then the inlined calls down to this frame's. */
  readonly calls: readonly Scope[];
  /** This frame's function and the blocks of it that are open, outermost first. */
  readonly scopes: readonly Scope[];
  readonly line?: SourceLine;
}

/** A damaged stack can go round in a circle. */
const MOST_FRAMES = 10_000;

export class SourceStack {
  private chosen?: { readonly pc: number; readonly view: View };

  constructor(
    private readonly index: SourceIndex,
    private readonly unwinder: Unwinder,
    private readonly target: CachedTarget,
  ) {}

  /** Says which of the source positions at the current address the program is at. */
  async show(view: View | undefined): Promise<void> {
    this.chosen = view && { pc: (await this.target.registers()).pc, view };
  }

  /** Ends with the reason why there may be more, if there is one. */
  async *frames(): AsyncGenerator<SourceFrame, string | undefined> {
    const seen = new Set<string>();
    let machine = await this.unwinder.innermost();
    let view: View | undefined = this.chosen?.pc === machine.pc ? this.chosen.view : this.index.viewAt(machine.pc);
    for (let index = 0; index < MOST_FRAMES; view = undefined) {
      for (const level of this.index.levelsAt(machine.site, view)) yield { index: index++, machine, ...level };
      const { caller, cfa, problem } = await this.unwinder.unwind(machine);
      if (!caller) return problem;
      const identity = `${cfa} ${caller.pc} ${caller.window}`;
      if (seen.has(identity)) return `the stack is damaged: the frame at ${hex(cfa ?? 0)} is its own caller`;
      seen.add(identity);
      machine = caller;
    }
    return `the stack has more than ${MOST_FRAMES} frames`;
  }

  async frame(index = 0): Promise<SourceFrame> {
    let count = 0;
    for await (const frame of this.frames()) if (count++ === index) return frame;
    throw new Refusal(`there is no frame ${index}: the stack has frames 0 to ${count - 1}`);
  }

  async list(limit: number): Promise<CallStack> {
    const frames: StackFrame[] = [];
    for (const source = this.frames(); ;) {
      const next = await source.next();
      if (next.done) return { frames, incomplete: next.value };
      if (frames.length >= limit) return { frames, incomplete: `only the innermost ${limit} frames were asked for` };
      frames.push(await this.describe(next.value));
    }
  }

  async describe({ index, machine, calls, line }: SourceFrame): Promise<StackFrame> {
    const { handlesTrap = false, inferred = false } = await this.unwinder.unwind(machine);
    const inlined = calls.length > 1;
    const position = this.index.position(machine.site, calls.at(-1), line);
    return { ...position, address: machine.pc, index, inlined, handlesTrap: handlesTrap && !inlined, inferred };
  }
}
