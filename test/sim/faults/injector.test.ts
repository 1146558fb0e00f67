import { describe, expect, it } from 'vitest';
import { Trap } from '../../../src/sim/cpu/traps';
import { flipFlopsOf } from '../../../src/sim/faults/flip-flops';
import { EDAC_BOARD, fatesOf, inject } from '../../support/faults';
import { firstDifference } from '../../support/first-difference';
import { assembly, cProgram, ENGINES, loaded, run, TEST_BOARD } from '../../support/machine';

function runWith(source, faults, board = TEST_BOARD) {
  const program = typeof source === 'string' ? assembly(source) : source;
  const result = run(program, { board, prepare: (machine) => inject(machine, program, faults) });
  return { ...result, fates: fatesOf(result.machine, result.events) };
}

const LOAD = 'poke data, 0x100\nready: nop\nuse: ld [%g6], %o0';
const RELOAD = 'poke data, 0x100\nld [%g6], %o1\nready: nop\nuse: ld [%g6], %o0';
const ADD = 'mov 0x100, %l1\nready: nop\nuse: add %l1, 0, %o0';
const FLOAT = 'poke data, 0x100\nld [%g6], %f5\nready: nop\nuse: st %f5, [%g6 + 4]\nld [%g6 + 4], %o0';
const LOOP = 'mov 2, %l0\nready: nop\nuse: mov 0x100, %o0\ndeccc %l0\nbne ready\nnop';

it.each([
  ['mem=data bits=3 at=ready', TEST_BOARD, LOAD, 'consumed', 0x108],
  ['mem=data bits=3 at=ready', EDAC_BOARD, LOAD, 'corrected', 0x100],
  ['mem=data bits=38 at=ready', EDAC_BOARD, LOAD, 'corrected', 0x100],
  ['reg=l1 bits=0 at=ready', TEST_BOARD, ADD, 'corrected', 0x100],
  ['reg=w0.l1 bits=32 at=ready', TEST_BOARD, ADD, 'corrected', 0x100],
  ['freg=5 bits=31 at=ready', TEST_BOARD, FLOAT, 'corrected', 0x100],
  ['dcache=data bits=0 at=ready', TEST_BOARD, RELOAD, 'corrected', 0x100],
  ['dcache=data bits=35 at=ready', TEST_BOARD, RELOAD, 'corrected', 0x100],
  ['dcache=data bits=0,1 at=ready', TEST_BOARD, RELOAD, 'consumed', 0x103],
  ['dcache=0:0:0 bits=0,1 at=ready', TEST_BOARD, RELOAD, 'consumed', 0x103],
  ['dtag=data bits=20 at=ready', TEST_BOARD, RELOAD, 'corrected', 0x100],
  ['icache=use bits=0 at=ready#2', TEST_BOARD, LOOP, 'corrected', 0x100],
  ['icache=use bits=0,1 at=ready#2', TEST_BOARD, LOOP, 'consumed', 0x103],
  ['itag=use bits=13 at=use#2', TEST_BOARD, LOOP, 'corrected', 0x100],
])('%s, case %#', (fault, board, source, fate, value) => {
  const { fates, o, at } = runWith(source, [fault], board);
  expect(fates).toMatchObject([{ fate, pc: at('use') }]);
  expect(o[0]).toBe(value);
});

it.each([
  ['mem=data bits=3,17 at=ready', LOAD, Trap.data_access_exception],
  ['reg=l1 bits=3,33 at=ready', ADD, Trap.register_hardware_error],
])('%s traps', (fault, source, type) => {
  const { fates, stop, at } = runWith(source, [fault], EDAC_BOARD);
  expect(fates).toMatchObject([{ fate: 'trapped', pc: at('use'), struck: { pc: at('ready') } }]);
  expect(stop).toMatchObject({ reason: 'error-mode', trap: { type, pc: at('use') } });
});

it('follows many faults at once, and says which did not strike', () => {
  const { fates } = runWith(LOAD, [
    'mem=data bits=1 at=0c',
    'mem=data+4 bits=1 at=0c',
    'reg=w3.l1 bits=1 at=use',
    'dcache=data bits=1 at=ready',
    'mem=data bits=1 at=ready#2',
    'mem=data bits=1 at=1s',
  ]);
  expect(fates).toMatchObject([
    { fate: 'overwritten' },
    { fate: 'latent', struck: { cycle: 0 } },
    { fate: 'latent' },
    { fate: 'missed', note: expect.stringContaining('was not in the data cache') },
    { fate: 'pending', note: 'its trigger came 1 of 2 times' },
    { fate: 'pending', note: 'cycle 100000000 was not reached' },
  ]);
});

