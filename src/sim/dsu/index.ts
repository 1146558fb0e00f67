import type { Block } from '../devices/declaration';
import type { RegisterBank } from '../devices/device';
import type { Hardware } from '../hardware';
import type { Stateful } from '../stateful';
import type { Unit } from '../unit';

export type DsuInput = { readonly kind: 'dsu' };
export const DSU_BLOCKS: readonly Block[] = [];

export class Dsu implements Unit {
  readonly apbDevices: RegisterBank[] = [];
  readonly parts: Record<string, Stateful> = {};
  constructor(readonly hardware: Hardware) {}
  /** While this holds, only the interpreter runs, and no idle loop is skipped. */
  get needsInterpreter(): boolean {
    return false;
  }
  /** While this holds, translated code leaves every trap to the interpreter. */
  get interceptsTraps(): boolean {
    return false;
  }
  apply(input: DsuInput): void {
    void input;
  }
  reset(): void {}
}
