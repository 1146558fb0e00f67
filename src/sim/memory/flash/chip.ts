import { PlainState } from '../../stateful';
import { Code, decodeWrite } from './commands';
import type { Command, Step, UnitBytes } from './commands';
import type { FlashPart } from './parts';

/** The data pins that report on a program or an erase. */
const Status = { dataPolling: 0x80, toggle: 0x40, timedOut: 0x20, eraseStarted: 0x08, sectorToggle: 0x04 } as const;
/** Word addresses in autoselect. The others give 0, which also says that a sector is not protected. */
const Autoselect = { manufacturer: 0, device: 1 } as const;
const LOW_BYTE = 0xff;
const MICROSECONDS_PER_SECOND = 1e6;

/** One chip's share of the stored words. Addresses are in the chip's units. */
export interface ChipCells {
  read(address: number): number;
  /** Clears the bits that are 0 in `data`. */
  program(address: number, data: number): void;
  erase(address: number, count: number): void;
}

interface Programming {
  readonly address: number;
  readonly data: number;
  /** Infinity once it has failed, which lasts until the reset command. */
  dueAt: number;
}

interface Erasing {
  readonly sectors: number[];
  readonly isWholeChip: boolean;
  phase: 'window' | 'running' | 'suspending' | 'suspended';
  dueAt: number;
  /** The cycles of work that remain after this phase. */
  left: number;
}

interface ChipState {
  mode: 'array' | 'autoselect' | 'query';
  modeAfterReset: 'array' | 'autoselect';
  step: Step;
  programming: Programming | null;
  erasing: Erasing | null;
  toggles: number;
}

const atReset = (): ChipState => ({
  mode: 'array',
  modeAfterReset: 'array',
  step: 'idle',
  programming: null,
  erasing: null,
  toggles: 0,
});

/** One flash chip: its modes, and the programs and erases that it runs by itself. */
export class FlashChip extends PlainState<ChipState> {
  constructor(
    private readonly part: FlashPart,
    private readonly unitBytes: UnitBytes,
    private readonly cells: ChipCells,
    private readonly clockHz: number,
  ) {
    super(atReset());
  }

  get readsArray(): boolean {
    const { mode, programming, erasing } = this.state;
    return mode === 'array' && !programming && !erasing;
  }

  get dueAt(): number {
    return Math.min(this.state.programming?.dueAt ?? Infinity, this.state.erasing?.dueAt ?? Infinity);
  }

  reset(): void {
    this.restore(atReset());
  }

  /** The start of a read, which is what turns the toggle bits. */
  enableOutput(address: number): void {
    const { state } = this;
    if (this.isBusy) state.toggles ^= Status.toggle;
    if (!state.programming && this.isBeingErased(address)) state.toggles ^= Status.sectorToggle;
  }

  output(address: number): number {
    const { mode, programming, erasing, toggles } = this.state;
    if (programming) {
      return (~programming.data & Status.dataPolling) | toggles | (programming.dueAt < Infinity ? 0 : Status.timedOut);
    }
    if (this.isBusy) return toggles | (erasing?.phase === 'window' ? 0 : Status.eraseStarted);
    if (mode === 'array') return this.isBeingErased(address) ? Status.dataPolling | toggles : this.cells.read(address);

    const { manufacturer, device, query } = this.part;
    const word = (this.unitBytes === 1 ? address >>> 1 : address) & LOW_BYTE;
    if (mode === 'query') return query.get(word) ?? 0;
    if (word === Autoselect.device) return this.unitBytes === 1 ? device & LOW_BYTE : device;
    return word === Autoselect.manufacturer ? manufacturer : 0;
  }

  write(address: number, data: number, now: number): void {
    const { state } = this;
    const code = data & LOW_BYTE;
    if (state.programming) {
      if (state.programming.dueAt === Infinity && code === Code.reset) state.programming = null;
    } else if (state.erasing && this.isBusy) {
      this.writeWhileErasing(state.erasing, address, code, now);
    } else {
      const { next, command } = decodeWrite(state.step, this.unitBytes, address, code);
      state.step = next;
      if (command) this.obey(command, address, data, now);
    }
  }

