/** A run's outcome is the first of these that applies. */
export const OUTCOMES = [
  'detected',
  'watchdog-reset',
  'crash',
  'hang',
  'wrong-output',
  'corrected',
  'latent',
  'masked',
] as const;
export type Outcome = (typeof OUTCOMES)[number];
