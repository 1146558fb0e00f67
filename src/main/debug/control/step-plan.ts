/** Reads ahead from the current instruction to find every place where a step can end, so that it takes one run. */
import { Condition } from '../../../sim/isa/conditions';
import { Register, type Decoded } from '../../../sim/isa/decode';
import { effectiveAddress, INSTRUCTION_BYTES, isCall, isReturn, isTransfer, TRANSFER_BYTES } from '../code';
import type { Inspector } from '../inspector';
import type { Goal } from './runner';
import type { StepKind, StepOrigin } from './step-origin';

export interface StepGoal extends Goal {
  /** At a `jump`, the destination is in a register, and the plan is made again. */
  readonly role: 'landing' | 'jump' | 'return';
}

export class StepPlan {
  private readonly goals: StepGoal[] = [];
  /** Grows while it is gone through. */
  private readonly reached = new Set<number>();

  constructor(
    private readonly inspector: Inspector,
    private readonly origin: StepOrigin,
    private readonly kind: StepKind,
  ) {}

  async make(): Promise<StepGoal[]> {
    const { code, target } = this.inspector;
    const { pc, npc, integer } = await target.registers();
    const pending = await code.pendingTransfer(pc, npc);
    const decoded = await code.at(pending ?? pc);
    if (pending !== undefined) await this.transfer(pending, decoded, npc);
    else if (npc !== pc + INSTRUCTION_BYTES) this.reached.add(npc);
    else
      await this.leave(
        pc,
        decoded,
        decoded.instruction.kind === 'jmpl' ? effectiveAddress(decoded, integer) : undefined,
      );

    for (const address of this.reached) {
      if (this.origin.isInOtherFunction(address)) this.tailCall(address);
      else if (!this.landsAt(address)) await this.leave(address, await code.at(address));
    }
    return this.goals;
  }

  private landsAt(address: number): boolean {
    const view = this.origin.landingAt(address, this.kind);
    if (view) this.goals.push({ role: 'landing', address, view, isReached: this.origin.isInFrame });
    return view !== undefined;
  }

  /** `jumpTarget` is known only for the instruction that is about to run. */
  private async leave(address: number, decoded: Decoded, jumpTarget?: number): Promise<void> {
    const { instruction, condition, annul, immediate } = decoded;
    if (!isTransfer(decoded)) {
      if (instruction.kind !== 'illegal') this.reached.add(address + INSTRUCTION_BYTES);
      return;
    }
    const isBranch = instruction.kind === 'branch';
    const isUnconditional = !isBranch || condition === Condition.always;
    // In assembly a delay slot is a line like any other. In C, a stop there would seem to be in two places at once.
    const runsSlot = !(isBranch && annul && (isUnconditional || condition === Condition.never));
    if (!this.origin.isCompiled && runsSlot && this.landsAt(address + INSTRUCTION_BYTES) && !(isBranch && annul))
      return;
    if (!isUnconditional) this.reached.add(address + TRANSFER_BYTES);
    await this.transfer(address, decoded, instruction.kind === 'jmpl' ? jumpTarget : (address + immediate) >>> 0);
  }

  private async transfer(address: number, decoded: Decoded, destination: number | undefined): Promise<void> {
    const { origin } = this;
    const needsDestination = isCall(decoded)
      ? this.kind === 'in'
      : !(origin.isCompiled && isReturn(decoded) && origin.unwound.caller);
    if (needsDestination && destination === undefined) {
      this.goals.push({ role: 'jump', address, isReached: origin.isInFrame });
    } else if (isCall(decoded)) {
      if (needsDestination && this.enters(destination!)) return;
      if (await this.isTailCall(address)) this.returns();
      else this.reached.add(await this.inspector.code.returnAddressOf(address));
    } else if (!needsDestination) this.returns();
    else if (origin.isCompiled && isReturn(decoded)) this.goals.push({ role: 'return', address: destination! });
    else this.reached.add(destination!);
  }

  /** Its delay slot takes away the frame, or puts the return address back. */
  private async isTailCall(call: number): Promise<boolean> {
    const { instruction, writes } = await this.inspector.code.at(call + INSTRUCTION_BYTES);
    return instruction.kind === 'restore' || (writes & (1 << Register.o7)) !== 0;
  }

  private tailCall(address: number): void {
    if (this.kind !== 'in' || !this.enters(address)) this.returns();
  }

  /** A function without lines is stepped over, unless the step started without them too. */
  private enters(entry: number): boolean {
    const { index, locations } = this.inspector;
    if (this.origin.line && !index.lineAt(entry)) return false;
    this.goals.push({ role: 'landing', ...locations.bodyOf(entry), isReached: this.origin.isInCallee });
    return true;
  }

  private returns(): void {
    this.goals.push(...this.origin.returnGoals().map((goal): StepGoal => ({ ...goal, role: 'return' })));
  }
}
