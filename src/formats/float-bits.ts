/** Between IEEE 754 bit patterns and numbers. A quad is rounded to a double. */

const SINGLE_BYTES = 4;
const QUAD_BYTES = 16;
const QUAD = { fractionBits: 112n, exponentBits: 15n, bias: 16383 } as const;
const DOUBLE = { fractionBits: 52n, exponentBits: 11n, bias: 1023 } as const;

const view = new DataView(new ArrayBuffer(8));
const ones = (count: bigint): bigint => (1n << count) - 1n;

export function floatFromBits(bits: bigint, size: number): number {
  if (size === QUAD_BYTES) return fromQuad(bits);
  view.setBigUint64(0, bits);
  return size === SINGLE_BYTES ? view.getFloat32(SINGLE_BYTES) : view.getFloat64(0);
}

export function bitsOfFloat(value: number, size: number): bigint {
  if (size === SINGLE_BYTES) {
    view.setFloat32(0, value);
    return BigInt(view.getUint32(0));
  }
  view.setFloat64(0, value);
  return size === QUAD_BYTES ? toQuad(value, view.getBigUint64(0)) : view.getBigUint64(0);
}

function fromQuad(bits: bigint): number {
  const sign = bits >> (QUAD.fractionBits + QUAD.exponentBits) ? -1 : 1;
  const exponent = (bits >> QUAD.fractionBits) & ones(QUAD.exponentBits);
  const fraction = bits & ones(QUAD.fractionBits);
  if (exponent === ones(QUAD.exponentBits)) return fraction ? NaN : sign * Infinity;
  return sign * (1 + Number(fraction) / 2 ** Number(QUAD.fractionBits)) * 2 ** (Number(exponent) - QUAD.bias);
}

function toQuad(value: number, double: bigint): bigint {
  const sign = double >> (DOUBLE.fractionBits + DOUBLE.exponentBits);
  let exponent = (double >> DOUBLE.fractionBits) & ones(DOUBLE.exponentBits);
  let fraction = double & ones(DOUBLE.fractionBits);
  if (exponent === 0n && fraction !== 0n) {
    // A subnormal double is a normal quad.
    for (exponent = 1n; fraction >> DOUBLE.fractionBits === 0n; exponent--) fraction <<= 1n;
    fraction &= ones(DOUBLE.fractionBits);
  }
  if (!Number.isFinite(value)) exponent = ones(QUAD.exponentBits);
  else if (value !== 0) exponent += BigInt(QUAD.bias - DOUBLE.bias);
  return (
    (((sign << QUAD.exponentBits) | exponent) << QUAD.fractionBits) |
    (fraction << (QUAD.fractionBits - DOUBLE.fractionBits))
  );
}
