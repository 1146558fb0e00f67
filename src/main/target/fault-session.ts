import type { Image } from '../../formats/image';
import type { FaultOutcome, RandomUpsets } from '../../shared/target';
import type { FaultRecord } from '../../sim/faults/fault';
import { AREA_KINDS } from '../../sim/faults/fault-space';
import type { Machine } from '../../sim/machine';
import { parseFault, printFault, quoting } from '../faults/fault-text';
import type { FaultScope } from '../faults/site-text';
import { parseArea } from '../faults/stream-text';
import { placeOf } from './describe-place';

/** The faults of one loaded program: text going in, and outcomes with the same text coming out. */
export class FaultSession {
  /** By id. A random upset has none. */
  private readonly texts = new Map<number, string>();
  private readonly scope: FaultScope;

  constructor(
    private readonly machine: Machine,
    private readonly image: Image,
  ) {
    this.scope = { board: machine.board, symbols: image.symbols };
  }

  inject(texts: readonly string[]): void {
    const faults = texts.map((text) => {
      const fault = parseFault(text, this.scope);
      quoting(`fault "${text}"`, () => this.machine.faults.check(fault));
      return fault;
    });
    this.machine.faults.inject(faults).forEach((id, index) => this.texts.set(id, texts[index].trim()));
  }

  injectRandomly({ perBitSecond, sites = AREA_KINDS, seed }: RandomUpsets): void {
    const areas = sites.map((site) => parseArea(site, this.scope));
    quoting('random upsets', () => this.machine.faults.stream({ upsetsPerBitSecond: perBitSecond, areas, seed }));
  }

  unsettled(): FaultOutcome[] {
    return this.machine.faults.unsettled().map((record) => this.outcome(record));
  }

  outcome({ id, fault, fate, struck, note }: FaultRecord): FaultOutcome {
    const text = this.texts.get(id);
    const random = text === undefined;
    return { id, fault: text ?? printFault(fault), random, fate, note, struck: struck && placeOf(this.image, struck) };
  }
}
