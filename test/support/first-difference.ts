const show = (value: unknown) =>
  typeof value === 'number' ? `${value} (0x${(value >>> 0).toString(16)})` : String(value);
const bytesOf = (view: ArrayBufferView) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

/** The path to the first place where two values differ, if any. Unlike `toEqual`, it is quick on megabytes. */
export function firstDifference(a: unknown, b: unknown): string | undefined {
  if (Object.is(a, b)) return undefined;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || a.constructor.name !== b.constructor.name) {
    return `: ${show(a)} against ${show(b)}`;
  }
  if (ArrayBuffer.isView(a) && bytesOf(a).equals(bytesOf(b as ArrayBufferView))) return undefined;
  if (a instanceof Map || a instanceof Set) return firstDifference([...a], [...(b as Set<unknown>)]);
  for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
    const difference = firstDifference(Reflect.get(a, key), Reflect.get(b, key));
    if (difference) return `.${key}${difference}`;
  }
  return undefined;
}
