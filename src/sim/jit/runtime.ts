/** The WebAssembly that is not translated from the guest: the dispatcher, and the helpers that regions call. */
import { DISPATCH_SLOT_BYTES, DISPATCH_SLOTS, Layout, PAGE_BYTES } from '../arena';
import { WORD_BYTES } from '../bits';
import { DOUBLE_BYTES } from '../cpu/data-port';
import { FLOATS, MARKED_MASKS, WINDOW_WORDS } from '../cpu/register-file';
import { Psr, Tbr, WINDOW_MASK } from '../cpu/state';
import { BREAKPOINT_TRAP, EXIT_TRAP } from '../cpu/traps';
import { Register } from '../isa/decode';
import { Tag } from '../memory/cache-lines';
import { BAIL_OUT, BUDGET_SHIFT, budgetOf, COUNTER_BITS, get, HELPERS, IccKind, increment } from './contract';
import { offsetOf, REGION, set } from './contract';
import { additionFlags, subtractionFlags } from './flags';
import { loadHelper, storeHelper } from './runtime-data';
import { block, br, brIf, callIndirect, Frame, give, i32, i64, loop, rarely, Type, when } from './wasm/code';
import type { Code, Local } from './wasm/code';
import { encodeModule } from './wasm/module';
import type { FunctionDefinition } from './wasm/module';

const { icache } = Layout;

/** A dispatch slot holds a key with this bit set, so that an empty one matches nothing, and a place in the table. */
export const OCCUPIED = BAIL_OUT;
export const dispatchSlotOf = (key: number): number => (key >>> 1) & (DISPATCH_SLOTS - 1);

const WINDOW_BYTES = WINDOW_WORDS * WORD_BYTES;

/** Where a window's registers would start in the register file if it had globals. Its outs never wrap around. */
export const windowOffset = (window: Code): Code => i32.mul(window, WINDOW_BYTES);

/** Where its %l0, and the ins after it, lie. */
export const localsOffset = (offset: Code): Code => i32.and(i32.add(offset, WINDOW_BYTES), FLOATS * WORD_BYTES - 1);

/** The marked registers of a window, or the marked f registers for window 8. */
export const markedIn = (window: Code): Code =>
  i32.load(Layout.registers + MARKED_MASKS * WORD_BYTES, i32.mul(window, WORD_BYTES));

/** Goes from region to region until one bails out, the budget is spent, or there is none for the key. */
function dispatcher(): FunctionDefinition {
  const frame = new Frame(1);
  const [key] = frame.parameters;
  const [slot, counters] = [frame.local(), frame.local(Type.i64)];
  const [next, done] = [{}, {}];
  const counter = (shift: number): Code => i32.and(i32.wrap(i64.shrU(counters.get, shift)), (1 << COUNTER_BITS) - 1);
  const body = [
    counters.set(i64.shl(i64.extendU(get('budget')), BUDGET_SHIFT)),
    block(
      done,
      loop(
        next,
        slot.set(i32.mul(i32.and(i32.shrU(key.get, 1), DISPATCH_SLOTS - 1), DISPATCH_SLOT_BYTES)),
        // For a bail-out the sum is even and not zero, and so matches no slot.
        brIf(done, i32.ne(i32.load(Layout.dispatch, slot.get), i32.add(key.get, OCCUPIED))),
        brIf(done, i64.ltS(counters.get, 0)),
        callIndirect(0, i32.load(Layout.dispatch + WORD_BYTES, slot.get), counters.get),
        counters.set(),
        key.set(),
        br(next),
      ),
    ),
    set('budget', budgetOf(counters.get)),
    set('instructions', counter(0)),
    set('loads', counter(COUNTER_BITS)),
    key.get,
  ];
  return { name: 'dispatch', signature: { parameters: [Type.i32], results: [Type.i32] }, frame, body };
}

