import { unpack, type FloatFormat } from '../float-patterns';
import { ORACLE } from '../rational-oracle';

const UNDERFLOW = 4;

function isNaN(format: FloatFormat, bits: bigint) {
  const { exponent, fraction } = unpack(format, bits);
  return exponent === 2 * format.bias + 1 && fraction !== 0n;
}

/** The FP operands on which QEMU 7.2 departs from SPARC V8 appendix N. The rational oracle covers them instead. */
export function qemuComputesWrongly(name: string, a: bigint, b: bigint, hasTwoOperands: boolean) {
  const operation = ORACLE[name as keyof typeof ORACLE];
  if (!operation?.from) return false;
  const { from, to, compute } = operation;
  // Of two NaNs it takes the larger, as an x87 does, where V8 goes by position.
  if (hasTwoOperands && to && isNaN(from, a) && isNaN(from, b)) return true;
  // It converts a negative NaN to the largest integer, not the lowest.
  if (name.endsWith('toi')) return isNaN(from, b) && unpack(from, b).negative;
  // It raises invalid for a signalling NaN one operation late.
  if (name === 'fstod') return compute(a, b, { rounding: 0, trapOnUnderflow: false }).flags !== 0;
  // It detects tininess after rounding, which shows when a result rounds up to the smallest normal number.
  return [0, 1, 2, 3].some((rounding) => {
    const { bits, flags } = compute(a, b, { rounding, trapOnUnderflow: false });
    return flags & UNDERFLOW && unpack(to!, bits).exponent === 1;
  });
}
