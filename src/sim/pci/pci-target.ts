import { ALL_BITS } from '../bits';
import type { Bridge } from './bridge';
import { acrossBridge } from './byte-lanes';
import { CONFIG_BYTES } from './config-header';
import type { ConfigHeader } from './config-header';
import { clocksOf } from './context';
import { GuestBar, windowSize } from './guest-config';
import type { GuestConfig, Window } from './guest-config';
import type { Agent, DataPhase } from './pci-bus';
import { PrefetchBuffer } from './prefetch-buffer';
import { WINDOW_ADDRESS } from './registers';
import type { Space } from './types';

const { ADDR, EN } = WINDOW_ADDRESS;
const WINDOWS: readonly Window[] = ['NP', 'PF'];

type Destination = { to: 'config'; offset: number } | { to: Window; address: number } | { to: 'closed' };

/** The bridge as other masters see it: two windows to the AHB and, in a guest, a configuration space. */
export class PciTarget implements Agent {
  readonly header?: ConfigHeader;
  readonly ignoresItself = true;
  readonly prefetched: PrefetchBuffer;

  constructor(
    private readonly bridge: Bridge,
    private readonly config?: GuestConfig,
  ) {
    this.header = config?.header;
    this.prefetched = new PrefetchBuffer('PCIAHB', bridge);
  }

  claims(space: Space, address: number): boolean {
    return this.decode(space, address) !== undefined;
  }

  peek(space: Space, address: number): number | undefined {
    const place = this.decode(space, address)!;
    if (place.to === 'config') return this.config!.readAt(place.offset);
    const word = place.to === 'closed' ? undefined : this.bridge.ahb.peek(place.address);
    return word === undefined ? undefined : acrossBridge(this.bridge.context, word);
  }

  read(phase: DataPhase): number {
    const place = this.decode(phase.space, phase.address)!;
    if (place.to === 'config') return this.config!.readAt(place.offset);
    const word = place.to === 'closed' ? undefined : this.fetch(phase, place.to, place.address);
    if (word === undefined) phase.failure = 'target-abort';
    return acrossBridge(this.bridge.context, word ?? ALL_BITS);
  }

  /** Writes are posted, so the master does not hear of an AHB error. */
  write(phase: DataPhase, word: number): void {
    const { ahb, context, registers } = this.bridge;
    const place = this.decode(phase.space, phase.address)!;
    if (place.to === 'config') return this.config!.writeAt(place.offset, word, phase.lanes);
    if (place.to === 'closed') {
      phase.failure = 'target-abort';
      return;
    }
    this.prefetched.clear();
    const start = ahb.doneAt;
    const [data, lanes] = [acrossBridge(context, word), acrossBridge(context, phase.lanes)];
    if (!ahb.write(place.address, data, lanes, phase.continuesBurst)) registers.raise('PCIAHB_POST_ERROR');
    this.waitForAhb(phase, start);
  }

  private fetch(phase: DataPhase, window: Window, address: number): number | undefined {
    const { ahb, registers } = this.bridge;
    const { prefetched } = this;
    const held = window === 'PF' ? prefetched.take(address) : undefined;
    if (held !== undefined) return held;
    const start = ahb.doneAt;
    const words = ahb.read(address, window === 'PF' ? prefetched.wordsFrom(address) : 1);
    prefetched.keepRest(address, words, ahb.doneAt);
    this.waitForAhb(phase, start);
    if (words.length === 0) registers.raise('PCIAHB_FETCH_ERROR');
    return words[0];
  }

  /** The data phase's own clock covers the start of the AHB's time. */
  private waitForAhb(phase: DataPhase, start: number): void {
    phase.waitClocks = Math.max(0, clocksOf(this.bridge.context, this.bridge.ahb.doneAt - start) - 1);
  }

  private decode(space: Space, address: number): Destination | undefined {
    const { header } = this;
    if (!header) return space === 'memory' ? this.decodeAsHost(address) : undefined;
    if (space === 'config') {
      return header.claims(space, address) ? { to: 'config', offset: address % CONFIG_BYTES } : undefined;
    }
    const found = header.locate(space, address);
    if (!found) return undefined;
    if (found.bar === GuestBar.config) return { to: 'config', offset: found.offset };
    return this.through(found.bar === GuestBar.NP ? 'NP' : 'PF', found.offset);
  }

  /** A host's windows are at the same addresses on both buses. */
  private decodeAsHost(address: number): Destination | undefined {
    const places = WINDOWS.flatMap((window) => {
      const offset = address - this.baseOf(window);
      return offset >= 0 && offset < windowSize(this.bridge.registers, window) ? [this.through(window, offset)] : [];
    });
    return places.find(({ to }) => to !== 'closed') ?? places[0];
  }

  private through(window: Window, offset: number): Destination {
    const isOpen = EN.isSet(this.bridge.registers.peek(`PCIAHB_ADDR_${window}`));
    return isOpen ? { to: window, address: (this.baseOf(window) + offset) >>> 0 } : { to: 'closed' };
  }

  private baseOf(window: Window): number {
    return (this.bridge.registers.peek(`PCIAHB_ADDR_${window}`) & ADDR.mask) >>> 0;
  }
}
