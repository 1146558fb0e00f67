/** Writes the files of a made-up campaign, whose figures a test can work out by hand. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OUTCOMES } from '../../../../src/main/campaign/experiment/types';
import type { ResultLine, Summary } from '../../../../src/main/campaign/results';
import { temporaryPath } from '../../../support/toolchain';

const FAILURES = ['watchdog-reset', 'crash', 'hang', 'wrong-output'] as const;

/** Shares are exact, unless `reach` widens each into an interval. */
export function campaignFolder(given: Partial<ResultLine>[], overrides: Partial<Summary> = {}, reach = 0) {
  const lines: ResultLine[] = given.map((line, index) => ({
    index,
    fault: `mem=table bits=0 at=${index}c`,
    outcome: 'masked',
    weight: 10,
    kind: 'mem',
    site: 'table',
    address: 0x40000000,
    cycle: 0,
    ...line,
  }));
  const weightOf = (some: ResultLine[]) => some.reduce((sum, { weight }) => sum + weight, 0);
  const size = weightOf(lines);
  const measure = (outcomes: readonly string[]) => {
    const some = lines.filter(({ outcome }) => outcomes.includes(outcome));
    const share = size && weightOf(some) / size;
    const [low, high] = [Math.max(0, share - reach), Math.min(1, share + reach)];
    return { samples: some.length, share, low, high, absolute: weightOf(some) };
  };
  const summary = {
    version: 1,
    complete: true,
    plan: 'plan.json',
    image: 'flight.elf',
    board: 'bm3803',
    clockHz: 1e6,
    target: 'sim',
    fingerprint: 'f00d',
    seed: 1,
    samples: lines.length,
    exhaustive: false,
    confidence: 0.95,
    space: { bits: 39, from: 0, to: 1000, size },
    clean: { cycles: 1000, output: 'ok\n' },
    outcomes: Object.fromEntries(OUTCOMES.map((outcome) => [outcome, measure([outcome])])),
    failures: { ...measure(FAILURES), outcomes: FAILURES },
    limits: [],
    ...overrides,
  };
  const folder = temporaryPath('campaign');
  mkdirSync(folder);
  writeFileSync(join(folder, 'summary.json'), JSON.stringify(summary));
  writeFileSync(join(folder, 'results.jsonl'), lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  return folder;
}
