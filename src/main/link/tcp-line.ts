import { once } from 'node:events';
import { createConnection } from 'node:net';
import { Refusal } from '../../shared/refusal';
import type { Line, LineEvents } from './line';
import { printLinkAddress, type LinkAddress } from './link-address';

const CONNECT_MS = 5000;
const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing listens there; start the serial server, or check the port number',
  ENOTFOUND: 'there is no such host',
  ABORT_ERR: 'the host does not answer',
};

/** A serial server in raw mode, or `starboard serve`. */
export async function openTcpLine(address: LinkAddress & { kind: 'tcp' }, events: LineEvents): Promise<Line> {
  const socket = createConnection({ host: address.host, port: address.port, noDelay: true });
  await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_MS) }).catch((error: NodeJS.ErrnoException) => {
    socket.destroy();
    throw new Refusal(`cannot open ${printLinkAddress(address)}: ${CAUSES[error.code ?? ''] ?? error.message}`);
  });
  socket.on('data', events.onData);
  // A connection that breaks also closes.
  socket.on('error', () => {});
  socket.on('close', () => events.onLost('the server closed the connection, as it does when it has another client'));
  return {
    write: (bytes) => void socket.write(bytes),
    sendBreak: async () => false,
    close: async () => void socket.destroy(),
  };
}
