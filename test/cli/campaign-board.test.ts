/** The board is a simulated one, behind its debug link. */
import { describe, expect, it } from 'vitest';
import { EXPECTED_OUTCOMES, KNOWN_PLAN, planFile, resultsIn, runPlan, summaryIn } from '../support/campaign-plan';
import { startCli } from '../support/cli';
import { saidBy } from '../support/served-board';
import { buildC, temporaryFile } from '../support/toolchain';

/** Each load washes all of its RAM. */
const smallBoard = (chip) =>
  temporaryFile(
    'board.json',
    JSON.stringify({
      chip,
      clock: '100 MHz',
      prom: { banks: 1, bankSize: '8 KiB' },
      sram: { banks: 1, bankSize: '1 MiB' },
    }),
  );

async function serve(board) {
  const served = startCli('serve', '--dsu', 'tcp:0', '--uart1', 'tcp:0', '--board', board);
  const [target, port] = await Promise.all([
    saidBy(served, /its debug link is on (\S+)\n/),
    saidBy(served, /waiting for a client on \S*:(\d+)/),
  ]);
  return ['--target', target, '--console', `tcp:127.0.0.1:${port}`];
}

/** Its first eight samples fall on all seven of the program's weak words. */
const SEED = 7;

const asOnBoard = (outcome) => (['corrected', 'latent'].includes(outcome) ? 'masked' : outcome);

describe('a campaign on a board', () => {
  it('finds the outcomes that the program was written to have', async () => {
    const board = smallBoard('leon2');
    const sites = [...KNOWN_PLAN.sites, 'mem=logged'];
    const plan = planFile({ ...KNOWN_PLAN, board, sites, watch: ['log_copy'], samples: 8, seed: SEED });
    const { out, status, stderr } = await runPlan(plan, await serve(board));
    expect([status, stderr]).toEqual([0, expect.stringContaining('they all count as masked')]);
    const expected = Object.entries({ ...EXPECTED_OUTCOMES, logged: 'wrong-output' });
    expect(new Set(resultsIn(out).map(({ site, outcome }) => `${site} ${outcome}`))).toEqual(
      new Set(expected.map(([site, outcome]) => `${site} ${asOnBoard(outcome)}`)),
    );
    expect(summaryIn(out).lumped).toEqual(['corrected', 'latent', 'masked']);
    expect((await runPlan(plan, [], out)).stderr).toContain('another image, board, plan or target');
  });

  it('agrees with the simulator fault by fault, in registers and in RAM, up to a symbol', async () => {
    const board = smallBoard('bm3803');
    const sites = ['reg', 'mem=log_copy', 'mem=logged', 'mem=fragile'];
    const keys = {
      board,
      sites,
      weights: { mem: 100 },
      from: 'start',
      to: 'work#2',
      until: 'finish',
      watch: ['log_copy'],
    };
    const plan = planFile({ ...keys, bits: 2, samples: 8 });
    const [simulated, real] = [await runPlan(plan, ['--jobs', '1']), await runPlan(plan, await serve(board))];
    const verdicts = (out) => resultsIn(out).map(({ fault, outcome }) => `${fault} ${asOnBoard(outcome)}`);
    expect(real.status).toBe(0);
    expect(verdicts(real.out)).toEqual(verdicts(simulated.out));
    for (const { injected } of resultsIn(real.out))
      expect(injected).toEqual([expect.stringMatching(/at=0x4\w+(#\d+)?$/)]);
  });

  it('strikes while the program polls its UART, though each halt cuts the polling short', async () => {
    const image = buildC(`
      #include "board.h"
      volatile u32 value = 1;
      void __attribute__((noipa)) last(void) { put_hex(value); }
      int main(void) { put_text("value: "); last(); return 0; }`);
    const options = await serve(smallBoard('leon2'));
    const keys = { image, board: smallBoard('leon2'), sites: ['mem=value'], from: '200us', to: 'last', samples: 2 };
    const moved = await runPlan(planFile(keys), options);
    expect(resultsIn(moved.out).map(({ outcome }) => outcome)).toEqual(['wrong-output', 'wrong-output']);
    expect(moved.stderr).not.toContain('earlier lap');

    const retried = await runPlan(planFile({ ...keys, upsets: 2, samples: 1 }), options);
    expect(resultsIn(retried.out)).toMatchObject([{ outcome: 'wrong-output' }]);
    expect(retried.stderr).toContain('striking in an earlier lap');
  });

  it('refuses what a board cannot do', async () => {
    const board = smallBoard('bm3803');
    const [flag, target] = await serve(board);
    const refusals = [
      [{ sites: ['reg', 'icache'] }, 'sites[1]: a board cannot upset icache'],
      [{ sites: ['mem=0x0..0x10'] }, 'in RAM only'],
      [{ until: '1ms' }, 'until: a board cannot halt at a chosen time'],
      [{ input: [{ at: '1ms', text: 'x' }] }, 'input: a board cannot be sent input'],
      [{}, "name the board's console with --console"],
    ];
    for (const [keys, message] of refusals) {
      const refused = await runPlan(planFile({ board, sites: ['reg'], samples: 1, ...keys }), [flag, target]);
      expect(refused).toMatchObject({ status: 125, stderr: expect.stringContaining(message) });
    }
  });
});
