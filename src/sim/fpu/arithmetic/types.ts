/** The values of FSR.RD. */
export const Rounding = { nearest: 0, towardZero: 1, up: 2, down: 3 } as const;

/** The bits of FSR.cexc. FSR.aexc and FSR.TEM keep the same order. */
export const Exception = {
  inexact: 0x01,
  divisionByZero: 0x02,
  underflow: 0x04,
  overflow: 0x08,
  invalid: 0x10,
} as const;

/**
 * Bit patterns as signed 32-bit numbers: `a` is rs1 and `b` is rs2, the only operand of a one-operand instruction.
 * A single or an integer is in the high word.
 */
export interface FpOperands {
  aHigh: number;
  aLow: number;
  bHigh: number;
  bLow: number;
  rounding: number;
  /** FSR.TEM.UFM: with it, a tiny result underflows even when it is exact. */
  trapOnUnderflow: boolean;
}

/** A single, an integer or the fcc of a compare is in `high`. `exceptions` is cexc as it would be with no trap. */
export interface FpResult {
  high: number;
  low: number;
  exceptions: number;
}
