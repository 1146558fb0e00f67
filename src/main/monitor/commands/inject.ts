import type { DebugTarget } from '../../target/debug-target';
import type { Command } from '../command';

export const INJECT: Command = {
  name: 'inject',
  usage: 'SITE bits=B[,B...] [at=WHEN]',
  summary: 'flip bits, as in "inject mem=table+8 bits=3,17 at=5ms"; without at=, now',
  words: [1, 1],
  isVerbatim: true,
  completes: ['symbol'],
  async run({ session: { target }, print }, [text]) {
    const fault = /(^|\s)at=/.test(text) ? text : `${text} at=${await presentCycle(target)}c`;
    await target.inject([fault]);
    print(`injected "${fault}"`);
  },
};

/** A board keeps no count that a fault could wait for, and takes 0 for now. */
async function presentCycle(target: DebugTarget): Promise<number> {
  return (await target.describe()).lacks['cycle-counts'] ? 0 : (await target.progress()).cycles;
}
