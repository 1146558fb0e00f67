/** The processor's registers and caches in the DSU's address space (manual, table 8-3 and appendix B). */
import { describe, expect, test } from 'vitest';
import { run } from '../../support/machine';
import { testRegisters } from '../../support/registers';
import {
  atEntry,
  BN,
  connected,
  CONTROL,
  COUNTING,
  DTR,
  FSR,
  global,
  NPC,
  PC,
  PSR,
  RUN,
  SS,
  TBR,
  WIM,
  Y,
} from './host';

const [ITAGS, IDATA, DTAGS, DDATA] = [0x90100000, 0x90140000, 0x90180000, 0x901c0000];
const WAY = 0x2000;

describe('registers', () => {
  test('the register file is laid out as in appendix B', () => {
    const host = atEntry(`
      wr %g0, %wim; mov 1, %o0; mov 2, %l0; mov 3, %i7; mov 4, %g7; save; mov 5, %l0; mov 6, %o7
      set data, %g1; st %l0, [%g1]; st %o7, [%g1 + 4]; ld [%g1], %f0; ld [%g1 + 4], %f31; ta 1`);
    host.write(CONTROL, RUN);
    const offsets = [0x020, 0x040, 0x07c, 0x29c, 0x000, 0x1fc, 0x200, 0x27c];
    expect(offsets.map((offset) => host.read(0x90020000 + offset))).toEqual([1, 2, 3, 4, 5, 6, 5, 6]);
  });

  test('the program sees what was written there, but %g0 stays 0', () => {
    const host = atEntry('set data, %g1; std %f2, [%g1]; add %l1, %g0, %g2; ta 1');
    host.write(0x90020208, 0x11, 0x22);
    host.write(0x90020044, 0x33);
    host.write(global(0), 0x44);
    host.write(CONTROL, RUN);
    expect([...host.readBlock(host.at('data'), 2), host.read(global(2))]).toEqual([0x11, 0x22, 0x33]);
    host.expectSameState();
  });

  testRegisters('IU.Y IU.PSR IU.WIM IU.TBR IU.FSR IU.ASR18', 'special registers reach the program', () => {
    const host = atEntry(`
      rd %y, %g1; rd %psr, %g2; rd %wim, %g3; rd %tbr, %g4; rd %asr18, %g5; set data, %g6; st %fsr, [%g6]
      ld [%g6], %g6; wr %g0, 77, %y; ta 1`);
    host.write(Y, 0x12345678, 0x00f01fc3, 0xffffff81, 0x40001ff0);
    host.write(FSR, 0xffffffff);
    host.write(0x90080048, 0xcafe);
    // TBR.tt and FSR.ftt cannot be written.
    const expected = [0x12345678, 0xb3f01fc3, 0x81, 0x40001000, 0xcafe, 0xcf800fff];
    expect([Y, PSR, WIM, TBR, 0x90080048, FSR].map((address) => host.read(address))).toEqual(expected);
    host.write(CONTROL, RUN);
    expect([...host.readBlock(global(1), 6), host.read(Y)]).toEqual([...expected, 77]);
    host.expectSameState();
  });

  testRegisters('IU.PC IU.NPC IU.DTR', 'PC and nPC are whole words, and the trap register is read-only', () => {
    const host = atEntry('ta 1; first: inc %g1; inc %g2; second: ta 1');
    host.write(PC, host.at('first') + 3);
    host.write(NPC, host.at('second') + 1);
    host.write(DTR, 0xffffffff);
    expect(host.read(DTR)).toBe(0xb0);
    host.write(CONTROL, RUN);
    expect([...host.readBlock(global(1), 2), host.read(PC)]).toEqual([1, 0, host.at('second')]);
  });

  testRegisters(
    'IU.ASR24 IU.ASR25 IU.ASR26 IU.ASR27 IU.ASR28 IU.ASR29 IU.ASR30 IU.ASR31',
    'the watchpoint registers are %asr24 to %asr31',
    () => {
      const values = Array.from({ length: 8 }, (_, i) => 0x10000000 * (i + 1) + 4 * i);
      const host = atEntry(`${values.map((_, i) => `rd %asr${24 + i}, %l${i};`).join('')} ta 1`);
      host.write(0x90080060, ...values);
      host.write(CONTROL, RUN);
      expect([host.readBlock(0x90020040, 8), host.readBlock(0x90080060, 8)]).toEqual([values, values]);
    },
  );

  test('%asr16 and %asr17 are not in the map', () => {
    const host = atEntry('nop');
    expect(host.readBlock(0x90080040, 2)).toEqual([0, 0]);
    expect(host.warnings()).toEqual([expect.stringMatching(/no DSU register is assigned to 0x90080040/)]);
  });

  test('outside debug mode they are closed, and the program is warned', () => {
    const { o, events } = run(`mov 5, %o0; poke 0x90020020, 9; peek ${PSR}, %o1`);
    expect(o.slice(0, 2)).toEqual([5, 0]);
    expect(events).toMatchObject([{ warning: 'dsu-access' }, { warning: 'dsu-access' }]);
  });
});

