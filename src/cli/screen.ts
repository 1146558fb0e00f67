/** Standard output as the console's screen. */
import { fileRefusal } from '../main/files/file-errors';

export interface Screen {
  /** Settles when the reader has taken the bytes, or never will. */
  write(bytes: Uint8Array): Promise<void>;
  /** Waits for all that was written. Throws if some was lost, unless the reader chose to leave. */
  flush(): Promise<void>;
}

export function openScreen(onClosed: () => void): Screen {
  let failure: NodeJS.ErrnoException | undefined;
  let lastWrite = Promise.resolve();
  // Each write's callback gets the error too.
  process.stdout.on('error', () => {});

  const write = (bytes: Uint8Array, done: () => void): void => {
    process.stdout.write(bytes, (error) => {
      failure ??= error ?? undefined;
      if (error) onClosed();
      done();
    });
  };
  return {
    write: (bytes) => (lastWrite = new Promise((resolve) => write(bytes, resolve))),
    async flush() {
      await lastWrite;
      if (failure && failure.code !== 'EPIPE') throw fileRefusal('write', 'standard output', failure);
    },
  };
}
