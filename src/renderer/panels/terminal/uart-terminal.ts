import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import { themeValue } from '../../theme';

const SCROLLBACK_LINES = 10_000;
const FULL_RESET = '\x1bc';

export class UartTerminal {
  readonly name: string;
  private readonly fit = new FitAddon();
  private readonly terminal = new Terminal({
    // Most flight software ends a line with a line feed alone.
    convertEol: true,
    scrollback: SCROLLBACK_LINES,
    fontFamily: themeValue('code-font'),
    fontSize: 13,
    lineHeight: 1.2,
    theme: { background: themeValue('surface'), foreground: themeValue('text'), cursor: themeValue('accent') },
  });

  constructor(
    readonly uart: number,
    send: (uart: number, bytes: Uint8Array) => void,
  ) {
    this.name = `UART${uart}`;
    this.terminal.loadAddon(this.fit);
    this.terminal.onData((text) => send(uart, new TextEncoder().encode(text)));
    // With text selected, Ctrl+C copies; without, it goes to the program.
    this.terminal.attachCustomKeyEventHandler(
      (event) => !(event.ctrlKey && event.key === 'c' && this.terminal.hasSelection()),
    );
  }

  /** Draws the terminal in `host` whenever that is visible. Returns the way to stop. */
  attach(host: HTMLElement): () => void {
    const observer = new ResizeObserver(() => {
      if (host.clientWidth === 0) return;
      // xterm measures its font on opening, which it cannot do while hidden.
      if (!this.terminal.element) this.terminal.open(host);
      this.fit.fit();
    });
    observer.observe(host);
    return () => observer.disconnect();
  }

  write(bytes: Uint8Array): Promise<void> {
    return new Promise((resolve) => this.terminal.write(bytes, resolve));
  }

  /** Written, not called, so that it takes its turn after the output still queued. */
  clear(): void {
    this.terminal.write(FULL_RESET);
  }
}
