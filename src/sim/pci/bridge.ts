import type { AhbPort } from './ahb-port';
import type { BridgeRegisters } from './bridge-registers';
import type { PciContext } from './context';
import type { Burst, Outcome, PciBus } from './pci-bus';

/** What the bridge's DMA channels and windows share. */
export interface Bridge {
  readonly context: PciContext;
  readonly registers: BridgeRegisters;
  readonly bus: PciBus;
  readonly ahb: AhbPort;
  /** A burst with the bridge as its master. Lanes and words are as the AHB has them. */
  transfer(burst: Omit<Burst, 'master'>): Outcome;
}
