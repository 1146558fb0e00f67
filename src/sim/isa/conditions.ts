/** The sixteen conditions of Bicc, Ticc and FBfcc. The upper eight negate the lower eight. */

export const Icc = { N: 8, Z: 4, V: 2, C: 1 } as const;
export const Fcc = { equal: 0, less: 1, greater: 2, unordered: 3 } as const;

export const Condition = { never: 0, e: 1, le: 2, l: 3, leu: 4, cs: 5, neg: 6, vs: 7, always: 8 } as const;
export const NEGATED = 8;

function integerHolds(condition: number, icc: number): boolean {
  const [n, z, v, c] = [Icc.N, Icc.Z, Icc.V, Icc.C].map((flag) => (icc & flag) !== 0);
  return [false, z, z || n !== v, n !== v, c || z, c, n, v][condition];
}

function floatHolds(condition: number, fcc: number): boolean {
  const [l, g, u] = [fcc === Fcc.less, fcc === Fcc.greater, fcc === Fcc.unordered];
  return [false, l || g || u, l || g, u || l, l, u || g, g, u][condition];
}

function truthTables(values: number, holds: (condition: number, codes: number) => boolean): number[] {
  return Array.from({ length: 16 }, (_, condition) => {
    let table = 0;
    for (let codes = 0; codes < values; codes++) {
      if (holds(condition & ~NEGATED, codes) !== condition >= NEGATED) table |= 1 << codes;
    }
    return table;
  });
}

/** Per condition, bit n says whether it holds when the condition codes are n. */
export const ICC_TRUTH = truthTables(16, integerHolds);
export const FCC_TRUTH = truthTables(4, floatHolds);
