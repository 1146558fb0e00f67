/** Into debug mode and out of it (manual, sections 8.2 and 8.4). */
import { describe, expect, test } from 'vitest';
import { run, TEST_BOARD } from '../../support/machine';
import { testRegisters } from '../../support/registers';
import { atEntry, BE, BN, BS, BW, BX, BZ, connected, CONTROL, COUNTING, DM, DTR, EB, EE, FT, global } from './host';
import { HALTED_AT_RESET, Host, NPC, PC, PE, PSR, RE, RUN, SS, TBR, TRAPS_ON } from './host';

const [BREAK, TA_1, FATAL] = [0x0b0, 0x810, 0x1000];
const [TIMER_1, WATCHDOG] = [0x80000040, 0x8000004c];

function resume(host: Host, control = RUN) {
  host.write(CONTROL, control);
  host.wait(500);
}

function step(host: Host) {
  resume(host, RUN | SS);
  return host.read(PC);
}

describe('halting', () => {
  testRegisters('DSU.control IU.DTR', 'BN halts, time goes on, and clearing BN resumes', () => {
    const host = connected(COUNTING);
    expect(host.read(CONTROL)).toBe(EE);
    host.write(CONTROL, RUN | BN);
    expect([host.read(CONTROL), host.read(DTR)]).toEqual([EE | DM | RUN | BN, BREAK]);
    expect(host.machine.hardware.dsu.isHalted).toBe(true);
    const [count, cycles] = [host.read(global(1)), host.machine.cycles];
    expect(host.wait(1_000_000)).toEqual({ reason: 'limit', at: cycles + 1_000_000 });
    expect(host.read(global(1))).toBe(count);
    resume(host);
    expect(host.read(CONTROL)).toBe(EE | RUN);
    expect(host.machine.registers().integer[1]).toBeGreaterThan(count);
    expect(host.warnings()).toEqual([]);
    host.expectSameState();
  });

  test('BN and SS do nothing without BW', () => {
    const host = connected(COUNTING);
    host.write(CONTROL, BN | SS);
    expect(host.read(CONTROL)).toBe(EE | BN | SS);
  });

  test('nothing halts while DSUEN is low', () => {
    const board = { ...TEST_BOARD, dsu: { enable: false, breakAtReset: true } };
    const { stop, o } = run(`poke ${CONTROL}, ${RUN | BN | BX}; peek ${CONTROL}, %o0; ta 1`, { board });
    expect([stop.reason, o[0]]).toEqual(['error-mode', EB | RUN | BN | BX]);
  });

  test('a rising edge of DSUBRE halts, and a level does not', () => {
    const host = connected(COUNTING);
    resume(host);
    host.apply({ kind: 'dsu', signal: 'dsubre', high: true });
    expect(host.read(CONTROL)).toBe(EE | EB | DM | RUN | BN);
    resume(host);
    host.apply({ kind: 'dsu', signal: 'dsubre', high: true });
    expect(host.read(CONTROL)).toBe(EE | EB | RUN);
    host.expectSameState();
  });

  test('DSUBRE at reset halts before any instruction, with BE, BW, BN, BX and BZ', () => {
    const host = connected(COUNTING, HALTED_AT_RESET);
    expect(host.read(CONTROL)).toBe(EE | EB | DM | BE | BW | BN | BX | BZ);
    expect(host.machine.statistics().instructions).toBe(0);
  });

  test('a program that halts itself with nobody attached is reported', () => {
    const { stop, events, machine, at } = run(`poke ${CONTROL}, ${BW | BN}; here: nop`, { limit: 10_000 });
    expect([stop.reason, machine.cycles, machine.waitsForInput]).toEqual(['limit', 10_000, true]);
    expect(events).toMatchObject([
      { warning: 'halted', pc: at('here'), message: expect.stringMatching(/no debugger/) },
    ]);
  });

  test('BN ends power-down', () => {
    const host = connected('poke 0x80000018, 0; ld [%g6 + 12], %g1; here: ba .; nop');
    host.write(CONTROL, RUN | BN);
    expect([host.read(PC), host.read(global(1))]).toEqual([host.at('here'), 0x7277bbdd]);
    host.expectSameState();
  });

  test('with BE, BW and BS a program runs translated, in the same cycles', () => {
    const [plain, watched] = [0, RUN].map(
      (control) =>
        run(`poke ${CONTROL}, ${control}; set 50000, %g1; 1: deccc %g1; bne 1b; nop; poke ${CONTROL}, 0`).machine,
    );
    expect(watched.translatedInstructions).toBeGreaterThan(140_000);
    expect(watched.cycles).toBe(plain.cycles);
  });

  test.each([
    [FT, 'stand still', 0],
    [0, 'go on', 1000],
  ])('with FT = %d the timers and the watchdog %s in debug mode', (freeze, _, ticks) => {
    const host = connected(`poke 0x80000048, 0x11; ${COUNTING}`);
    host.write(CONTROL, BW | BN | freeze);
    const counts = () => host.both((machine) => [TIMER_1, WATCHDOG].map((address) => machine.peekWord(address)!));
    const ticksInOneMs = () => {
      const before = counts();
      host.wait(100_000);
      return counts().map((count, i) => before[i] - count);
    };
    host.wait(100);
    expect(ticksInOneMs()).toEqual([ticks, ticks]);
    resume(host);
    expect(ticksInOneMs()).toEqual([1000, 1000]);
    host.expectSameState();
  });

  test('the watchdog resets a processor that is halted without FT', () => {
    const program = `poke ${WATCHDOG}, 5; poke 0x80000048, 0x10; poke ${CONTROL}, ${BW | BN}`;
    const { events, machine } = run(program, { board: { ...TEST_BOARD, watchdogResets: true }, limit: 2000 });
    expect(events.map(({ kind }) => kind)).toContain('watchdog-reset');
    expect(machine.hardware.dsu.isHalted).toBe(false);
  });
});

