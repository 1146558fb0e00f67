/** Decides which UART is the console, and holds input back until the program is ready for it. */
import { MIB } from '../../shared/quantity';

const MAX_HELD_BYTES = MIB;

export interface ConsoleWiring {
  sendToUart(uart: number, bytes: Uint8Array): Promise<void>;
  write(bytes: Uint8Array): Promise<void>;
  warn(message: string): void;
}

export class ConsoleRouter {
  /** Undefined while the program starts up: its set-up of the UART could discard what came earlier. */
  private inputUart?: number;
  /** Input that the console has yet to get. */
  private held: Uint8Array[] = [];
  private heldBytes = 0;
  private release?: () => void;
  private readonly warnings = new Set<string>();

  /** Without `consoleUart`, the console is the first UART that transmits, and `fallbackUart` until one does. */
  constructor(
    private readonly wiring: ConsoleWiring,
    private consoleUart?: number,
    private readonly fallbackUart = 1,
  ) {}

  async onOutput(uart: number, bytes: Uint8Array): Promise<void> {
    this.consoleUart ??= uart;
    if (uart !== this.consoleUart) {
      return this.warnOnce(`uart${uart} transmits too, and is not shown; --console uart${uart} shows it`);
    }
    this.connect(uart);
    await this.wiring.write(bytes);
  }

  /** A program may read before it ever transmits. */
  onStartedUp(): void {
    this.connect(this.consoleUart ?? this.fallbackUart);
  }

  /** Settles when there is room for more. */
  async input(bytes: Uint8Array): Promise<void> {
    // What goes to the fallback is kept as well, for a program that turns out to be slow to speak on another UART.
    const mayBeNeeded = this.consoleUart === undefined && this.heldBytes <= MAX_HELD_BYTES;
    if (this.inputUart === undefined || mayBeNeeded) {
      this.held.push(bytes);
      this.heldBytes += bytes.length;
    }
    if (this.inputUart !== undefined) await this.send(this.inputUart, bytes);
    else if (this.heldBytes > MAX_HELD_BYTES) await new Promise<void>((resolve) => (this.release = resolve));
  }

  private connect(uart: number): void {
    if (this.inputUart !== uart) {
      this.inputUart = uart;
      // Not awaited: the program stands still until we return, so it could never make room.
      for (const bytes of this.held) void this.send(uart, bytes);
      this.release?.();
    }
    if (this.consoleUart !== undefined) this.held = [];
  }

  private async send(uart: number, bytes: Uint8Array): Promise<void> {
    if (this.consoleUart === undefined) {
      this.warnOnce(`no UART has transmitted yet, so input goes to uart${uart}; --console chooses another`);
    }
    // A target that is closed or has failed takes no input, and says so through its state.
    await this.wiring.sendToUart(uart, bytes).catch(() => {});
  }

  private warnOnce(message: string): void {
    if (!this.warnings.has(message)) this.wiring.warn(message);
    this.warnings.add(message);
  }
}