it.each(['mem=data', 'reg=g6', 'dcache=0:0:0'])('settles two faults that undo each other in %s', (site) => {
  const { fates, o, events } = runWith(RELOAD, [`${site} bits=3 at=ready`, `${site} bits=3 at=use`]);
  expect(fates).toMatchObject([{ fate: 'overwritten' }, { fate: 'overwritten' }]);
  expect([o[0], ...events.map(({ kind }) => kind)]).toEqual([0x100, 'upset', 'upset', 'fate', 'fate']);
});

it('misses the check bits of 8-bit memory while EDAC is off', () => {
  const board = { ...TEST_BOARD, sram: { ...TEST_BOARD.sram, width: 8 } };
  expect(runWith(LOAD, ['mem=data bits=32 at=ready'], board).fates).toMatchObject([
    { fate: 'missed', note: expect.stringContaining('had no check bits') },
  ]);
});

describe('flip-flops', () => {
  it('of the processor and of a device change at once', () => {
    const source = 'ready: rd %y, %o0\naddx %g0, 0, %o1\npeek 0x80000078, %o2';
    const { o } = runWith(source, [
      'ctrl=y bits=4 at=0c',
      'ctrl=psr bits=20 at=0c',
      'ctrl=UART1.control bits=0,4 at=0c',
    ]);
    expect(o.slice(0, 3)).toEqual([0x10, 1, 0x12]);
  });

  it('can all be struck', () => {
    const program = assembly('nop');
    for (const [name, { mask }] of flipFlopsOf(loaded(program).hardware.context.chip)) {
      const machine = loaded(program);
      inject(machine, program, [`ctrl=${name} bits=${31 - Math.clz32(mask)} at=0c`]);
      machine.run(0);
      expect(fatesOf(machine, machine.takeEvents()), name).toMatchObject([{ fate: 'consumed' }]);
    }
  });
});

describe('a symbol as the trigger', () => {
  it('counts each call once, though window traps start some again', () => {
    const program = cProgram(`
      volatile u32 depth, victim, seen_at;
      __attribute__((noinline)) void dive(void) {
        depth++;
        if (victim && !seen_at) seen_at = depth;
        if (depth < 30) dive();
        depth--;
      }
      int main(void) { dive(); return seen_at; }`);
    expect(runWith(program, ['mem=victim bits=0 at=dive#20', 'dcache=victim bits=0,1 at=dive#20']).stop).toEqual({
      reason: 'exit',
      exitCode: 20,
    });
  });

  it('is seen in code that was translated before, and leaves no landmark', () => {
    const program = assembly('loop: inc %o0\nba loop\nnop');
    const machine = loaded(program, TEST_BOARD, 'jit');
    machine.run(10_000);
    expect(machine.translatedInstructions).toBeGreaterThan(0);
    inject(machine, program, ['reg=o0 bits=0 at=loop#100']);
    machine.run(20_000);
    expect(fatesOf(machine, machine.takeEvents())).toMatchObject([{ fate: 'corrected' }]);
    expect(machine.hardware.cpu.landmarks.size).toBe(0);
  });
});

it('takes no fault of a batch that has one in the past', () => {
  const program = assembly('loop: ba loop\nnop');
  const machine = loaded(program);
  machine.run(1000);
  expect(() => inject(machine, program, ['reg=l0 bits=0 at=1s', 'reg=l0 bits=0 at=5c'])).toThrow('cycle 5 has passed');
  expect(machine.faults.unsettled()).toEqual([]);
});

it.each(ENGINES)('restores pending faults and the stream to the same future on the %s', (engine) => {
  const program = assembly('set data, %l0\nloop: ld [%l0], %o0\ninc %o1\nba loop\nst %o1, [%l0 + 4]');
  const original = loaded(program, EDAC_BOARD);
  inject(original, program, ['mem=data+64 bits=1 at=5c', 'reg=o1 bits=2 at=loop#5000', 'dcache=data bits=3 at=30000c']);
  original.faults.stream({ upsetsPerBitSecond: 0.2, areas: [{ kind: 'dcache' }], seed: 7 });
  original.run(10_000);
  original.takeEvents();
  const copy = loaded(program, EDAC_BOARD, engine);
  copy.restore(original.save());

  const [expected, actual] = [original, copy].map((machine) => {
    machine.run(100_000);
    return { events: machine.takeEvents(), state: machine.save() };
  });
  expect(firstDifference(expected, actual)).toBeUndefined();
  const fates = fatesOf(copy, actual.events);
  expect(fates.slice(0, 3)).toMatchObject([{ fate: 'latent' }, { fate: 'corrected' }, { fate: 'corrected' }]);
  expect(fates.length).toBeGreaterThan(10);
});
