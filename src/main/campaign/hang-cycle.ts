/** Even the shortest clean run leaves a faulty one time for a trap handler or two. */
const HANG_SLACK_CYCLES = 10_000;

/** A run that has not ended by this cycle hangs. */
export const hangCycleOf = (cleanCycles: number, hangFactor: number): number =>
  Math.ceil(cleanCycles * hangFactor) + HANG_SLACK_CYCLES;
