/** The few lines that tell a person what became of a run's faults. */
import { describePlace } from '../target/describe-place';
import type { Report, ReportedFault } from './report-file';

const MOST_LINES = 10;

const didNotStrike = ({ fate }: ReportedFault): boolean => fate === 'missed' || fate === 'pending';

/** `named` are the faults that were asked for by name. Of many, only those that did not strike get a line. */
export function summariseFaults(named: readonly ReportedFault[], fates: Report['fates']): string[] {
  const listed = named.length <= MOST_LINES ? named : named.filter(didNotStrike).slice(0, MOST_LINES);
  const lines = listed.map((fault) => `fault "${fault.fault}": ${describeFate(fault)}`);
  const counts = Object.entries(fates).filter(([, count]) => count > 0);
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  if (total === listed.length) return lines;
  const shares = counts.map(([fate, count]) => `${count} ${fate}`).join(', ');
  return [...lines, `${total} ${total === 1 ? 'fault' : 'faults'}: ${shares}`];
}

function describeFate(fault: ReportedFault): string {
  const { fate, note, struck, cycle, pc } = fault;
  if (fate === 'pending') return `never struck: ${note}`;
  if (cycle === undefined || pc === undefined) return `${note ?? 'still latent'}; it struck ${describePlace(struck!)}`;
  return `${fate} ${describePlace({ ...fault, cycle, pc })}${note ? `: ${note}` : ''}`;
}
