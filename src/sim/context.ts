import type { Arena } from './arena';
import type { Chip } from './chips/chip';
import type { Clock } from './clock';
import type { Ledger } from './faults/ledger';
import type { Journal } from './journal';

/** What every part of one machine may use. */
export interface Context {
  readonly chip: Chip;
  readonly arena: Arena;
  readonly clock: Clock;
  readonly journal: Journal;
  readonly ledger: Ledger;
}
