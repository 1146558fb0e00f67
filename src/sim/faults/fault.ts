/** Faults as values. Their text, with its symbols and times, is the host's business. */
import type { Fate, Moment } from '../types';
import type { Flip } from './ledger';

export const DATA_BITS = 32;

export const CACHE_PARTS = {
  icache: { cache: 'icache', part: 'data' },
  dcache: { cache: 'dcache', part: 'data' },
  itag: { cache: 'icache', part: 'tag' },
  dtag: { cache: 'dcache', part: 'tag' },
} as const;
export type CachePart = keyof typeof CACHE_PARTS;

export interface CacheSlot {
  readonly way: number;
  readonly set: number;
  readonly word: number;
}

export type CacheSite = { readonly kind: CachePart } & (CacheSlot | { readonly address: number });

/** One stored word. */
export type Site =
  | { readonly kind: 'mem'; readonly address: number }
  /** Without a window, the one that is current when the fault strikes. */
  | { readonly kind: 'reg'; readonly register: number; readonly window?: number }
  | { readonly kind: 'freg'; readonly register: number }
  | CacheSite
  | { readonly kind: 'ctrl'; readonly name: string };

/** The first instruction boundary at or after a cycle, or just before an instruction starts for the nth time. */
export type Trigger = { readonly cycle: number } | { readonly address: number; readonly arrival: number };

export interface Fault {
  readonly site: Site;
  /** Check and parity bits are numbered on from the data bits. */
  readonly bits: readonly number[];
  readonly at: Trigger;
}

/** What is known of one fault. */
export interface FaultRecord {
  readonly id: number;
  readonly fault: Fault;
  /** A `pending` fault waits for its trigger; a `missed` one found nothing to flip. */
  readonly fate: Fate | 'pending' | 'missed';
  readonly struck?: Moment;
  readonly note?: string;
}

/** An `upset` is a strike. A `fate` is the last that is heard of a fault. */
export type FaultEvent =
  { readonly kind: 'upset'; readonly record: FaultRecord } | { readonly kind: 'fate'; readonly record: FaultRecord };

export function flipOf(bits: readonly number[]): Flip {
  const maskOf = (some: number[]): number => some.reduce((mask, bit) => mask | (1 << (bit % DATA_BITS)), 0);
  return { data: maskOf(bits.filter((bit) => bit < DATA_BITS)), check: maskOf(bits.filter((bit) => bit >= DATA_BITS)) };
}
