/** A served board's debug link on a serial port. */
import type { StreamEvents } from '../ports/byte-stream';
import { openSerialPort } from '../ports/serial-stream';
import type { BoardServer } from './board-server';
import { ImpliedBreaks } from './implied-break';
import type { LinkPort } from './link-port';

export async function serveOnSerialPort(
  server: BoardServer,
  path: string,
  baud: number,
  events: Omit<StreamEvents, 'onData'>,
): Promise<LinkPort> {
  const breaks = new ImpliedBreaks();
  const cable = server.plugIn({ onData: async (bytes) => (await opening).write(bytes) }, baud);
  const opening = openSerialPort(path, baud, {
    ...events,
    onData(bytes) {
      if (breaks.oneComesBefore(bytes)) cable.sendBreak();
      return cable.write(bytes);
    },
  });
  const port = await opening;
  return {
    address: `serial:${path}@${baud}`,
    async close() {
      await cable.close();
      await port.close();
    },
  };
}
