import { expect, it } from 'vitest';
import { ConsoleRouter } from '../../../src/main/run/console-router';

function wire(consoleUart?) {
  const seen = { sent: [], shown: '', warnings: [] };
  const router = new ConsoleRouter(
    {
      sendToUart: async (uart, bytes) => void seen.sent.push(`${uart}:${bytes}`),
      write: async (bytes) => void (seen.shown += bytes),
      warn: (message) => seen.warnings.push(message),
    },
    consoleUart,
  );
  return { router, seen };
}
const bytes = (text) => Buffer.from(text);

it('holds input for the first UART that transmits', async () => {
  const { router, seen } = wire();
  await router.input(bytes('a'));
  expect(seen.sent).toEqual([]);
  await router.onOutput(3, bytes('nsh>'));
  router.onStartedUp();
  await router.input(bytes('b'));
  expect(seen).toEqual({ sent: ['3:a', '3:b'], shown: 'nsh>', warnings: [] });
});

it('shows only the named UART, and mentions another once', async () => {
  const { router, seen } = wire(2);
  await router.input(bytes('a'));
  for (const uart of [1, 1, 2]) await router.onOutput(uart, bytes(`from ${uart}`));
  expect(seen).toEqual({ sent: ['2:a'], shown: 'from 2', warnings: [expect.stringContaining('--console uart1')] });
});

it.each([
  [1, ['1:a']],
  [3, ['1:a', '3:a']],
])('feeds UART1 of a silent program; UART%d then speaks and has had the input once', async (uart, sent) => {
  const { router, seen } = wire();
  await router.input(bytes('a'));
  router.onStartedUp();
  await router.onOutput(uart, bytes('late'));
  expect(seen).toEqual({ sent, shown: 'late', warnings: [expect.stringContaining('input goes to uart1')] });
});

it('stops taking input while over 1 MiB waits for a console', async () => {
  const { router } = wire();
  let taken = false;
  const taking = router.input(new Uint8Array(2 ** 20 + 1)).then(() => (taken = true));
  await new Promise(setImmediate);
  expect(taken).toBe(false);
  router.onStartedUp();
  expect(await taking).toBe(true);
});
