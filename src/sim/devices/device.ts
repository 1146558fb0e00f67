import { merge } from '../bits';
import { PlainState } from '../stateful';
import type { Stateful } from '../stateful';
import type { Block, RegisterSet } from './declaration';

/** A device as a bus sees it. */
export interface RegisterBank extends Stateful {
  readonly block: Block;
  /** The value that a read would give, without its side effects. */
  peek(name: string): number;
  read(name: string): number;
  write(name: string, value: number): void;
  /** Whether reading again gives the same value and changes nothing, until the next event. */
  isSteady(name: string): boolean;
  /** Sets the flip-flops themselves, as an upset or a strap pin does. */
  force(name: string, value: number): void;
  reset(): void;
}

export type Name<R extends RegisterSet> = keyof R & string;

function resetValues<R extends RegisterSet>(registers: R): Record<Name<R>, number> {
  const values = Object.entries(registers).map(([name, { reset }]) => [name, reset]);
  return Object.fromEntries(values) as Record<Name<R>, number>;
}

/** Registers that behave as declared. A subclass adds what they do, and keeps any more state in `Hidden`. */
export class Device<R extends RegisterSet, Hidden extends object = object>
  extends PlainState<Record<Name<R>, number> & Hidden>
  implements RegisterBank
{
  protected readonly values: Record<Name<R>, number> = this.state;

  constructor(
    readonly block: Block<R>,
    private readonly hiddenAtReset: Hidden,
  ) {
    super({ ...resetValues(block.registers), ...structuredClone(hiddenAtReset) });
  }

  peek(name: Name<R>): number {
    return this.values[name];
  }

  read(name: Name<R>): number {
    return this.peek(name);
  }

  write(name: Name<R>, value: number): void {
    const { writable, clearable } = this.block.registers[name];
    this.force(name, merge(this.values[name], value, writable) & ~(value & clearable));
  }

  isSteady(name: Name<R>): boolean {
    return name in this.values;
  }

  force(name: Name<R>, value: number): void {
    this.values[name] = value >>> 0;
    this.changed();
  }

  reset(): void {
    Object.assign(this.state, resetValues(this.block.registers), structuredClone(this.hiddenAtReset));
    this.changed();
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    this.changed();
  }

  /** Brings what follows from the registers up to date. It must be safe to call twice. */
  protected changed(): void {}
}