describe('traps', () => {
  testRegisters('IU.PC IU.NPC IU.DTR', 'ta 1 halts before it runs, and the restored word runs after a flush', () => {
    const host = atEntry(`${TRAPS_ON} ba there; here: ta 1; nop; there: ta 1`);
    resume(host);
    expect([...host.readBlock(PC, 2), host.read(DTR)]).toEqual([host.at('here'), host.at('there'), TA_1]);
    expect(host.read(CONTROL) & (BN | DM)).toBe(BN | DM);
    host.write(host.at('here'), 0x82102007); // mov 7, %g1
    resume(host);
    expect(host.read(PC)).toBe(host.at('here'));
    host.write(0x80000014, host.read(0x80000014) | 0x600000);
    resume(host);
    expect([host.read(PC), host.read(global(1)), host.read(global(4))]).toEqual([host.at('there'), 7, 0]);
    host.expectSameState();
  });

  const INTERRUPT = 'poke 0x80000090, 0x20; poke 0x80000098, 0x20; here: nop';
  test.each([
    ['illegal instruction', 'here: unimp 0', 0x02, true],
    ['misaligned load', 'here: ld [%g0 + 1], %g0', 0x07, true],
    ['division by zero', 'here: udiv %g0, %g0, %g0', 0x2a, true],
    ['privileged instruction', 'wr %g0, 0x1020, %psr; here: rd %psr, %g0', 0x03, false],
    ['FPU disabled', 'wr %g0, 0xa0, %psr; here: fmovs %f0, %f1', 0x04, false],
    ['window overflow', 'wr %g0, 0x80, %wim; here: save', 0x05, false],
    ['window underflow', 'wr %g0, 0x42, %wim; here: restore', 0x06, false],
    ['interrupt', INTERRUPT, 0x15, false],
    ['software trap', 'here: ta 5', 0x85, false],
  ])('%s: BX halts, and BZ only on a fault', (_, text, type, isFault) => {
    for (const control of [BX, BZ]) {
      const host = atEntry(`${TRAPS_ON} ${text}; ba .; nop`);
      resume(host, control);
      if (control === BX || isFault) {
        expect([host.read(PC), host.read(DTR), host.read(TBR) & 0xff0]).toEqual([host.at('here'), type << 4, 0]);
      } else {
        expect([host.read(CONTROL) & DM, host.machine.registers().tbr & 0xff0]).toEqual([0, type << 4]);
      }
      host.expectSameState();
    }
  });

  test('an interrupt that halted the processor is still there to be taken', () => {
    const host = atEntry(`${TRAPS_ON} ${INTERRUPT}; ta 1`);
    resume(host, BX);
    resume(host);
    expect([host.read(DTR), host.read(global(4))]).toEqual([TA_1, 1]);
  });

  testRegisters('IU.ASR24 IU.ASR25', 'a hardware breakpoint fires again until it is disabled', () => {
    const host = atEntry(`${TRAPS_ON} nop; here: inc %g1; ta 1`);
    host.write(0x90080060, host.at('here') + 1, 0xfffffffc);
    for (let i = 0; i < 2; i++) {
      resume(host);
      expect([host.read(PC), host.read(DTR)]).toEqual([host.at('here'), BREAK]);
    }
    host.write(0x90080060, 0);
    resume(host);
    expect([host.read(DTR), host.read(global(1))]).toEqual([TA_1, 1]);
  });

  testRegisters('IU.ASR30 IU.ASR31', 'a store watchpoint halts before the access', () => {
    const host = atEntry(`${TRAPS_ON} set data, %g2; ld [%g2], %g0; here: stb %g2, [%g2 + 3]; ta 1`);
    host.write(host.at('data'), 0x55555555);
    host.write(0x90080078, host.at('data'), 0xfffffffd);
    resume(host);
    expect([host.read(PC), host.read(DTR), host.read(host.at('data'))]).toEqual([host.at('here'), BREAK, 0x55555555]);
  });
});

