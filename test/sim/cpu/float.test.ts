/** FSR and the FP traps, by SPARC V8 section 4.4. The arithmetic itself is checked against exact fractions. */
import { describe } from 'vitest';
import { testCases } from './snippet';

const [NX, DZ, UF, OF, NV] = [1, 2, 4, 8, 16];
const [IEEE_754, UNIMPLEMENTED, SEQUENCE_ERROR] = [1, 3, 4];
const fsr = ({ rd = 0, tem = 0, ftt = 0, fcc = 0, aexc = 0, cexc = 0 }) =>
  ((rd << 30) | (tem << 23) | (ftt << 14) | (fcc << 10) | (aexc << 5) | cexc) >>> 0;
const setFsr = (fields: Parameters<typeof fsr>[0]) => `loadf ${fsr(fields)}, %fsr;`;
const operands = (f0: number, f1: number) => `loadf ${f0}, %f0; loadf ${f1}, %f1; loadf 7, %f2;`;

const [ONE, THREE, HALF, LARGEST, SMALLEST_NORMAL, QUIET_NAN] = [
  0x3f800000, 0x40400000, 0x3f000000, 0x7f7fffff, 0x00800000, 0x7fc00000,
];
const THREE_BILLION = operands(0x41e65a0b, 0xc0000000);
const DIVIDE = 'here: fdivs %f0, %f1, %f2;';
const MULTIPLY = 'here: fmuls %f0, %f1, %f2;';

// prettier-ignore
describe('without traps', () => testCases([
  ...[0x3eaaaaab, 0x3eaaaaaa, 0x3eaaaaab, 0x3eaaaaaa].map((f2, rd) =>
    [`a third with RD = ${rd}`, setFsr({ rd }) + operands(ONE, THREE) + DIVIDE, { f2, fsr: fsr({ rd, aexc: NX, cexc: NX }) }] as const),
  ['a subnormal product', operands(0x00800001, HALF) + MULTIPLY, { f2: 0x00400000, fsr: fsr({ aexc: UF | NX, cexc: UF | NX }) }],
  ['fdtoi of 3e9 saturates', `${THREE_BILLION} fdtoi %f0, %f2`, { f2: 0x7fffffff, fsr: fsr({ aexc: NV, cexc: NV }) }],
  ['cexc is replaced and aexc gathers', `${operands(ONE, 0) + DIVIDE} fadds %f0, %f0, %f3`, { f3: 0x40000000, fsr: fsr({ aexc: DZ }) }],
  ['an inexact result is remembered after exact ones', `${operands(ONE, THREE) + DIVIDE} fadds %f0, %f1, %f3`, { fsr: fsr({ aexc: NX }) }],
  ['a move clears cexc and leaves a signalling NaN alone', `${setFsr({ cexc: NX }) + operands(0x7f800001, 0)} fnegs %f0, %f2`, { f2: 0xff800001, fsr: 0 }],
  ['a load keeps cexc', `${operands(ONE, THREE) + DIVIDE} ld [%g7], %f0; ld [%g7], %f1; ld [%g7], %f2`, { fsr: fsr({ aexc: NX, cexc: NX }) }],
  ['fsmuld gives a double', `${operands(0x3f800001, 0x3f800001)} fsmuld %f0, %f1, %f2`, { f2: 0x3ff00000, f3: 0x40000040, fsr: 0 }],
  ['a compare sets fcc', `${operands(THREE, ONE)} fcmps %f0, %f1`, { fsr: fsr({ fcc: 2 }) }],
  ['ldfsr leaves ftt, qne, NS and the reserved bits clear', 'loadf -1, %fsr', { fsr: 0xcf800fff }],
]));

// prettier-ignore
describe('fp_exception', () => testCases([
  ['invalid keeps rd and aexc', `${setFsr({ tem: NV }) + THREE_BILLION} loadf 7, %f2; here: fdtoi %f0, %f2`, { trap: 0x08, pc: 'here', f2: 7, fsr: fsr({ tem: NV, ftt: IEEE_754, cexc: NV }) }],
  ['division by zero', setFsr({ tem: DZ }) + operands(ONE, 0) + DIVIDE, { trap: 0x08, f2: 7, fsr: fsr({ tem: DZ, ftt: IEEE_754, cexc: DZ }) }],
  ['inexact', setFsr({ tem: NX }) + operands(ONE, THREE) + DIVIDE, { trap: 0x08, f2: 7, fsr: fsr({ tem: NX, ftt: IEEE_754, cexc: NX }) }],
  ['a trapped overflow is not also inexact', setFsr({ tem: OF | NX }) + operands(LARGEST, THREE) + MULTIPLY, { trap: 0x08, f2: 7, fsr: fsr({ tem: OF | NX, ftt: IEEE_754, cexc: OF }) }],
  ['an exact subnormal traps as underflow', setFsr({ tem: UF }) + operands(SMALLEST_NORMAL, HALF) + MULTIPLY, { trap: 0x08, f2: 7, fsr: fsr({ tem: UF, ftt: IEEE_754, cexc: UF }) }],
  ['another enable does not trap', setFsr({ tem: NV | OF }) + operands(ONE, 0) + DIVIDE, { f2: 0x7f800000, fsr: fsr({ tem: NV | OF, aexc: DZ, cexc: DZ }) }],
  ['a trapped compare keeps fcc', `${setFsr({ tem: NV, fcc: 1 }) + operands(QUIET_NAN, ONE)} fcmpes %f0, %f1`, { trap: 0x08, fsr: fsr({ tem: NV, ftt: IEEE_754, fcc: 1, cexc: NV }) }],
  ['ldfsr of an enabled exception does not trap', `${setFsr({ tem: NV, cexc: NV })} fmovs %f0, %f0`, { fsr: fsr({ tem: NV }) }],
  ['quad is unimplemented, and cexc is kept', `${setFsr({ cexc: NX })} here: faddq %f0, %f4, %f8`, { trap: 0x08, pc: 'here', fsr: fsr({ ftt: UNIMPLEMENTED, cexc: NX }) }],
  ['so is an unassigned opf', 'here: .word 0x81a00000', { trap: 0x08, pc: 'here', fsr: fsr({ ftt: UNIMPLEMENTED }) }],
  ['the queue is always empty', 'here: std %fq, [%g7]', { trap: 0x08, pc: 'here', fsr: fsr({ ftt: SEQUENCE_ERROR }) }],
]));
