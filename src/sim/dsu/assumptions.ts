/** What the manual leaves open about the DSU. docs/dsu.md gives the grounds for each. */
export interface DsuAssumptions {
  /** The bus time of one access to the DSU's address space. */
  readonly accessCycles: number;
  /** From the last instruction to debug mode. */
  readonly haltCycles: number;
  /** Instructions that still run after a bus breakpoint or a trace freeze has set BN. */
  readonly lateInstructions: number;
  /** Whether a step that annuls its delay slot also runs the next instruction. */
  readonly stepRunsPastAnnulledSlot: boolean;
  /** What the processor's windows give outside debug mode, and the trace buffer while it records. */
  readonly unavailableWord: number;
  /** Whether reading the instruction cache's window outside debug mode hangs the bus until reset. */
  readonly icacheReadHangsBus: boolean;
  /** Whether CCR.IP stays set after a flush in debug mode, until the processor has fetched again. */
  readonly flushOutlastsHalt: boolean;
  /** Whether the word at offset 0xC gives the PC of the running processor. */
  readonly showsRunningPc: boolean;
  /** From one start bit that the debug UART sends to the next. */
  readonly bitsPerSentByte: number;
  /** Autobaud forgets a falling edge that no other follows within this time. */
  readonly longestEdgeGapCycles: number;
}

export const DSU_ASSUMPTIONS: DsuAssumptions = {
  accessCycles: 1,
  haltCycles: 4,
  lateInstructions: 3,
  stepRunsPastAnnulledSlot: true,
  unavailableWord: 0,
  icacheReadHangsBus: true,
  flushOutlastsHalt: true,
  showsRunningPc: false,
  bitsPerSentByte: 11,
  longestEdgeGapCycles: 2 ** 17,
};
