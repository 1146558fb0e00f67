/** A simulated board behind a real port, and what a target says while it is used. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { openBoard } from '../../../src/main/link/open-board';
import { BoardServer, type ServerOptions } from '../../../src/main/serve/board-server';
import type { TargetEvents } from '../../../src/main/target/target';
import type { TargetEvent, TargetState } from '../../../src/shared/target';
import type { Board } from '../../../src/sim/board';
import { TEST_BOARD } from '../../support/machine';

/** As much RAM as the test programs' stack needs, since each load washes it. */
export const BOARD: Board = { ...TEST_BOARD, sram: { ...TEST_BOARD.sram, banks: 2 } };
export const EDAC_BOARD: Board = { ...BOARD, sram: { ...BOARD.sram, edac: true } };

/** The faster the line, the fewer cycles a running board has to be simulated for per byte. */
export const FAST_BAUD = 2_500_000;

export function listener() {
  const heard = { text: '', states: [] as TargetState[], events: [] as TargetEvent[], progress: [] as number[][] };
  const events: TargetEvents = {
    onState: (state) => void heard.states.push(state),
    onConsole: (_, bytes) => void (heard.text += Buffer.from(bytes).toString('latin1')),
    onEvents: (some) => void heard.events.push(...some),
    onLoadProgress: (done, total) => void heard.progress.push([done, total]),
  };
  const warnings = () => heard.events.flatMap((event) => (event.kind === 'warning' ? event.message : []));
  return { heard, events, warnings };
}

/** A server of ours on loopback, until the test ends. */
export async function listen(onClient: (socket: Socket) => void) {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on('error', () => {}));
    onClient(socket);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const hangUp = () => sockets.forEach((socket) => socket.destroy());
  const stop = () => void (server.close(), hangUp());
  onTestFinished(stop);
  return { address: `tcp:127.0.0.1:${(server.address() as AddressInfo).port}`, hangUp, stop };
}

/** Its console is on TCP. */
export async function powerOn(options: Partial<ServerOptions> = {}) {
  let terminal: Socket | undefined;
  const server = new BoardServer(
    { board: BOARD, ...options },
    { onConsole: (_, bytes) => void terminal?.write(bytes) },
  );
  onTestFinished(() => server.close());
  const console = await listen(
    (socket) => (terminal = socket.on('data', (bytes: Buffer) => server.sendToUart(1, bytes))),
  );
  return { server, machine: server.machine, board: options.board ?? BOARD, console: console.address };
}

type Tamper = (bytes: number[]) => number[];

/** A serial server that carries no break, on a cable that a test can spoil. It counts the bytes in each direction. */
export async function spoilableCable(server: BoardServer, baud = FAST_BAUD) {
  const intact: Tamper = (bytes) => bytes;
  const cable = {
    toBoard: intact,
    toHost: intact,
    sent: 0,
    received: 0,
    /** Spoils the next piece that `tamper` returns something for. */
    spoilOnce(direction: 'toBoard' | 'toHost', tamper: (bytes: number[]) => number[] | undefined | false) {
      const spoiling = { hasHappened: false };
      cable[direction] = (bytes) => {
        const spoilt = tamper(bytes);
        if (spoilt) [cable[direction], spoiling.hasHappened] = [intact, true];
        return spoilt || bytes;
      };
      return spoiling;
    },
    pull: () => void (cable.toBoard = cable.toHost = () => []),
    mend: () => void (cable.toBoard = cable.toHost = intact),
  };
  const port = await listen((socket) => {
    const onData = (bytes: Uint8Array) => {
      cable.received += bytes.length;
      socket.write(Uint8Array.from(cable.toHost([...bytes])));
    };
    const plug = server.plugIn({ onData }, baud);
    socket.on('close', plug.close).on('data', (bytes: Buffer) => {
      cable.sent += bytes.length;
      void plug.write(Uint8Array.from(cable.toBoard([...bytes])));
    });
  });
  return Object.assign(cable, port);
}

export async function attach(link: string, board = BOARD, console?: string) {
  const listening = listener();
  const target = await openBoard({ link, board, console }, listening.events);
  onTestFinished(() => target.close().catch(() => {}));
  return { target, ...listening };
}

export async function bench(options: Partial<ServerOptions> = {}) {
  const powered = await powerOn(options);
  const cable = await spoilableCable(powered.server);
  return { ...powered, cable, ...(await attach(cable.address, powered.board)) };
}

/** Bytes without a pattern, the same each time. */
export const noise = (length: number) => createHash('shake128', { outputLength: length }).digest();
