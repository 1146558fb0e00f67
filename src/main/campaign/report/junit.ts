/** A case for each of the plan's limits, and one that says whether the campaign has finished. */
import { OUTCOMES } from '../experiment/types';
import type { Summary } from '../results';
import { markup, type Markup } from './markup';
import { describeOutcome } from './measures';

interface TestCase {
  readonly name: string;
  readonly state: 'passed' | 'failure' | 'skipped';
  readonly message: string;
}

const UNFINISHED = 'The campaign is unfinished.';

function casesOf({ complete, limits }: Summary): TestCase[] {
  const unbroken = { state: complete ? 'passed' : 'skipped', message: UNFINISHED } as const;
  const broken = (message: string): Omit<TestCase, 'name'> => ({ state: 'failure', message });
  return [
    { name: 'every sample has run', ...unbroken },
    ...limits.map(({ name, text, held }) => ({ name: name ?? text, ...(held ? unbroken : broken(text)) })),
  ];
}

function caseElement({ name, state, message }: TestCase, suite: string): Markup {
  const reason = state !== 'passed' && markup`<${state} message="${message}"/>`;
  return markup`    <testcase classname="${suite}" name="${name}">${reason}</testcase>\n`;
}

export function junitXml(summary: Summary): string {
  const cases = casesOf(summary);
  const count = (wanted: TestCase['state']): number => cases.filter(({ state }) => state === wanted).length;
  const totals = markup`tests="${cases.length}" failures="${count('failure')}" errors="0" skipped="${count('skipped')}"`;
  const properties = (['image', 'board', 'target', 'seed', 'samples', 'fingerprint'] as const).map(
    (name) => markup`      <property name="${name}" value="${summary[name]}"/>\n`,
  );
  const outcomes = OUTCOMES.map((outcome) => `${outcome}: ${describeOutcome(summary.outcomes[outcome])}\n`);
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="starboard campaign" ${totals}>
  <testsuite name="${summary.plan}" ${totals}>
    <properties>
${properties}    </properties>
${cases.map((testCase) => caseElement(testCase, summary.plan))}    <system-out>${outcomes}
The clean run's output:
${summary.clean.output}</system-out>
  </testsuite>
</testsuites>
`.source;
}
