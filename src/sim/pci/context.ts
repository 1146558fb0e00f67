import type { Clock } from '../clock';
import type { Journal } from '../journal';
import type { WarningKind } from '../types';
import type { PciAssumptions } from './assumptions';

export const PCI_WARNING: WarningKind = 'pci';

/** What every part of the PCI unit may use. */
export interface PciContext {
  readonly clock: Clock;
  readonly journal: Journal;
  readonly assumed: PciAssumptions;
  readonly isHost: boolean;
  readonly processorHz: number;
  readonly pciHz: number;
}

/** PCI clocks as whole processor cycles. */
export const cyclesOf = ({ processorHz, pciHz }: PciContext, clocks: number): number =>
  Math.ceil((clocks * processorHz) / pciHz);

/** Processor cycles as whole PCI clocks. */
export const clocksOf = ({ processorHz, pciHz }: PciContext, cycles: number): number =>
  Math.ceil((cycles * pciHz) / processorHz);
