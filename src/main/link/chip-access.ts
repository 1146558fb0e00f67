import type { Board } from '../../sim/board';
import { CHIPS } from '../../sim/chips';
import type { Chip } from '../../sim/chips/chip';
import { BoardCaches } from './board-caches';
import { BoardMemory } from './board-memory';
import { BoardRegisters } from './board-registers';
import { BoardTrace } from './board-trace';
import { Dsu } from './dsu';
import type { LinkBus } from './link-bus';
import { WatchUnits } from './watch-units';

/** The parts of one chip, as its debug link reaches them. */
export class ChipAccess {
  readonly chip: Chip;
  readonly dsu: Dsu;
  readonly registers: BoardRegisters;
  readonly memory: BoardMemory;
  readonly caches: BoardCaches;
  readonly trace: BoardTrace;
  readonly watches: WatchUnits;

  constructor(
    readonly bus: LinkBus,
    readonly board: Board,
  ) {
    this.chip = CHIPS[board.chip];
    this.dsu = new Dsu(bus);
    this.registers = new BoardRegisters(bus);
    this.memory = new BoardMemory(bus, board);
    this.caches = new BoardCaches(bus, this.dsu);
    this.trace = new BoardTrace(bus, this.dsu);
    this.watches = new WatchUnits(bus);
  }

  /** For whenever the processor is let go. */
  forgetAll(): void {
    this.registers.forgetAll();
    this.memory.forgetAll();
  }
}
