/** What translated code, its runtime and the TypeScript around them agree on. */
import { Layout } from '../arena';
import { WORD_BYTES } from '../bits';
import { call, i32, i64, Type } from './wasm/code';
import type { Code, Value } from './wasm/code';
import type { Signature } from './wasm/module';

/** Words in which the processor's state lives while WebAssembly runs. 64-bit values come first, low word first. */
const EXCHANGE_WORDS = [
  ...['late', 'floatLate', 'floatALow', 'floatAHigh', 'floatBLow', 'floatBHigh'],
  ...['npc', 'control', 'cwp', 'wim', 'tbr', 'y', 'asr18', 'iccKind', 'iccA', 'iccB', 'fcc'],
  ...[
    'handledTrap',
    'handledPc',
    'exitWindow',
    'interceptsTraps',
    'interruptLevel',
    'dcacheMode',
    'fpuLevel',
    'lastFloatOperation',
  ],
  ...['budget', 'busFreeAt', 'instructions', 'loads', 'loadMisses', 'extraFetches'],
] as const;

export type ExchangeWord = (typeof EXCHANGE_WORDS)[number];
export const Exchange = Object.fromEntries(EXCHANGE_WORDS.map((name, i) => [name, i])) as Record<ExchangeWord, number>;
export const EXCHANGE_LENGTH = EXCHANGE_WORDS.length;

export const offsetOf = (name: ExchangeWord): number => Layout.exchange + Exchange[name] * WORD_BYTES;
export const get = (name: ExchangeWord): Code & object => i32.load(offsetOf(name)) as Code & object;
export const set = (name: ExchangeWord, value: Value): Code => i32.store(offsetOf(name), 0, value);
export const increment = (name: ExchangeWord): Code => set(name, i32.add(get(name), 1));

/** The condition codes are kept as the operands that set them; `explicit` has N, Z, V and C themselves in `iccA`. */
export const IccKind = { subtraction: 0, addition: 1, explicit: 2 } as const;

/**
 * How much of the FPU the host can stand in for. From `nearest` on, rounding is the host's and no trap waits for an
 * ordinary result; at `inexact`, aexc already says so, and nobody needs to know whether a result was rounded.
 */
export const FpuLevel = { disabled: 0, enabled: 1, nearest: 2, inexact: 3 } as const;

/**
 * One 64-bit value carries three counters, so that one addition updates them all. At the top is the budget: cycles left
 * until the next event, less MARGIN. It is checked at least every MARGIN cycles, and a delay that only shows at run
 * time may never take it below zero, so no instruction can start late.
 */
export const COUNTER_BITS = 21;
export const BUDGET_SHIFT = 2 * COUNTER_BITS;
export const LARGEST_BUDGET = 1 << (COUNTER_BITS - 1);
export const MARGIN = 48;

export interface Cost {
  readonly cycles: number;
  readonly instructions: number;
  readonly loads: number;
}

export const packCost = ({ cycles, instructions, loads }: Cost): bigint =>
  (BigInt(-cycles) << BigInt(BUDGET_SHIFT)) + (BigInt(loads) << BigInt(COUNTER_BITS)) + BigInt(instructions);

export const budgetOf = (counters: Code): Code => i32.wrap(i64.shrS(counters, BUDGET_SHIFT));
export const spend = (counters: Code, cycles: Code): Code =>
  i64.sub(counters, i64.shl(i64.extendU(cycles), BUDGET_SHIFT));

/**
 * A region returns where to go on. That is a key: an address, with DELAY_SLOT set if nPC is not the next word but the
 * one in the exchange. Or it is the number of a bail-out, shifted past BAIL_OUT.
 */
export const BAIL_OUT = 1;
export const DELAY_SLOT = 2;
export const KEY_FLAG_BITS = 2;

export const REGION: Signature = { parameters: [Type.i64], results: [Type.i32, Type.i64] };

const STORE: Signature = { parameters: [Type.i32, Type.i32, Type.i64], results: [Type.i64] };

/** What regions call for their slow paths. One that cannot help changes nothing, and returns negative counters or 0. */
export const HELPERS = {
  loadWord: { parameters: [Type.i32, Type.i64], results: [Type.i32, Type.i64] },
  loadDouble: { parameters: [Type.i32, Type.i64], results: [Type.i64, Type.i64] },
  store1: STORE,
  store2: STORE,
  store4: STORE,
  store8: { parameters: [Type.i32, Type.i64, Type.i64], results: [Type.i64] },
  useLine: { parameters: [Type.i32, Type.i32], results: [Type.i32] },
  icc: { parameters: [], results: [Type.i32] },
  trap: { parameters: [Type.i32, Type.i32, Type.i32], results: [Type.i32] },
} satisfies Record<string, Signature>;

export type Helper = keyof typeof HELPERS;
export const HELPER_NAMES = Object.keys(HELPERS) as Helper[];
export const callHelper = (name: Helper, ...parameters: Code[]): Code =>
  call(HELPER_NAMES.indexOf(name), ...parameters);
