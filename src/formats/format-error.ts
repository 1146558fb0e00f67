/** A file that cannot be read. The message is one line that names the cause; the caller adds the file's name. */
export class FormatError extends Error {}

/** For the parts of a file that a program runs without, such as its debug information. */
export function unlessDamaged<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}
