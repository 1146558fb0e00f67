import type { ByteStream, StreamEvents } from './byte-stream';
import type { Endpoint } from './endpoint';
import { openFileSink, openFileSource } from './file-streams';

/** Code for sockets and serial ports loads only when needed, to keep start-up short. */
export async function openStream(endpoint: Endpoint, events: StreamEvents): Promise<ByteStream> {
  switch (endpoint.kind) {
    case 'from':
      return openFileSource(endpoint.path, events);
    case 'to':
      return openFileSink(endpoint.path, events);
    case 'tcp':
      return (await import('./tcp-listener')).listenOnLoopback(endpoint.port, events);
    case 'serial':
      return (await import('./serial-stream')).openSerialPort(endpoint.path, endpoint.baudRate, events);
  }
}