describe('caches', () => {
  test('the data cache shows its two ways, with a tag for each word of a line', () => {
    const host = atEntry(`set data + 0x24, %g1; set ${WAY}, %g2; ld [%g1], %g0; ld [%g1 + %g2], %g0; ta 1`);
    const data = host.at('data');
    host.write(data + 0x24, 0xaaaa);
    host.write(data + WAY + 0x24, 0xbbbb);
    host.write(CONTROL, RUN);
    expect([host.read(DDATA + 0x24), host.read(DDATA + WAY + 0x24)]).toEqual([0xaaaa, 0xbbbb]);
    expect(host.readBlock(DTAGS + 0x20, 4)).toEqual(Array(4).fill(data | 0b10));
    expect(host.read(DTAGS + WAY + 0x2c)).toBe((data + WAY) | 0b10);
  });

  test('a line put into either cache is what the program gets', () => {
    const host = atEntry('set data, %g1; ld [%g1], %g2; ba there; nop; .align 32; there: mov 1, %g3; ta 1');
    const there = host.at('there');
    host.write(DTAGS + WAY, host.at('data') | 1);
    host.write(DDATA + WAY, 0x1234);
    host.write(ITAGS + 3 * WAY + (there % WAY) + 28, (there - (there % WAY)) | 1);
    host.write(IDATA + 3 * WAY + (there % WAY), 0x86102002); // mov 2, %g3
    host.write(CONTROL, RUN);
    expect(host.readBlock(global(2), 2)).toEqual([0x1234, 2]);
    host.expectSameState();
  });

  test('the instruction cache holds the loop that was halted', () => {
    const host = connected(COUNTING);
    host.write(CONTROL, RUN | BN);
    expect([host.read(ITAGS), host.read(IDATA)]).toEqual([host.at('loop') | 0b111, 0x82006001]);
  });

  test('after a flush in debug mode it is empty, but CCR.IP stays set until the next fetch, as on LEON2', () => {
    const [CCR, FLUSH_BOTH, IP, DP] = [0x80000014, 3 << 21, 1 << 15, 1 << 14];
    const host = connected(COUNTING);
    host.write(CONTROL, RUN | BN);
    host.write(CCR, host.read(CCR) | FLUSH_BOTH);
    host.wait(10_000);
    expect([host.read(CCR) & (IP | DP), host.read(ITAGS) & 0xff]).toEqual([IP, 0]);
    host.write(CONTROL, RUN | SS);
    expect(host.read(CCR) & (IP | DP)).toBe(0);
    host.expectSameState();
  });

  test('reading it while the processor runs hangs the bus, and only reset frees it', () => {
    const host = connected(COUNTING);
    expect(host.readBlock(IDATA, 1)).toEqual([]);
    expect(host.warnings()).toEqual([expect.stringMatching(/hung the bus/)]);
    const { instructions } = host.machine.statistics();
    expect(host.connect().readBlock(CONTROL, 1)).toEqual([]);
    expect(host.machine.statistics().instructions).toBe(instructions);
    host.expectSameState();
    host.both((machine) => machine.hardware.reset());
    expect(host.connect().readBlock(CONTROL, 1)).toHaveLength(1);
  });
});
