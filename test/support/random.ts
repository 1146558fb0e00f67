/** Seeded choices for tests: the same seed always gives the same sequence. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x2c1b3c6d);
  }

  /** An unsigned 32-bit number: a Weyl sequence through a multiply-and-shift mixer. */
  word() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  }

  below(limit: number) {
    return Math.floor((this.word() / 2 ** 32) * limit);
  }

  /** Both ends included. */
  between(low: number, high: number) {
    return low + this.below(high - low + 1);
  }

  chance(probability: number) {
    return this.word() / 2 ** 32 < probability;
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }

  weighted<T>(choices: readonly (readonly [weight: number, choice: T])[]) {
    let left = (this.word() / 2 ** 32) * choices.reduce((sum, [weight]) => sum + weight, 0);
    return choices.find(([weight]) => (left -= weight) < 0)![1];
  }
}

/**
 * The seeds of a random suite. STARBOARD_SEEDS=10 runs ten times as many, and STARBOARD_SEED=1234 runs that one alone.
 */
export function seeds(usualCount: number) {
  const { STARBOARD_SEED, STARBOARD_SEEDS } = process.env;
  if (STARBOARD_SEED) return [Number(STARBOARD_SEED)];
  return Array.from({ length: Math.ceil(usualCount * Number(STARBOARD_SEEDS ?? 1)) }, (_, index) => index + 1);
}