describe('error mode', () => {
  test('with BE a trap with traps off halts with PC intact and PE clear', () => {
    const host = atEntry('nop; here: unimp 0');
    resume(host);
    expect([host.read(PC), host.read(DTR), host.read(CONTROL) & PE]).toEqual([host.at('here'), FATAL | 0x020, 0]);
  });

  test('ta 1 with traps off is no error while BS is set', () => {
    const host = atEntry('ta 1');
    resume(host, BS);
    expect(host.read(DTR)).toBe(TA_1);
  });

  test('a halt in error mode leaves the trap register as the halt before it did, as on LEON2', () => {
    const host = atEntry('ta 1; here: unimp 0');
    resume(host, BS);
    host.write(PC, host.at('here'));
    host.write(CONTROL, 0);
    host.write(CONTROL, RUN | BN);
    expect([host.read(CONTROL) & (PE | DM), host.read(DTR)]).toEqual([PE | DM, TA_1]);
  });

  test('without BE the PC is lost; only RE lets the processor start again', () => {
    const host = new Host('nop; here: unimp 0; again: mov 1, %g1; mov 9, %o0');
    const crash = { reason: 'error-mode', trap: { type: 2, pc: host.at('here') } };
    expect(host.wait(1000)).toMatchObject(crash);
    expect(host.connect().read(CONTROL)).toBe(EE | PE);
    host.write(CONTROL, RUN | BN);
    expect(host.read(CONTROL)).toBe(EE | PE | DM | RUN | BN);
    expect(host.read(PC)).not.toBe(host.at('here'));
    host.write(CONTROL, RUN);
    expect(host.wait(1000)).toMatchObject(crash);

    host.write(CONTROL, RUN | BN);
    host.write(CONTROL, RUN | BN | RE);
    expect(host.read(CONTROL)).toBe(EE | DM | RUN | BN);
    host.write(PSR, 0x1080);
    host.write(PC, host.at('again'));
    host.write(NPC, host.at('again') + 4);
    host.write(CONTROL, 0);
    expect(host.wait(1000)).toMatchObject({ reason: 'exit', exitCode: 9 });
    host.expectSameState();
  });
});

describe('stepping', () => {
  test('a step runs one instruction, a delay slot being one, and SS stays set', () => {
    const host = atEntry('inc %g1; first: ba there; slot: inc %g1; nop; there: nop');
    expect([step(host), step(host), step(host)]).toEqual(['first', 'slot', 'there'].map((name) => host.at(name)));
    expect([host.read(global(1)), host.read(CONTROL)]).toEqual([2, EE | DM | RUN | BN | SS]);
    host.expectSameState();
  });

  test('a step over ba,a also runs its target', () => {
    const host = atEntry('ba,a 1f; inc %g2; 1: inc %g1; late: nop');
    expect([step(host), ...host.readBlock(global(1), 2)]).toEqual([host.at('late'), 1, 0]);
  });

  test('a step with traps off sets bit 12 of the trap register', () => {
    const host = atEntry('nop; wr %g0, 0x10a0, %psr; nop');
    step(host);
    expect([host.read(DTR), host.read(CONTROL) & PE]).toEqual([FATAL | BREAK, 0]);
    step(host);
    expect(host.read(DTR)).toBe(BREAK);
  });

  test('a pending interrupt is taken during a step', () => {
    const host = atEntry(`${TRAPS_ON} ${COUNTING}`);
    resume(host);
    host.write(CONTROL, RUN | BN);
    host.write(0x80000090, 0x20);
    host.write(0x80000098, 0x20);
    expect(step(host) & ~0xf).toBe(host.at('table') + 0x150);
    host.expectSameState();
  });
});
