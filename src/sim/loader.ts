import { hex, highestBit, laneMask, laneShift, merge, MIB, WORD_BYTES } from './bits';
import type { Board } from './board';
import { Tbr } from './cpu/state';
import { TICKS_PER_BIT, UART_REGISTERS } from './devices/uart';
import type { Hardware } from './hardware';
import { Register } from './isa/decode';
import { Area } from './memory/address-map';
import { CacheMode } from './memory/cache';
import { SRAM_ENABLES } from './memory/edac-control';
import { LOWER_SRAM_BANKS, SMALLEST_SDRAM_BANK, SMALLEST_SRAM_BANK, widthCode } from './memory/memory-controller';
import { SimulatorError } from './types';
import type { LoadOptions, Program } from './types';

const BAUD_RATE = 115_200;
const TIMER_HZ = 1_000_000;
const SDRAM_REFRESH_SECONDS = 7.8e-6;
/** The least that the calling convention needs above %sp. */
const STACK_FRAME_BYTES = 96;
/** Window 1 is the invalid one, behind window 0. */
const FIRST_WIM = 2;
/** The share of an 8-bit bank that is left for data beside the check bytes. */
const DATA_SHARE = 4 / 5;

/** Leaves a board as a debug monitor would before it starts a program. */
export function loadProgram(hardware: Hardware, program: Program, options: LoadOptions): void {
  void options;
  if (program.entry % WORD_BYTES !== 0) {
    throw new SimulatorError(`the entry point ${hex(program.entry)} is not a multiple of 4`);
  }
  setUpMemory(hardware);
  setUpDevices(hardware);
  copySegments(hardware, program);
  const { cpu } = hardware;
  const stackTop = topOfRam(hardware.board);
  Object.assign(cpu.state, { pc: program.entry, npc: (program.entry + WORD_BYTES) >>> 0, wim: FIRST_WIM });
  cpu.state.tbr = program.entry & Tbr.TBA.mask;
  cpu.write(Register.sp, stackTop - STACK_FRAME_BYTES);
}

/** Puts a program's bytes where the memory controller now maps their addresses, with good check bits. */
export function copySegments({ memory, board }: Hardware, { segments }: Program): void {
  for (const { address, data } of segments) {
    const end = address + data.length;
    for (let word = address - (address % WORD_BYTES); word < end; word += WORD_BYTES) {
      if (word >= Area.onChip || !memory.external.isFitted(word)) {
        const range = `${hex(address)}–${hex(end - 1)}`;
        throw new SimulatorError(`the segment at ${range} is outside the memory fitted on ${describeMemory(board)}`);
      }
      const cell = memory.external.cellAt(word)!;
      let value = memory.storage.words[cell.index];
      for (let byte = Math.max(word, address); byte < Math.min(word + WORD_BYTES, end); byte++) {
        value = merge(value, data[byte - address] << laneShift(byte, 1), laneMask(byte, 1));
      }
      // The check bytes of 8-bit PROM are part of the image.
      if (cell.select.kind === 'prom') memory.storage.set(cell.index, value, 0);
      else memory.cells.put(cell, value);
    }
  }
}

function setUpMemory({ memory, board }: Hardware): void {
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
  if (sram.edac && sram.width === 8) washCheckBytes(memory);
}

/** Memory starts as zeros, which is washed wherever check bits are implicit. */
function washCheckBytes({ storage, code }: Hardware['memory']): void {
  const checkBytes = Math.imul(code.checkBits(0), 0x01010101);
  for (const { first, size } of storage.banks.sram) {
    const dataWords = dataBytes(size) / WORD_BYTES;
    storage.fill(first + dataWords, size / WORD_BYTES - dataWords, checkBytes, 0);
  }
}

const dataBytes = (bankSize: number): number => (bankSize * DATA_SHARE) & -(4 * WORD_BYTES);

function setUpDevices({ memory: { cacheControl }, peripherals: { timers, uarts }, board }: Hardware): void {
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

function topOfRam({ sram, sdram }: Board): number {
  if (sram.banks === 0) return Area.ram + (sdram ? sdram.banks * sdram.bankSize : 0);
  const lastBank = Area.ram + (Math.min(sram.banks, LOWER_SRAM_BANKS) - 1) * sram.bankSize;
  return Math.min(Area.upperRam, lastBank + (sram.edac && sram.width === 8 ? dataBytes(sram.bankSize) : sram.bankSize));
}

function describeMemory({ name, prom, sram, sdram }: Board): string {
  const size = (bytes: number): string => (bytes % MIB === 0 ? `${bytes / MIB} MiB` : `${bytes / 1024} KiB`);
  const areas = [
    ['PROM', Area.prom, Math.min(prom.banks, 1) * prom.bankSize],
    ['SRAM', Area.ram, Math.min(sram.banks, LOWER_SRAM_BANKS) * sram.bankSize],
    ['SDRAM', sram.banks === 0 ? Area.ram : Area.upperRam, sdram ? sdram.banks * sdram.bankSize : 0],
  ] as const;
  const fitted = areas.filter(([, , bytes]) => bytes > 0);
  return `board ${name} (${fitted.map(([kind, start, bytes]) => `${size(bytes)} of ${kind} at ${hex(start)}`).join(', ')})`;
}
