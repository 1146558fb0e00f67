/** What the console's commands share: the target, the program in it, and its debugger. */
import { parseImage, type Image } from '../../formats/image';
import { messageOf } from '../../shared/refusal';
import type { SourceMapping } from '../../shared/source-debug';
import { WORD_BYTES } from '../../sim/bits';
import type { Board } from '../../sim/board';
import { Debugger } from '../debug/debugger';
import { readImage } from '../files/read-image';
import type { DebugTarget } from '../target/debug-target';

export interface SessionOptions {
  readonly target: DebugTarget;
  readonly board: Board;
  /** The program that the target already holds. */
  readonly image?: Image;
  /** For what belongs to no command's output, such as the message of a breakpoint that logs. */
  readonly onLog: (line: string) => void;
  /** Types at the program's console. */
  readonly sendToConsole: (bytes: Uint8Array) => Promise<void>;
}

export class Session {
  readonly target: DebugTarget;
  readonly board: Board;
  image: Image;
  debugger: Debugger;
  sourceMap: readonly SourceMapping[] = [];
  /** The frame that `print` looks at. */
  frame = 0;
  /** Whether the program is where its load left it, so that `run` need not undo what was set up since. */
  isAtLoad = false;
  /** Whether a command is running the program, so that keys belong to its console. */
  isRunning = false;
  hasQuit = false;

  constructor(readonly options: SessionOptions) {
    this.target = options.target;
    this.board = options.board;
    // A board may hold a program that we know nothing of. A raw binary has no symbols either.
    this.image = options.image ?? parseImage(new Uint8Array(WORD_BYTES), 0);
    this.debugger = this.newDebugger();
  }

  /** `address` is where a raw binary goes. */
  async load(path: string, address?: number): Promise<Image> {
    const image = readImage(path, address);
    await this.replaceProgram(() => this.target.load(path, address).then(() => image));
    this.isAtLoad = true;
    return image;
  }

  /** Makes a change to the target or its sources. Breakpoints are set again by their text, since code may have moved. */
  async replaceProgram(change: () => Promise<Image>): Promise<void> {
    const breakpoints = this.debugger.breakpoints();
    await this.debugger.removeAllBreakpoints();
    try {
      this.image = await change();
    } finally {
      this.debugger = this.newDebugger();
      this.frame = 0;
      for (const { id, request } of breakpoints) {
        await this.debugger.addBreakpoint(request).then(
          (added) => added.id !== id && this.options.onLog(`breakpoint ${id} is now ${added.id}`),
          (error: unknown) => this.options.onLog(`breakpoint ${id} is deleted: ${messageOf(error)}`),
        );
      }
    }
  }

  private newDebugger(): Debugger {
    return new Debugger(this.target, this.image, { sourceMap: this.sourceMap, onLog: this.options.onLog });
  }
}
