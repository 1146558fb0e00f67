/** What a debug monitor does to a board before it loads a program. */
import { highestBit, WORD_BYTES } from './bits';
import type { Board } from './board';
import { CHIPS } from './chips';
import { TICKS_PER_BIT, UART_REGISTERS } from './devices/uart';
import type { Hardware } from './hardware';
import { Area } from './memory/address-map';
import { CacheMode } from './memory/cache';
import { SRAM_ENABLES } from './memory/edac-control';
import { LOWER_SRAM_BANKS, SMALLEST_SDRAM_BANK, SMALLEST_SRAM_BANK, widthCode } from './memory/memory-controller';

const BAUD_RATE = 115_200;
const TIMER_HZ = 1_000_000;
const SDRAM_REFRESH_SECONDS = 7.8e-6;
const STACK_ALIGNMENT = 16;

export function setUpMemory({ memory, board }: Hardware): void {
  const { controller, edac } = memory;
  const { prom, sram, sdram } = board;
  const { PRRWS, PRWWS } = controller.block.registers.MCFG1.fields;
  const fields = controller.block.registers.MCFG2.fields;
  const settings: Partial<Record<keyof typeof fields, number>> = {
    SRRWS: sram.readWaitStates,
    SRWWS: sram.writeWaitStates,
    SRWDH: widthCode(sram.width),
    SRBS: highestBit(sram.bankSize / SMALLEST_SRAM_BANK),
    ...(sdram && {
      SDREN: 1,
      SDREF: 1,
      SRDIS: sram.banks === 0 ? 1 : 0,
      SDRBS: highestBit(sdram.bankSize / SMALLEST_SDRAM_BANK),
      SDRCAS: sdram.casLatency - 2,
      TRP: sdram.prechargeCycles - 2,
    }),
  };
  controller.write(
    'MCFG1',
    PRWWS.with(PRRWS.with(controller.peek('MCFG1'), prom.readWaitStates), prom.writeWaitStates),
  );
  const names = Object.keys(settings) as (keyof typeof fields)[];
  controller.write(
    'MCFG2',
    names.reduce((all, name) => fields[name].with(all, settings[name]!), 0),
  );
  const { SDRRV } = controller.block.registers.MCFG3.fields;
  if (sdram)
    controller.write('MCFG3', SDRRV.with(0, Math.max(0, Math.round(board.clockHz * SDRAM_REFRESH_SECONDS) - 1)));

  if (!edac) return;
  const { SDEEN } = edac.block.registers.MECFG1.fields;
  const enables = [...(sram.edac ? SRAM_ENABLES : []), ...(sdram?.edac ? [SDEEN] : [])];
  edac.write(
    'MECFG1',
    enables.reduce((all, enable) => all | enable.mask, edac.peek('MECFG1')),
  );
}

/** Memory starts as zeros, which is washed wherever check bits are implicit. */
export function washCheckBytes({ memory: { storage, code }, board }: Hardware): void {
  if (!keepsCheckBytes(board)) return;
  const checkBytes = Math.imul(code.checkBits(0), 0x01010101);
  for (const { first, size } of storage.banks.sram) {
    const dataWords = usableSramBytes(board) / WORD_BYTES;
    storage.fill(first + dataWords, size / WORD_BYTES - dataWords, checkBytes, 0);
  }
}

const keepsCheckBytes = ({ sram }: Board): boolean => sram.edac === true && sram.width === 8;

/** How much of each SRAM bank a loaded program may use. */
export function usableSramBytes(board: Board): number {
  const share = keepsCheckBytes(board) ? CHIPS[board.chip].assumed.checkBytes.dataShare : 1;
  return (board.sram.bankSize * share) & -STACK_ALIGNMENT;
}

export function setUpDevices({ memory: { cacheControl }, peripherals: { timers, uarts }, board }: Hardware): void {
  const { ICS, DCS, IB, DS } = cacheControl.block.registers.CCR.fields;
  cacheControl.write('CCR', ICS.with(DCS.with(IB.mask | DS.mask, CacheMode.on), CacheMode.on));
  const divisor = (hertz: number): number => Math.max(1, Math.round(board.clockHz / hertz));
  timers.write('prescalerReload', divisor(TIMER_HZ) - 1);
  timers.write('prescaler', divisor(TIMER_HZ) - 1);
  const { TE, RE } = UART_REGISTERS.control.fields;
  for (const uart of uarts) {
    uart.write('scaler', divisor(BAUD_RATE * TICKS_PER_BIT) - 1);
    uart.write('control', TE.mask | RE.mask);
  }
}

/**
 * A watchdog that counts from reset has run out long before a monitor connects, unless it resets the board. It rests
 * at 0 until the program writes it.
 */
export function runOutIdleWatchdog({ peripherals: { timers }, board }: Hardware): void {
  if (board.watchdogResets || !timers.watchdogCounts) return;
  timers.write('watchdog', 0);
  timers.state.timedOut = true;
}

export function topOfRam(board: Board): number {
  const { sram, sdram } = board;
  if (sram.banks === 0) return Area.ram + (sdram ? sdram.banks * sdram.bankSize : 0);
  const lastBank = Area.ram + (Math.min(sram.banks, LOWER_SRAM_BANKS) - 1) * sram.bankSize;
  return Math.min(Area.upperRam, lastBank + usableSramBytes(board));
}
