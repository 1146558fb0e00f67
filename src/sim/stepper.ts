/** Stands between a run and the interpreter, so that it sees every instruction that is not translated. */
export interface Stepper {
  step(): void;
  /** Whether the instruction at an address must come through `step`. */
  avoids(address: number): boolean;
  /** Whether every load, or every trap, must. */
  readonly watchesLoads: boolean;
  readonly watchesTraps: boolean;
}
