import { Arena } from './arena';
import { highestBit } from './bits';
import type { Board } from './board';
import { CHIPS } from './chips';
import { Clock } from './clock';
import type { Context } from './context';
import { Processor } from './cpu/processor';
import type { RegisterBank } from './devices/device';
import { Peripherals } from './devices/peripherals';
import { CHECK_MASK } from './faults/edac-code';
import { Ledger } from './faults/ledger';
import { Journal } from './journal';
import { Area } from './memory/address-map';
import { ApbBridge } from './memory/apb-bridge';
import { SMALLEST_SRAM_BANK, widthCode } from './memory/memory-controller';
import { MemorySystem } from './memory/memory-system';
import { storageBytes } from './memory/storage';
import { PlainState } from './stateful';
import type { Stateful } from './stateful';

const ERASED = -1;

/** Every part of one board, wired together. It does not run by itself: see `Runner`. */
export class Hardware extends PlainState<{ resetRequested: boolean }> {
  readonly context: Context;
  readonly memory: MemorySystem;
  readonly peripherals: Peripherals;
  readonly cpu: Processor;
  readonly devices: RegisterBank[];
  /** All that has state, by the name it has in a snapshot, in the order in which it is restored. */
  readonly parts: Record<string, Stateful>;

  constructor(
    readonly board: Board,
    transmit: (uart: number, byte: number) => void,
  ) {
    super({ resetRequested: false });
    const clock = new Clock();
    const journal = new Journal(clock, () => this.cpu.state.pc);
    const ledger = new Ledger();
    const context = (this.context = {
      chip: CHIPS[board.chip],
      arena: new Arena(storageBytes(board)),
      clock,
      journal,
      ledger,
    });
    const memory = (this.memory = new MemorySystem(context, board));
    const peripherals = (this.peripherals = new Peripherals(context, {
      transmit,
      powerDown: () => (this.cpu.state.powerDown = true),
      watchdog: () => this.watchdogExpired(),
      dataBusIsFree: () => !memory.controller.usesLowerDataPins,
    }));
    const cpu = (this.cpu = new Processor(context, memory, peripherals.interrupts));

    this.devices = [...memory.devices, ...peripherals.devices];
    const bridge = new ApbBridge(context);
    for (const device of this.devices) bridge.attach(device);
    memory.bus.attach(bridge, Area.onChip, Area.onChip);
    memory.bus.onError = (transfer) => peripherals.ahbStatus.noteError(transfer);

    const { bus, storage, caches } = memory;
    const { registers, fpu, fetchUnit, data } = cpu;
    this.parts = { clock, board: this, journal, ledger, bus, storage, ...caches, cpu, registers, fpu, fetchUnit, data };
    for (const device of this.devices) this.parts[device.block.name] = device;

    const erasedSyndrome = board.prom.width === 32 ? memory.code.checkBits(ERASED) ^ CHECK_MASK : 0;
    for (const { first, size } of storage.banks.prom) storage.fill(first, size / 4, ERASED, erasedSyndrome);
    this.reset();
  }

  /** The reset pin. Memory, registers and cache contents stay, and time goes on. */
  reset(): void {
    const { clock } = this.context;
    clock.catchUp();
    this.state.resetRequested = false;
    for (const device of this.devices) device.reset();
    this.cpu.reset();
    this.readStraps();
    clock.changes++;
    clock.reschedule();
  }

  /** Whether the watchdog is going to end an error mode. */
  get awaitsWatchdog(): boolean {
    return this.board.watchdogResets === true && this.peripherals.timers.watchdogCounts;
  }

  private readStraps(): void {
    const { controller, edac } = this.memory;
    const { prom } = this.board;
    const { PRWDH } = controller.block.registers.MCFG1.fields;
    controller.force('MCFG1', PRWDH.with(controller.peek('MCFG1'), widthCode(prom.width)));
    if (!edac) return;
    const { ROMEEN, PRBS } = edac.block.registers.MECFG1.fields;
    const sizeCode = prom.width === 8 ? highestBit(prom.bankSize / SMALLEST_SRAM_BANK) : 0;
    edac.force('MECFG1', PRBS.with(ROMEEN.with(edac.peek('MECFG1'), prom.edac ? 1 : 0), sizeCode));
  }

  private watchdogExpired(): void {
    if (this.board.watchdogResets) this.state.resetRequested = true;
    else this.context.journal.warn('watchdog', () => 'the watchdog expired, but this board does not wire it to reset');
  }
}
