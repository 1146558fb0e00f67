/** `starboard serve`: a simulated board behind a debug link, with the standard streams as its console. */
import { setTimeout as sleep } from 'node:timers/promises';
import { loadBoard } from '../main/board/load-board';
import { readImage } from '../main/files/read-image';
import { findProgram } from '../main/run/find-program';
import { refuseClashes } from '../main/run/output-files';
import { Wiring, type PortOptions, type WiringHost } from '../main/run/wiring';
import { BoardServer, type ServerOptions } from '../main/serve/board-server';
import { openLinkPort, parseLinkPlace, type LinkPort } from '../main/serve/link-port';
import { Refusal } from '../shared/refusal';
import { EXIT_STATUS, STATUS_BY_SIGNAL } from './exit-status';
import { openKeyboard } from './keyboard';
import { say } from './say';
import { openScreen } from './screen';

export interface ServeOptions
  extends Omit<PortOptions, 'gpio'>, Pick<ServerOptions, 'engine' | 'realTime' | 'cold' | 'seed'> {
  readonly dsu: string;
  readonly board?: string;
  readonly address?: number;
  readonly halt?: boolean;
  readonly boot?: boolean;
}

const PORT_PATIENCE_MS = 2000;

/** Serves until it is stopped, and returns the exit status. */
export async function serve(imageOrProject: string | undefined, options: ServeOptions): Promise<number> {
  const place = parseLinkPlace(options.dsu);
  const setUp = await chooseSetUp(imageOrProject, options);
  const { board } = setUp;

  let end: (outcome: number | Error) => void = () => {};
  const ending = new Promise<number | Error>((resolve) => (end = resolve));
  const screen = openScreen(() => end(EXIT_STATUS.outputClosed));
  const connectors: ReturnType<WiringHost['target']> = {
    sendToUart: async (uart, bytes) => server?.sendToUart(uart, bytes),
    driveGpio: () => Promise.reject(new Refusal('a served board takes no GPIO input')),
  };
  const wiring = new Wiring(board, options, { target: () => connectors, show: screen.write, say, fail: end });
  refuseClashes([imageOrProject, options.board, board.prom.flash?.file, ...wiring.files('from')], wiring.files('to'));

  let server: BoardServer | undefined;
  let link: LinkPort | undefined;
  const keyboard = wiring.takesKeys
    ? openKeyboard(
        (bytes) => wiring.onKeys(bytes),
        () => end(EXIT_STATUS.interrupted),
      )
    : undefined;
  for (const [signal, status] of Object.entries(STATUS_BY_SIGNAL)) process.once(signal, () => end(status));
  try {
    // A program must not speak before its ports are open.
    let portsOpened = (): void => {};
    const ports = new Promise<void>((resolve) => (portsOpened = resolve));
    server = new BoardServer(setUp, {
      onConsole: (uart, bytes) => ports.then(() => wiring.onOutput(uart, bytes)),
      onStartedUp: () => ports.then(() => wiring.onStartedUp()),
      onNotice: say,
      onFailure: end,
    });
    link = await openLinkPort(server, place, { onNotice: say, onFailure: end });
    await wiring.open(process.stdin);
    portsOpened();
    say(`board ${board.name} is ${setUp.halted ? 'halted' : 'running'}; its debug link is on ${link.address}`);
    keyboard?.takeOverTerminal();

    const outcome = await ending;
    if (outcome instanceof Error) throw outcome;
    return outcome;
  } finally {
    keyboard?.close();
    await server?.close().finally(() => letGo([link?.close(), wiring.close(), screen.flush()]));
  }
}

async function chooseSetUp(imageOrProject: string | undefined, options: ServeOptions): Promise<ServerOptions> {
  const { engine, realTime, cold, seed, address, halt, boot } = options;
  const common = { engine, realTime, cold, seed };
  if (imageOrProject === undefined) {
    if (address !== undefined) throw new Refusal('--address says where an image goes, and none is given');
    return { ...common, board: loadBoard(options.board), halted: !boot };
  }
  if (boot) throw new Refusal('--boot starts what the flash holds, so it takes no image');
  const { image, board, warning } = await findProgram(imageOrProject, options.board, (text) =>
    process.stderr.write(text),
  );
  if (warning) say(warning);
  return { ...common, board, image: readImage(image, address), halted: halt ?? false };
}

/** Whoever stops the board does not want to wait for a reader that is stuck. */
async function letGo(closings: (Promise<void> | undefined)[]): Promise<void> {
  const isStuck = await Promise.race([
    Promise.all(closings).then(() => false),
    sleep(PORT_PATIENCE_MS, true, { ref: false }),
  ]);
  if (isStuck) setImmediate(() => process.exit());
}
