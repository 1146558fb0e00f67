/** Standard input as the console's keyboard. */
import { say } from './say';

const QUIT_KEY = 0x03; // Ctrl-C
const LITERAL_KEY = 0x1d; // Ctrl-]

export interface Keyboard {
  /** Call when the program is about to run. */
  takeOverTerminal(): void;
  close(): void;
}

/** A pipe or file is read from now on, at the pace of `onInput`. A terminal is left alone until it is taken over. */
export function openKeyboard(onInput: (bytes: Uint8Array) => Promise<void>, onQuit: () => void): Keyboard {
  const { stdin } = process;
  // An unreadable input is as good as an empty one, and its end does not end the run.
  stdin.on('error', () => {});

  if (!stdin.isTTY) {
    stdin.on('data', (bytes: Buffer) => {
      stdin.pause();
      void onInput(bytes).then(() => stdin.resume());
    });
    return { takeOverTerminal() {}, close: () => void stdin.destroy() };
  }

  let literal = false;
  const onKeys = (keys: Buffer): void => {
    const passed: number[] = [];
    for (const key of keys) {
      if (!literal && key === QUIT_KEY) return onQuit();
      literal = !literal && key === LITERAL_KEY;
      if (!literal) passed.push(key);
    }
    void onInput(Uint8Array.from(passed));
  };
  return {
    takeOverTerminal() {
      stdin.setRawMode(true).on('data', onKeys);
      say('Ctrl-C quits; Ctrl-] passes the next key to the program');
    },
    close() {
      if (stdin.isRaw) stdin.setRawMode(false);
      stdin.destroy();
    },
  };
}