/** Makes an instruction-cache line the most recent of its set, if it holds the words in a mask. */
function useLine(): FunctionDefinition {
  const frame = new Frame(2);
  const [address, words] = frame.parameters;
  const [line, tags, word, pair] = [frame.local(), frame.local(), frame.local(), frame.local(Type.i64)];
  const rotate = (
    type: typeof i32 | typeof i64,
    spare: Local,
    at: Local,
    first: number,
    stride: number,
    rank: number,
  ): Code => [
    spare.set(type.load(first + rank * stride, at.get)),
    Array.from({ length: rank }, (_, i) => first + (rank - i) * stride).map((to) =>
      type.store(to, at.get, type.load(to - stride, at.get)),
    ),
    type.store(first, at.get, spare.get),
  ];
  const pairs = Array.from({ length: icache.lineBytes / DOUBLE_BYTES }, (_, i) => icache.data + i * DOUBLE_BYTES);
  const tryRank = (rank: number): Code =>
    when(
      i32.eqz(i32.and(i32.xor(i32.load(icache.tags + rank * WORD_BYTES, tags.get), address.get), Tag.address)),
      when(
        i32.ne(i32.and(i32.load(icache.keys + rank * WORD_BYTES, tags.get), words.get), words.get),
        give(i32.const(0)),
      ),
      [icache.tags, icache.keys].map((first) => rotate(i32, word, tags, first, WORD_BYTES, rank)),
      pairs.map((first) => rotate(i64, pair, line, first, PAGE_BYTES, rank)),
      give(i32.const(1)),
    );
  const body = [
    line.set(i32.and(address.get, PAGE_BYTES - icache.lineBytes)),
    tags.set(i32.divU(line.get, icache.lineBytes / (icache.ways * WORD_BYTES))),
    Array.from({ length: icache.ways }, (_, rank) => tryRank(rank)),
    i32.const(0),
  ];
  return { name: 'useLine', signature: HELPERS.useLine, frame, body };
}

function icc(): FunctionDefinition {
  const [kind, a, b] = [get('iccKind'), get('iccA'), get('iccB')];
  const body = [
    when(i32.eq(kind, IccKind.subtraction), give(subtractionFlags(a, b, i32.sub(a, b)))),
    when(i32.eq(kind, IccKind.addition), give(additionFlags(a, b, i32.add(a, b)))),
    a,
  ];
  return { name: 'icc', signature: HELPERS.icc, frame: new Frame(0), body };
}

/** Mirrors `Processor.trap`, and returns the address of the handler. Error mode, `ta 0` and `ta 1` are left to that. */
function trap(): FunctionDefinition {
  const frame = new Frame(3);
  const [type, pc, npc] = frame.parameters;
  const [window, control, locals] = [frame.local(), frame.local(), frame.local()];
  const saved = (register: number): number => Layout.registers + (register - Register.l0) * WORD_BYTES;
  const previous = i32.shrU(i32.and(control.get, Psr.S.mask), Psr.S.bit - Psr.PS.bit);
  const refuse = give(i32.const(0));
  const body = [
    window.set(i32.and(i32.sub(get('cwp'), 1), WINDOW_MASK)),
    rarely(i32.eqz(i32.and(control.tee(get('control')), Psr.ET.mask)), refuse),
    rarely(
      i32.or(
        i32.leU(i32.sub(type.get, EXIT_TRAP), BREAKPOINT_TRAP - EXIT_TRAP),
        i32.and(markedIn(window.get), (1 << Register.l1) | (1 << Register.l2)),
      ),
      refuse,
    ),
    rarely(get('interceptsTraps'), refuse),
    set('control', i32.or(i32.and(control.get, ~(Psr.PS.mask | Psr.ET.mask)), i32.or(previous, Psr.S.mask))),
    set('cwp', window.get),
    locals.set(localsOffset(windowOffset(window.get))),
    i32.store(saved(Register.l1), locals.get, pc.get),
    i32.store(saved(Register.l2), locals.get, npc.get),
    set('handledTrap', type.get),
    set('handledPc', pc.get),
    i64.store(offsetOf('late'), 0, 0),
    increment('extraFetches'),
    set('tbr', i32.or(i32.and(get('tbr'), Tbr.TBA.mask), i32.shl(type.get, Tbr.TT.bit))),
    get('tbr'),
  ];
  return { name: 'trap', signature: HELPERS.trap, frame, body };
}

const modules = new Map<number, WebAssembly.Module>();

/** `marks` is the arena's. Machines with the same amount of memory share one module, and its optimised code. */
export function runtimeModule(marks: number): WebAssembly.Module {
  let module = modules.get(marks);
  if (!module) {
    const loads = [loadHelper('loadWord', marks), loadHelper('loadDouble', marks)];
    const stores = ([1, 2, 4, 8] as const).map((size) => storeHelper(size, marks));
    const functions = [dispatcher(), useLine(), icc(), trap(), ...loads, ...stores];
    module = new WebAssembly.Module(encodeModule({ indirectTypes: [REGION], imports: [], functions }));
    modules.set(marks, module);
  }
  return module;
}
