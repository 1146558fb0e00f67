/** From a plan and its clean run to its samples. */
import { Refusal } from '../../../shared/refusal';
import type { Pool } from '../judges/pool';
import type { Subject } from '../judges/tasks';
import type { Plan } from '../plan/load-plan';
import { blamingKey, refuseKey } from '../plan/mistakes';
import type { Summary } from '../results';
import { fullSampling, requireFewPatterns } from './full-sampling';
import { randomSampling } from './random-sampling';
import type { Sampling } from './sampling';

export async function planSampling(plan: Plan, pool: Pool): Promise<{ sampling: Sampling; clean: Summary['clean'] }> {
  const { path, file, space, confidence, setup, fingerprint } = plan;
  const { samples, bits } = file;
  if (samples === 'all') blamingKey(path, ['samples'], () => requireFewPatterns(space, bits));

  const subject: Subject = { setup, fingerprint };
  const { cycles, output, from, to } = await pool.outline(subject, plan.from, plan.to);
  const unreached = (key: 'from' | 'to'): never =>
    refuseKey(path, [key], `the clean run never gets to ${file[key]}; it ends at cycle ${cycles}`);
  const span = { from: from ?? unreached('from'), to: to ?? unreached('to') };
  if (span.from >= span.to)
    refuseKey(path, [plan.to ? 'to' : 'from'], `the span from cycle ${span.from} to ${span.to} is empty`);

  try {
    const sampling =
      samples === 'all'
        ? await fullSampling(space, span, bits, (sites, part) => pool.intervals(subject, sites, part))
        : randomSampling(space, span, { ...file, samples, confidence });
    return { sampling, clean: { cycles, output: Buffer.from(output).toString('latin1') } };
  } catch (error) {
    if (error instanceof Refusal) refuseKey(path, ['samples'], error.message);
    throw error;
  }
}
