import { PlainState } from '../stateful';
import type { DataPhase } from './pci-bus';
import { Script } from './script';
import type { Backplane, Performer } from './script';
import { readWord, writeWord } from './sparse-memory';
import type { SparseMemory } from './sparse-memory';
import type { PciHost, Space } from './types';

export interface HostWiring {
  readonly resetBus: () => void;
  readonly isInterrupted: () => boolean;
}

/** The computer at the other end when the chip is a guest: some memory, and a script. */
export class HostModel extends PlainState<{ memory: SparseMemory }> implements Performer {
  readonly title = 'the PCI host';
  readonly mayMaster = true;
  readonly script: Script;
  readonly signals: Performer['signals'];

  constructor(
    readonly settings: PciHost,
    backplane: Backplane,
    wiring: HostWiring,
  ) {
    super({ memory: new Map() });
    this.script = new Script(backplane, this);
    const reset = (): number => {
      wiring.resetBus();
      return backplane.bus.state.readyAt;
    };
    this.signals = { reset: { send: reset }, 'wait-interrupt': { isPossible: wiring.isInterrupted } };
  }

  claims(space: Space, address: number): boolean {
    const { memory } = this.settings;
    return space === 'memory' && !!memory && address >= memory.address && address < memory.address + memory.size;
  }

  peek(_space: Space, address: number): number {
    return readWord(this.state.memory, address);
  }

  read(phase: DataPhase): number {
    return this.script.spoils(phase) ? 0 : this.peek(phase.space, phase.address);
  }

  write(phase: DataPhase, word: number): void {
    if (!this.script.spoils(phase)) writeWord(this.state.memory, phase.address, word, phase.lanes);
  }
}
