import type { RegisterBank } from './devices/device';
import type { Stateful } from './stateful';

/** A large part of the chip, which attaches itself to the bus, the clock and the interrupt controller. */
export interface Unit {
  /** Its registers behind the APB bridge. They are attached, saved and reset for it. */
  readonly apbDevices: readonly RegisterBank[];
  /** The rest of its state, by the name it has in a snapshot. */
  readonly parts: Readonly<Record<string, Stateful>>;
  /** The reset pin, after the APB devices and the processor have had it. */
  reset(): void;
}