  /** Does what is due at `dueAt`. */
  advance(): void {
    const { state, cells, unitBytes } = this;
    const { programming, erasing } = state;
    if (programming) {
      cells.program(programming.address, programming.data);
      if (cells.read(programming.address) === programming.data) state.programming = null;
      else programming.dueAt = Infinity;
    } else if (erasing?.phase === 'window') {
      startErasing(erasing, erasing.dueAt);
    } else if (erasing?.phase === 'suspending') {
      suspend(erasing);
    } else if (erasing) {
      for (const { start, size } of erasing.sectors.map((sector) => this.part.sectors[sector])) {
        cells.erase(start / unitBytes, size / unitBytes);
      }
      state.erasing = null;
    }
  }

  private get isBusy(): boolean {
    const { programming, erasing } = this.state;
    return programming !== null || (erasing !== null && erasing.phase !== 'suspended');
  }

  private obey(command: Command, address: number, data: number, now: number): void {
    const { state, unitBytes } = this;
    const { microseconds, sectors } = this.part;
    const { erasing, mode, modeAfterReset } = state;
    state.mode = state.modeAfterReset = 'array';
    if (command === 'reset') {
      state.mode = modeAfterReset;
    } else if (command === 'autoselect') {
      state.mode = command;
    } else if (command === 'query') {
      state.mode = command;
      state.modeAfterReset = mode === 'query' ? modeAfterReset : mode;
    } else if (command === 'program' && !this.isBeingErased(address)) {
      // Only an erase makes ones, so the chip tries until its limit.
      const times = (data & ~this.cells.read(address)) === 0 ? microseconds.program : microseconds.programLimit;
      state.programming = { address, data, dueAt: now + this.cycles(times[unitBytes]) };
    } else if (command === 'resume' && erasing) {
      startErasing(erasing, now);
    } else if (command === 'chipErase' && !erasing) {
      const dueAt = now + this.cycles(microseconds.chipErase);
      state.erasing = { sectors: [...sectors.keys()], isWholeChip: true, phase: 'running', dueAt, left: 0 };
    } else if (command === 'sectorErase' && !erasing) {
      state.erasing = { sectors: [], isWholeChip: false, phase: 'window', dueAt: now, left: 0 };
      this.addSector(state.erasing, address, now);
    }
  }

  private writeWhileErasing(erasing: Erasing, address: number, code: number, now: number): void {
    if (erasing.phase === 'window') {
      if (code === Code.sectorErase) this.addSector(erasing, address, now);
      else if (code === Code.suspend) suspend(erasing);
      else this.state.erasing = null;
      return;
    }
    const pausesAt = now + this.cycles(this.part.microseconds.suspend);
    if (code !== Code.suspend || erasing.isWholeChip || pausesAt >= erasing.dueAt) return;
    erasing.phase = 'suspending';
    erasing.left = erasing.dueAt - pausesAt;
    erasing.dueAt = pausesAt;
  }

  private addSector(erasing: Erasing, address: number, now: number): void {
    const { sectorErase, eraseWindow } = this.part.microseconds;
    if (!this.isBeingErased(address)) erasing.sectors.push(this.sectorOf(address));
    erasing.left = erasing.sectors.length * this.cycles(sectorErase);
    erasing.dueAt = now + this.cycles(eraseWindow);
  }

  private isBeingErased(address: number): boolean {
    return this.state.erasing?.sectors.includes(this.sectorOf(address)) ?? false;
  }

  private sectorOf(address: number): number {
    return this.part.sectors.findIndex(({ start, size }) => address * this.unitBytes < start + size);
  }

  private cycles(microseconds: number): number {
    return Math.ceil((microseconds * this.clockHz) / MICROSECONDS_PER_SECOND);
  }
}

function startErasing(erasing: Erasing, now: number): void {
  erasing.phase = 'running';
  erasing.dueAt = now + erasing.left;
  erasing.left = 0;
}

function suspend(erasing: Erasing): void {
  erasing.phase = 'suspended';
  erasing.dueAt = Infinity;
}
