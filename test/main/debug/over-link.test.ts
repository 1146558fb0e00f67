/** The debugger on a simulated board behind its debug link, through a relay that counts the bytes. */
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { Debugger } from '../../../src/main/debug/debugger';
import { readImage } from '../../../src/main/files/read-image';
import { openBoard } from '../../../src/main/link/open-board';
import { BoardServer } from '../../../src/main/serve/board-server';
import { openLinkPort, parseLinkPlace } from '../../../src/main/serve/link-port';
import { TEST_BOARD } from '../../support/machine';
import { at, markOf, sample } from './session';

const LOOPBACK = '127.0.0.1';
const BYTES_FOR_A_STEP = 2000;

async function debugBoard(elf) {
  const server = new BoardServer({ board: TEST_BOARD }, {});
  const port = await openLinkPort(server, parseLinkPlace('tcp:0'), { onNotice() {}, onFailure() {} });
  const traffic = { bytes: 0 };
  const relay = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: LOOPBACK, port: Number(port.address.split(':').at(-1)), noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from
        .on('data', ({ length }) => (traffic.bytes += length))
        .on('error', () => to.destroy())
        .pipe(to);
    }
  }).listen(0, LOOPBACK);
  await once(relay, 'listening');
  const target = await openBoard(
    { link: `tcp:${LOOPBACK}:${relay.address().port}`, board: TEST_BOARD },
    { onState() {}, onConsole() {} },
  );
  onTestFinished(async () => {
    await target.close();
    relay.close();
    await port.close();
    await server.close();
  });
  await target.load(elf);
  return { target, traffic, program: new Debugger(target, readImage(elf)) };
}

it.each(['gcc -O0', 'gcc -O2'])('moves under 2 KB for a step, its registers and its stack: %s', async (how) => {
  const { program, target, traffic } = await debugBoard(sample(how));
  const stepTo = async (mark, step) => {
    const before = traffic.bytes;
    const stop = await step();
    await Promise.all([target.registers(), program.stack()]);
    expect(markOf(stop)).toBe(mark);
    expect.soft(traffic.bytes - before, mark).toBeLessThan(BYTES_FOR_A_STEP);
  };
  await program.addBreakpoint({ kind: 'code', location: at('bottom') });
  await program.resume();
  await stepTo('leaf', () => program.stepIn());
  expect((await program.stack()).frames.length).toBe(16);
  await program.runTo(at('fourth'));
  for (const mark of ['fifth', 'sixth']) await stepTo(mark, () => program.stepOver());
  await stepTo('leaf', () => program.stepIn());
  await expect(program.stepBack()).rejects.toThrow((await target.describe()).lacks.reverse);
});
