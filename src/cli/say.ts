/** Our own words go to standard error, one line each: standard output belongs to the program. */
export function say(message: string): void {
  process.stderr.write(`starboard: ${message.trim().replace(/\s*[\r\n]+\s*/g, ' ')}\n`);
}
