import { Refusal } from '../../shared/refusal';
import { Channel } from './channel';
import { openLine } from './line';
import { parseLinkAddress, printLinkAddress } from './link-address';
import { LinkBus } from './link-bus';

const DEFAULT_PATIENCE_MS = 1000;
const PATIENCE_VARIABLE = 'STARBOARD_LINK_PATIENCE_MS';

/** Reads, but writes nothing. `warn` hears of writes that the line may have sent astray. */
export async function openLink(text: string, warn: (message: string) => void): Promise<LinkBus> {
  const address = parseLinkAddress(text);
  const channel = new Channel({
    name: printLinkAddress(address),
    baudRate: address.kind === 'serial' ? address.baudRate : undefined,
    patienceMs: patienceMs(),
    open: (events) => openLine(address, events),
  });
  const bus = new LinkBus(channel, warn);
  await closingOnFailure(bus, () => bus.open());
  return bus;
}

export async function closingOnFailure<Result>(bus: LinkBus, action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    await bus.channel.close();
    throw error;
  }
}

function patienceMs(): number {
  const text = process.env[PATIENCE_VARIABLE];
  if (!text) return DEFAULT_PATIENCE_MS;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new Refusal(`${PATIENCE_VARIABLE} is "${text}", not a number of milliseconds`);
}
