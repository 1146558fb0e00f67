/** Where a random program keeps things, and the board that it needs. */
import type { Board } from '../../../src/sim/board';
import { fp, g2, g3, g6, g7, i7, l6, l7, o7, sp } from './assembler';

const KIB = 1024;
const RAM = 0x4000_0000;

/** Addresses this far apart share a set, in either cache. */
export const WAY_SIZE = 8 * KIB;
export const TRAP_TABLE = RAM;
export const HANDLERS = RAM + 0x1000;
export const ENTRY = RAM + 0x1400;
/** More routines than the instruction cache has ways, one way apart. */
export const RIVAL_ROUTINES = Array.from({ length: 6 }, (_, index) => RAM + 0x1_1400 + index * WAY_SIZE);
export const PROM_ROUTINE = 0x1000;
export const SDRAM = 0x6000_0000;
export const SDRAM_ROUTINE = SDRAM + 0x1400;
/** What runs last. It differs between simulators. */
export const EXIT = RAM + 0x1_e000;
export const STACK_TOP = RAM + 0x2_0000;
/** Loads and stores go to DATA_SIZE bytes here, and to the same offsets in the next few ways. */
export const DATA = RAM + 0x2_0000;
export const DATA_SIZE = 256;
export const DATA_WAYS = 4;
export const SCRATCH = DATA + DATA_SIZE;
/** The globals, the locals and ins of every window, then the f registers, as the program ends. */
export const FINAL_STATE = RAM + 0x2_8800;
export const FINAL_STATE_SIZE = 8 * 64 + 32 + 128;
/** The number of bytes ever added to the log. */
export const LOG_LENGTH = RAM + 0x2_8c00;
export const INTERRUPT_COUNT = LOG_LENGTH + 4;
/** A ring with an entry for each trap. */
export const LOG = RAM + 0x3_0000;
export const LOG_SIZE = 64 * KIB;
export const LOG_FIELDS = ['psr', 'pc', 'npc', 'tbr', 'y', 'fsr', 'g4', 'g5'];
export const SRAM_BANK_SIZE = 256 * KIB;

export const DATA_POINTER = g6;
export const LOOP_COUNTERS = [l7, l6];
/** Counts a leaf routine's loop, and is a scratch register elsewhere that random instructions leave alone. */
export const SPARE = g7;
/** Results are added up here, so that a wrong one is still seen after it has been overwritten. */
export const CHECKSUM = g2;
/** Counts the turns of a loop that has no other snippet inside. */
export const TURN_COUNTER = g3;
const RESERVED = [CHECKSUM, TURN_COUNTER, DATA_POINTER, SPARE, sp, o7, fp, i7, ...LOOP_COUNTERS];
/** Whole even-odd pairs, so that LDD may use any of them too. */
export const FREE_REGISTERS = Array.from({ length: 32 }, (_, index) => index).filter((r) => !RESERVED.includes(r));

/** Small, so that whole snapshots are quick to compare. */
export const RANDOM_PROGRAM_BOARD: Board = {
  name: 'random programs',
  chip: 'bm3803',
  clockHz: 100_000_000,
  prom: { banks: 1, bankSize: 64 * KIB, width: 32, readWaitStates: 2, writeWaitStates: 2 },
  sram: { banks: 2, bankSize: SRAM_BANK_SIZE, width: 32, readWaitStates: 0, writeWaitStates: 0 },
  sdram: { banks: 1, bankSize: 4096 * KIB, casLatency: 2, prechargeCycles: 2 },
};
