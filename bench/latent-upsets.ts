/** Upsets that no workload reads, each beside something that it uses. */
import { execFileSync } from 'node:child_process';
import { TOOL_PREFIX } from './compile.ts';
import type { StarboardTiming } from './measure.ts';

const ICACHE = { lineBytes: 32, sets: 256, lastWay: 3 };

export function latentFaults(elf: string): string[] {
  const set = Math.floor(middleOfLargestFunction(elf) / ICACHE.lineBytes) % ICACHE.sets;
  return [
    // The spare word of the trap log lies among the workload's variables.
    'mem=trap_log+12 bits=5 at=main',
    // The compiler leaves %g7 alone; a window's registers would soon be written.
    'reg=g7 bits=5 at=main',
    // The workloads are too small to fill the last way, but they run through this set.
    `icache=${ICACHE.lastWay}:${set}:0 bits=5 at=main`,
  ];
}

/** The least share of the clean run's speed that a run with these upsets should keep. */
export const WANTED_SHARE = 0.9;

/** The comparison means nothing unless all struck, all were still there at the end, and the program did the same. */
export function checkStayedLatent(name: string, upset: StarboardTiming, clean: StarboardTiming): void {
  const { fates, output, simulatedSeconds } = upset;
  if (fates.length === 0 || fates.some((fate) => fate !== 'latent')) {
    throw new Error(`the upsets in ${name} did not stay latent: ${fates.join(', ')}`);
  }
  if (output !== clean.output || simulatedSeconds !== clean.simulatedSeconds) {
    throw new Error(`${name} ran differently with latent upsets`);
  }
}

function middleOfLargestFunction(elf: string): number {
  const listing = execFileSync(`${TOOL_PREFIX}nm`, ['--size-sort', '--print-size', elf], { encoding: 'utf8' });
  const [, address, size] = [...listing.matchAll(/^(\w+) (\w+) t /gim)].at(-1)!;
  return parseInt(address, 16) + parseInt(size, 16) / 2;
}
