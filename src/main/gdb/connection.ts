/** One GDB on one socket: acknowledgements, the order of packets, and Ctrl-C. */
import type { Socket } from 'node:net';
import { messageOf } from '../../shared/refusal';
import { ACK, frame, NAK, PacketReader, type Incoming } from './packets';
import { NO_ACK_MODE, Stub, type Parting, type StubHost } from './stub';

/** How long GDB has to close its side after we have closed ours. */
const LINGER_MS = 1000;

/** Settles when GDB has gone, with the target halted and none of GDB's breakpoints in it. */
export async function serveConnection(socket: Socket, host: StubHost): Promise<Parting> {
  const reader = new PacketReader();
  let acknowledges = true;
  let lastSent = '';
  let isGone = false;

  const write = (text: string): void => void (socket.writable && socket.write(text, 'latin1'));
  const send = (payload: string): void => write((lastSent = frame(payload)));
  const tell = (error: unknown): void => host.onNotice(messageOf(error));
  const stub = new Stub(host, send);
  // The program may be running, after an earlier GDB detached.
  let queue = host.target.halt().catch(tell);

  const answer = async (packet: string): Promise<void> => {
    if (stub.isFinished || isGone) return;
    const reply = await stub.answer(packet);
    if (reply !== undefined) send(reply);
    if (stub.isFinished) socket.end(() => setTimeout(() => socket.destroy(), LINGER_MS).unref());
  };
  const receive = (incoming: Incoming): void => {
    if (incoming.kind === 'interrupt') return void stub.interrupt().catch(tell);
    if (incoming.kind === 'nak') return write(acknowledges ? lastSent : '');
    if (acknowledges) write(incoming.kind === 'packet' ? ACK : NAK);
    if (incoming.kind !== 'packet') return;
    acknowledges &&= incoming.payload !== NO_ACK_MODE;
    queue = queue.then(() => answer(incoming.payload));
  };

  socket.setEncoding('latin1').on('data', (text: string) => reader.read(text).forEach(receive));
  if (!socket.destroyed) await new Promise((resolve) => socket.once('close', resolve));
  // A kill has no reply, so GDB may hang up before we come to it.
  await Promise.race([queue, new Promise((resolve) => setImmediate(resolve))]);
  isGone = true;
  await stub.interrupt().catch(tell);
  await queue;
  await stub.release().catch(tell);
  return stub.parting;
}
