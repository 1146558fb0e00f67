/** A set-up as JSON, with its bytes in base 64. */
import type { Setup } from './experiment/types';

export function printSetup(setup: Setup): string {
  return JSON.stringify(setup, function (this: Record<string, unknown>, key, value: unknown) {
    // A Buffer has been through its own toJSON by now.
    const original = this[key];
    return original instanceof Uint8Array ? { base64: Buffer.from(original).toString('base64') } : value;
  });
}

export function parseSetup(text: string): Setup {
  return JSON.parse(text, (_, value: { base64?: unknown } | null) =>
    typeof value?.base64 === 'string' ? new Uint8Array(Buffer.from(value.base64, 'base64')) : value,
  );
}
