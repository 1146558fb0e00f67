import { parity } from '../bits';

export const CHECK_BITS = 7;
export const CHECK_MASK = (1 << CHECK_BITS) - 1;

/** A (39, 32) code that corrects one error and detects two. */
export interface EdacEquations {
  /** Check bit i is the parity of the data bits in mask i... */
  readonly masks: readonly number[];
  /** ...and then these check bits are inverted. */
  readonly inverted: number;
}

export class EdacCode {
  private readonly repairs = new Map<number, number>();

  constructor(private readonly equations: EdacEquations) {
    for (let bit = 0; bit < 32; bit++) this.repairs.set(this.syndromeOf(1 << bit), 1 << bit);
    for (let bit = 0; bit < CHECK_BITS; bit++) this.repairs.set(1 << bit, 0);
  }

  checkBits(word: number): number {
    return this.syndromeOf(word) ^ this.equations.inverted;
  }

  /** The syndrome that flipping these data bits adds to any word. */
  syndromeOf(flips: number): number {
    return this.equations.masks.reduce((bits, mask, i) => bits | (parity(flips & mask) << i), 0);
  }

  /** The data bits that the decoder flips for a syndrome, rightly or not; undefined if it gives up. */
  repairFor(syndrome: number): number | undefined {
    return this.repairs.get(syndrome);
  }
}
