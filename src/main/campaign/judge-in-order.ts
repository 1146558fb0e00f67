import type { Judgement, Judges } from './judges/judges';
import type { Draw, Sampling } from './sampling/sampling';

/** A small campaign is still cut into about this many batches, to keep all workers busy. */
const FEWEST_BATCHES = 20;
const SMALLEST_BATCH = 10;

export interface JudgedBatch {
  readonly first: number;
  readonly draws: readonly Draw[];
  readonly judgements: readonly Judgement[];
}

/** Only the batches that are under way are held, so memory does not grow with the campaign. */
export async function* judgeInOrder(sampling: Sampling, start: number, judges: Judges): AsyncGenerator<JudgedBatch> {
  const size = Math.min(judges.largestBatch, Math.max(SMALLEST_BATCH, Math.ceil(sampling.count / FEWEST_BATCHES)));
  const source = sampling.drawsFrom(start);
  const underWay: Promise<JudgedBatch>[] = [];
  const send = (first: number): void => {
    const draws = Array.from({ length: Math.min(size, sampling.count - first) }, (): Draw => source.next().value);
    const judged = judges.judge(draws.map(({ sample }) => sample)).then((judgements) => ({ first, draws, judgements }));
    // A failure is thrown in its turn, after the batches before it have been written.
    judged.catch(() => {});
    underWay.push(judged);
  };
  for (let next = start; ;) {
    for (; next < sampling.count && underWay.length < judges.width; next += size) send(next);
    const oldest = underWay.shift();
    if (!oldest) return;
    yield await oldest;
  }
}
