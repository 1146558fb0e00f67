import type { Block } from '../devices/declaration';
import type { RegisterBank } from '../devices/device';
import type { Hardware } from '../hardware';
import type { Stateful } from '../stateful';
import type { Unit } from '../unit';

export interface PciBoard {
  readonly mode?: 'host' | 'guest';
}
export type PciInput = { readonly kind: 'pci' };
export const PCI_BLOCKS: readonly Block[] = [];

export class Pci implements Unit {
  readonly apbDevices: RegisterBank[] = [];
  readonly parts: Record<string, Stateful> = {};
  constructor(readonly hardware: Hardware) {}
  apply(input: PciInput): void {
    void input;
  }
  reset(): void {}
}
