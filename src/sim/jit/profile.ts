/** The profile starts again when it knows this many addresses, which bounds its memory. */
const MOST_ADDRESSES = 100_000;
const MOST_TARGETS = 16;

/** What the interpreter has seen of code that is not translated. */
export class Profile {
  private readonly heat = new Map<number, number>();
  private readonly targets = new Map<number, Map<number, number>>();

  /** Returns how many instructions have been interpreted from this key. */
  warm(key: number, instructions: number): number {
    if (this.heat.size + this.targets.size >= MOST_ADDRESSES) {
      this.heat.clear();
      this.targets.clear();
    }
    const heat = (this.heat.get(key) ?? 0) + instructions;
    this.heat.set(key, heat);
    return heat;
  }

  cool(key: number): void {
    this.heat.delete(key);
  }

  noteTransfer(from: number, to: number): void {
    let counts = this.targets.get(from);
    if (!counts) this.targets.set(from, (counts = new Map<number, number>()));
    const count = counts.get(to);
    if (count !== undefined || counts.size < MOST_TARGETS) counts.set(to, (count ?? 0) + 1);
  }

  /** Most frequent first. */
  targetsFrom(address: number): number[] {
    return [...(this.targets.get(address) ?? [])].sort((a, b) => b[1] - a[1]).map(([target]) => target);
  }
}
