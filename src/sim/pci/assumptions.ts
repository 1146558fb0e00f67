/** What the manual leaves open about the PCI bridge. docs/pci.md lists them. Clocks are PCI clocks. */
export interface PciAssumptions {
  /** From a reset to BridgePCIReady. The manual's "225" is probably 2^25, a second, which a board file can ask for. */
  readonly readyClocks: number;
  /** The VERSION field of CPU_VERSION and PCI_VERSION. */
  readonly version: number;
  /** The manual's "100", read as hexadecimal like its neighbours. */
  readonly discardTimerAtReset: number;
  /** Processor cycles for the bridge to answer on the AHB. */
  readonly slaveCycles: number;
  /** Arbitration, the address phase and the idle clock of a transaction. */
  readonly overheadClocks: number;
  /** The most words that a master moves before it lets another have the bus. */
  readonly burstWords: number;
  /** A prefetchable window reads on to the end of an aligned block of this many words. */
  readonly prefetchWords: number;
  /** If not, a word keeps its value across the bridge, and the byte at AHB offset n is at PCI offset 3 - n. */
  readonly swapsBytes: boolean;
  /** Whether a failed read through a window is an AHB error. If not, it gives all ones. */
  readonly failedReadTraps: boolean;
  /** Whether a configuration read that nobody answers stores all ones, as the PCI specification asks of a host. */
  readonly emptySlotReadsOnes: boolean;
  /** Whether TRANSFER_SIZE shows the bytes that are left. */
  readonly sizeCountsDown: boolean;
  /** Whether interrupt 14 is held while an enabled status bit is set. If not, it is pulsed when the first one is. */
  readonly holdsInterrupt: boolean;
  /** Whether PCI_RESET resets the bridge's registers as well as the bus. */
  readonly resetClearsRegisters: boolean;
}

export const PCI_ASSUMPTIONS: PciAssumptions = {
  readyClocks: 225,
  version: 0,
  discardTimerAtReset: 0x100,
  slaveCycles: 2,
  overheadClocks: 3,
  burstWords: 16,
  prefetchWords: 8,
  swapsBytes: false,
  failedReadTraps: false,
  emptySlotReadsOnes: true,
  sizeCountsDown: true,
  holdsInterrupt: true,
  resetClearsRegisters: true,
};
