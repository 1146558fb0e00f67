import { PAGE_BYTES } from '../arena';
import { WORD_BYTES } from '../bits';
import { Tbr } from '../cpu/state';
import { decode } from '../isa/decode';
import type { Machine } from '../machine';
import type { Stepper } from '../stepper';
import { instructionAt } from './inspect';

export type Breakpoint =
  | { readonly kind: 'code'; readonly address: number }
  | {
      readonly kind: 'data';
      readonly address: number;
      readonly length: number;
      readonly access: 'read' | 'write' | 'any';
    }
  | { readonly kind: 'trap'; readonly type: number }
  | { readonly kind: 'edac' };

export interface Hit {
  readonly reason: 'breakpoint';
  readonly breakpoints: readonly number[];
  /** What a data access is to. */
  readonly address?: number;
}

/** Unwinds a run from between two instructions. There is one, since making a stack trace is slow. */
const UNWIND = new Error('a breakpoint was hit outside Breakpoints.catching');

const wordOf = (address: number): number => Math.floor(address / WORD_BYTES);

/** Breakpoints that live outside the machine: they change nothing in it, and cost it no cycle. */
export class Breakpoints implements Stepper {
  watchesLoads = false;
  watchesTraps = false;
  /** At this cycle nothing stops an instruction from starting, so that a run can get past its last stop. */
  passAt = -1;
  all: ReadonlyMap<number, Breakpoint> = new Map();
  private code = new Set<number>();
  private watchesData = false;
  private watchesErrors = false;
  private hit?: Hit;

  constructor(private readonly machine: Machine) {
    machine.useStepper(this);
  }

  /** Replaces all breakpoints. The keys are their ids. */
  use(breakpoints: ReadonlyMap<number, Breakpoint>): void {
    const all = [...breakpoints.values()];
    const code = new Set(all.flatMap((each) => (each.kind === 'code' ? [each.address] : [])));
    for (const address of [...code, ...this.code]) {
      if (code.has(address) !== this.code.has(address)) this.machine.forgetCode(address);
    }
    const data = all.filter((each) => each.kind === 'data');
    const pages = data.flatMap(({ address, length }) => [
      ...Array.from({ length: Math.ceil(length / PAGE_BYTES) }, (_, i) => address + i * PAGE_BYTES),
      address + length - 1,
    ]);
    this.machine.hardware.memory.pages.watchWrites(pages);
    this.all = new Map(breakpoints);
    this.code = code;
    this.watchesData = data.length > 0;
    this.watchesLoads = data.some(({ access }) => access !== 'write');
    this.watchesTraps = all.some(({ kind }) => kind === 'trap');
    this.watchesErrors = all.some(({ kind }) => kind === 'edac');
  }

  /** Every run of the machine must be inside this. */
  catching<Result>(run: () => Result): Result | Hit {
    try {
      return run();
    } catch (thrown) {
      if (thrown !== UNWIND) throw thrown;
      return this.hit!;
    }
  }

  avoids(address: number): boolean {
    return this.code.has(address);
  }

  step(): void {
    const { cpu } = this.machine.hardware;
    if (this.all.size === 0) return cpu.step();
    const { state } = cpu;
    const startsInstruction = state.mode === 'running' && !state.writeError && !cpu.interruptIsDue;
    if (startsInstruction && this.machine.cycles !== this.passAt) this.checkBefore();
    const { instructions } = state;
    const errors = this.errorCount();
    cpu.step();
    const trapped = this.watchesTraps && state.mode === 'running' && state.instructions === instructions;
    const erred = this.errorCount() !== errors;
    if (!trapped && !erred) return;
    this.stopAt((each) =>
      each.kind === 'edac' ? erred : each.kind === 'trap' && trapped && each.type === Tbr.TT.get(state.tbr),
    );
  }

  private checkBefore(): void {
    const { pc } = this.machine.hardware.cpu.state;
    const access = this.watchesData ? this.nextAccess() : undefined;
    if (!access && !this.code.has(pc)) return;
    this.stopAt((each) => {
      if (each.kind !== 'data' || !access) return each.kind === 'code' && each.address === pc;
      const overlaps =
        wordOf(access.address) <= wordOf(each.address + each.length - 1) && wordOf(each.address) <= wordOf(access.last);
      return overlaps && access.kind !== { read: 'store', write: 'load', any: undefined }[each.access];
    }, access?.address);
  }

  private nextAccess(): { kind: string; address: number; last: number } | undefined {
    const { hardware } = this.machine;
    const decoded = decode(instructionAt(hardware, hardware.cpu.state.pc) ?? 0);
    const { instruction } = decoded;
    if (!('size' in instruction)) return undefined;
    const address = hardware.cpu.address(decoded);
    return { kind: instruction.kind, address, last: address + instruction.size - 1 };
  }

  private errorCount(): number {
    if (!this.watchesErrors) return 0;
    return Object.values(this.machine.hardware.context.journal.state.counts).reduce((sum, count) => sum + count);
  }

  private stopAt(matches: (breakpoint: Breakpoint) => boolean, address?: number): void {
    const breakpoints: number[] = [];
    for (const [id, breakpoint] of this.all) if (matches(breakpoint)) breakpoints.push(id);
    if (breakpoints.length === 0) return;
    const isData = breakpoints.some((id) => this.all.get(id)!.kind === 'data');
    this.hit = { reason: 'breakpoint', breakpoints, ...(isData && { address }) };
    throw UNWIND;
  }
}
