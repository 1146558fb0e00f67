/** Upsets that no workload reads, each beside something that it uses. */
import type { StarboardTiming } from './measure.ts';

export const LATENT_FAULTS = [
  // The spare word of the trap log is on the same page as the workload's variables.
  'mem=trap_log+12 bits=5 at=main',
  // The compiler leaves %g7 alone; a window's registers would soon be written.
  'reg=g7 bits=5 at=main',
  // Start-up code stays in the instruction cache; a word of the data cache would soon be replaced.
  'icache=reset bits=5 at=main',
];

/** The least share of the clean run's speed that a run with these upsets should keep. */
export const WANTED_SHARE = 0.9;

/** The comparison means nothing unless all struck, all were still there at the end, and the program did the same. */
export function checkStayedLatent(name: string, upset: StarboardTiming, clean: StarboardTiming): void {
  const { fates, output, simulatedSeconds } = upset;
  if (fates.length !== LATENT_FAULTS.length || fates.some((fate) => fate !== 'latent')) {
    throw new Error(`the upsets in ${name} did not stay latent: ${fates.join(', ')}`);
  }
  if (output !== clean.output || simulatedSeconds !== clean.simulatedSeconds) {
    throw new Error(`${name} ran differently with latent upsets`);
  }
}
