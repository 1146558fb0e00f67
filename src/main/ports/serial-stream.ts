/** A serial port, 8N1 without flow control. Only for the main thread: the native module crashes in a worker. */
import { SerialPort } from 'serialport';
import { messageOf, Refusal } from '../../shared/refusal';
import { readPaced, type ByteStream, type StreamEvents } from './byte-stream';

export async function openSerialPort(path: string, baudRate: number, events: StreamEvents): Promise<ByteStream> {
  const port = new SerialPort({ path, baudRate, autoOpen: false });
  const failure = await new Promise<Error | null>((resolve) => port.open(resolve));
  if (failure) throw new Refusal(`cannot open serial port ${path} at ${baudRate} baud: ${causeOf(failure)}`);

  let isOver = false;
  /** The library never calls back for a write to a port that has closed. */
  const waiters = new Set<() => void>();
  const unlessOver = (start: (done: () => void) => void): Promise<void> =>
    new Promise((resolve) => {
      if (isOver) return resolve();
      const done = (): void => {
        waiters.delete(done);
        resolve();
      };
      waiters.add(done);
      start(done);
    });
  const fail = (error: unknown): void => {
    if (!isOver) events.onFailure(new Refusal(`serial port ${path} was lost: ${causeOf(error ?? 'it closed')}`));
    isOver = true;
    for (const done of waiters) done();
  };
  port.on('error', fail).on('close', fail);
  readPaced(port, events);

  return {
    connected: Promise.resolve(),
    write: (bytes) => unlessOver((done) => port.write(bytes, done)),
    async close() {
      await unlessOver((done) => port.drain(done));
      isOver = true;
      if (port.isOpen) await new Promise((resolve) => port.close(resolve));
    },
  };
}

function causeOf(error: unknown): string {
  const message = messageOf(error).replace(/^Error:? |, cannot open .*$/g, '');
  return /cannot lock/i.test(message) ? 'another program has it open' : message;
}
