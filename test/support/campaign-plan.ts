/** A small program whose weak spots are known, and plans for it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli } from './cli';
import { buildC, temporaryFile, temporaryPath } from './toolchain';

/** Nothing is written or read before `start`, and each variable is used once between there and `finish`. */
const SOURCE = `
#include "board.h"
#define MARK(name) void __attribute__((noipa)) name(void) { __asm__ volatile(""); }
MARK(start) MARK(work) MARK(finish)
void __attribute__((noipa)) alarm(void) { exit(3); }

volatile u32 __attribute__((section(".data.weak"))) printed = 0x1234, unused = 1, rewritten = 1, guarded = 7,
  logged = 9, busy = 0, fragile = 0;
volatile u32 log_copy;

int main(void) {
  start();
  for (volatile int i = 0; i < 5; i++) {}
  work();
  rewritten = 5;
  if (guarded != 7) alarm();
  while (busy) {}
  log_copy = logged;
  u32 value = printed + rewritten;
  if (fragile) __asm__ volatile("wr %g0, 0x80, %psr; nop; nop; nop; unimp");
  work();
  finish();
  put_hex(value);
  return 0;
}`;

let elf: string | undefined;
export const weakProgram = () => (elf ??= buildC(SOURCE));

export const planFile = (keys: object) =>
  temporaryFile('plan.json', JSON.stringify({ image: weakProgram(), ...keys }, undefined, 2));

export const resultsText = (out: string) => readFileSync(join(out, 'results.jsonl'), 'utf8');

export const summaryIn = (out: string) => JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'));

export const resultsIn = (out: string) =>
  resultsText(out)
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

export async function runPlan(plan: string, options: string[] = [], out = temporaryPath('out')) {
  return { out, ...(await runCli(['campaign', 'run', plan, '--out', out, ...options])) };
}

/** Between `start` and `work`, an upset in the data bits of each of these can end in one way only. */
export const EXPECTED_OUTCOMES = {
  printed: 'wrong-output',
  unused: 'latent',
  rewritten: 'masked',
  guarded: 'detected',
  busy: 'hang',
  fragile: 'crash',
};

export const KNOWN_PLAN = {
  board: 'leon2',
  sites: Object.keys(EXPECTED_OUTCOMES).map((name) => `mem=${name}`),
  from: 'start',
  to: 'work',
  detected: ['alarm'],
};
