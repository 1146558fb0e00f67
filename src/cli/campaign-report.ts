/** `starboard campaign report`: a page, CSV and JUnit XML from a campaign's results. */
import { describeOutcome } from '../main/campaign/report/measures';
import { writeReport } from '../main/campaign/report/write-report';
import { say } from './say';

export interface ReportOptions {
  /** The folder of another campaign. */
  readonly compare?: string;
}

const LIMIT_BROKEN = 1;

export async function report(folder: string, { compare }: ReportOptions = {}): Promise<number> {
  const { page, summary } = await writeReport(folder, compare);
  say(`wrote ${page}, with CSV and JUnit XML beside it`);
  if (!summary.complete) say('the campaign is unfinished, so its figures are provisional');
  say(`failures: ${describeOutcome(summary.failures)}`);
  const broken = summary.limits.filter(({ held }) => !held);
  for (const { text } of broken) say(`limit broken: ${text}`);
  return broken.length > 0 ? LIMIT_BROKEN : 0;
}
