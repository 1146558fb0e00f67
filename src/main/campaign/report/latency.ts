/** The cycles from an upset to the moment when one outcome showed. */
export class Latencies {
  /** Bin 0 holds latencies below 2, and bin n those from 2^n up to 2^(n+1). */
  readonly bins = new Map<number, number>();
  samples = 0;
  shortest = Infinity;
  longest = 0;
  private weight = 0;
  private weightedSum = 0;

  add(cycles: number, weight: number): void {
    const bin = cycles.toString(2).length - 1;
    this.bins.set(bin, (this.bins.get(bin) ?? 0) + weight);
    this.samples++;
    this.shortest = Math.min(this.shortest, cycles);
    this.longest = Math.max(this.longest, cycles);
    this.weight += weight;
    this.weightedSum += cycles * weight;
  }

  get mean(): number {
    return this.weight && this.weightedSum / this.weight;
  }
}
