/** The debug UART and the link's protocol (manual, section 8.3). */
import { describe, expect, test } from 'vitest';
import { firstDifference } from '../../support/first-difference';
import { run } from '../../support/machine';
import { testRegisters } from '../../support/registers';
import { atEntry, BN, bytesOf, connected, CONTROL, COUNTING, DR, EE, Host, LR, PSR, RUN } from './host';

const [STATUS, UART_CONTROL, SCALER] = [0x800000c4, 0x800000c8, 0x800000cc];
const [PCR, PCR_VALUE] = [0x80000024, 0x7277bbdd];
const [RAM, NOWHERE] = [0x40100000, 0xa0000000];
const READ_PCR = [0x80, ...bytesOf(PCR)];
const IDLE = 'ba .; nop';

describe('the debug UART', () => {
  testRegisters('DSUUART.status DSUUART.control', 'after reset it is empty, unlocked and off', () => {
    const { o } = run(`peek ${STATUS}, %o0; peek ${UART_CONTROL}, %o1`);
    expect(o.slice(0, 2)).toEqual([0x6, 0]);
  });

  testRegisters('DSUUART.scaler DSUUART.control', "one 0x55 locks the rate at the manual's scaler value", () => {
    for (const baud of [38_400, 115_200, 460_800]) {
      const host = new Host(IDLE);
      host.baud = baud;
      expect(host.send(0x55)).toEqual([]);
      const scaler = Math.floor((Math.floor((100e6 * 10) / (baud * 8)) - 5) / 10);
      expect(host.readBlock(UART_CONTROL, 2)).toEqual([3, scaler]);
    }
  });

  test('a command before 0x55 gets no answer', () => {
    expect(new Host(IDLE).send(...READ_PCR)).toEqual([]);
  });

  test('a break of the default length unlocks even a slow rate', () => {
    const host = new Host('poke 0x80000018, 0; ld [%g6], %g0');
    host.baud = 2400;
    host.queue(0x55);
    host.apply({ kind: 'dsu', signal: 'break' });
    host.baud = 115_200;
    host.queue(0x55);
    host.wait(2_000_000);
    expect(host.read(SCALER)).toBe(108);
  });

  testRegisters('DSUUART.status', 'a wrong rate garbles and sets FE; a break and 0x55 change the rate', () => {
    const host = connected(IDLE);
    host.baud /= 2;
    // At half the rate, 0x01 is low, high and then low for good: its stop bit is missed.
    expect(host.send(0x01)).toEqual([]);
    expect(host.send(...READ_PCR)).not.toEqual(bytesOf(PCR_VALUE));
    host.connect();
    expect(host.read(SCALER)).toBe(19);
    expect(host.read(STATUS) & 0x50).toBe(0x40);
  });

  test('a rate that is 2 % out still works', () => {
    const host = connected(IDLE);
    host.baud *= 1.02;
    expect(host.read(PCR)).toBe(PCR_VALUE);
  });

  test('the host garbles a reply that comes at another rate', () => {
    const host = connected(IDLE);
    host.write(RAM, 0x0f0f0f0f);
    host.queue(0x80, ...bytesOf(RAM));
    host.baud /= 2;
    // Each frame that the slower receiver hears spans two of the bytes.
    expect(host.send().length).toBeLessThan(4);
  });

  test('the program can set the rate, and start the search again', () => {
    const host = new Host(`poke ${SCALER}, 9; poke ${UART_CONTROL}, 3; ${IDLE}`);
    host.wait(1000);
    expect(host.read(PCR)).toBe(PCR_VALUE);
    host.write(UART_CONTROL, 0);
    host.baud /= 4;
    host.send(0x55);
    expect(host.read(SCALER)).toBe(39);
  });

  test('a byte takes ten bits to come and eleven to go', () => {
    const host = atEntry(IDLE);
    const bits = (count: number) => {
      host.wait(count * 80);
      return host.machine.hardware.dsu.takeOutput().length;
    };
    host.queue(...READ_PCR);
    expect(host.machine.hardware.dsu.pendingInput).toBe(5);
    // Each receiver has its byte in the middle of the stop bit.
    expect([bits(25), host.machine.hardware.dsu.pendingInput]).toEqual([0, 2]);
    expect([bits(33.5), bits(1), bits(10), bits(1), bits(22)]).toEqual([0, 1, 0, 1, 2]);
  });

  testRegisters('DSUUART.status', 'only two bytes queue behind a read', () => {
    const host = connected(IDLE);
    expect(host.send(0x87, ...bytesOf(RAM), 0x80, 0x80)).toHaveLength(32);
    expect(host.send(0, 0, 0x24)).toEqual(bytesOf(PCR_VALUE));
    expect(host.read(STATUS) & 0x10).toBe(0);
    expect(host.send(0x87, ...bytesOf(RAM), 0x80, 0x11, 0x80)).toHaveLength(32);
    expect(host.send(0, 0, 0x24)).toEqual(bytesOf(PCR_VALUE));
    expect(host.read(STATUS) & 0x10).toBe(0x10);
  });

  test.each([0, -1, NaN, 1e9])('%d baud is refused', (baud) => {
    const { machine } = new Host(IDLE);
    expect(() => machine.apply({ kind: 'dsu', signal: 'bytes', bytes: Uint8Array.of(0x55), baud })).toThrow(/baud/);
  });
});

describe('commands', () => {
  test('80 90 08 00 04 reads PSR', () => {
    expect(atEntry(IDLE).send(0x80, 0x90, 0x08, 0x00, 0x04)).toEqual([0xb3, 0x02, 0x10, 0x80]);
  });

  test('64 words go and come back while the processor runs, and the low address bits are ignored', () => {
    const host = connected(COUNTING);
    const words = Array.from({ length: 64 }, (_, i) => Math.imul(i + 1, 0x9e3779b1) >>> 0);
    expect(host.write(RAM + 3, ...words)).toEqual([]);
    expect(host.machine.peekWord(RAM + 4)! >>> 0).toBe(words[1]);
    expect(host.readBlock(RAM + 1, 64)).toEqual(words);
    expect(host.machine.translatedInstructions).toBeGreaterThan(0);
    host.expectSameState();
  });

  test('a write reaches a program that polls a cached word', () => {
    const host = connected(`set ${RAM}, %g2; 1: ld [%g2], %o0; tst %o0; be 1b; mov 1, %g1`);
    host.write(RAM, 42);
    expect(host.wait(1000)).toMatchObject({ reason: 'exit', exitCode: 42 });
    host.expectSameState();
  });

  test('bytes without bit 7 are dropped between commands', () => {
    expect(connected(IDLE).send(0x55, 0x7f, 0x00, ...READ_PCR)).toEqual(bytesOf(PCR_VALUE));
  });

  test('half a command swallows what follows, until a break, which leaves the DSU alone', () => {
    const host = atEntry(IDLE);
    const control = host.read(CONTROL);
    host.send(0xc3, ...bytesOf(RAM));
    expect(host.send(...READ_PCR)).toEqual([]);
    expect(host.connect().read(CONTROL)).toBe(control);
    expect(host.read(RAM)).toBe(0x80800000);
  });

  test('with LR each word is answered, from the write that sets it to before the one that clears it', () => {
    const host = connected(IDLE);
    expect(host.write(CONTROL, LR)).toEqual([0]);
    expect(host.write(RAM, 1, 2)).toEqual([0, 0]);
    expect(host.send(0x81, ...bytesOf(RAM))).toEqual([0, 0, 0, 1, 0, 0, 0, 0, 2, 0]);
    expect(host.send(0x80, ...bytesOf(NOWHERE)).slice(4)).toEqual([1]);
    host.write(CONTROL, LR | RUN | BN);
    expect([host.write(RAM, 1), host.write(NOWHERE, 1)]).toEqual([[4], [5]]);
    expect(host.write(CONTROL, RUN | BN)).toEqual([]);
  });

  test('without LR a bus error shows in the AHB status and as interrupt 1', () => {
    const host = connected(IDLE);
    expect(host.write(NOWHERE, 1)).toEqual([]);
    expect(host.readBlock(0x8000000c, 2)).toEqual([NOWHERE, 0x100 | (2 << 3) | 2]);
    expect(host.read(0x80000094)).toBe(1 << 1);
  });

  test('with DR one byte tells of debug mode', () => {
    const host = atEntry('set 3000, %g1; 1: deccc %g1; bne 1b; nop; ta 1');
    expect(host.write(CONTROL, RUN | DR)).toEqual([]);
    host.wait(20_000);
    expect(host.listen()).toEqual([4]);
    expect(host.read(PSR) >>> 24).toBe(0xb3);
    host.expectSameState();
  });

  test('a snapshot from any moment of a command has the same future, on either engine', () => {
    const host = connected(COUNTING);
    host.queue(0xc1, ...bytesOf(RAM, 0x11223344, 0x55667788), 0xc0, ...bytesOf(CONTROL, RUN | BN | 1));
    host.queue(0x81, ...bytesOf(RAM));
    const [first, second] = host.machines;
    const end = first.cycles + 32_000;
    const moments = [];
    while (first.cycles < end - 2500) {
      first.run(first.cycles + 2345);
      moments.push({ snapshot: first.save(), heard: [...first.hardware.dsu.takeOutput()] });
    }
    first.run(end);
    const heard = moments.flatMap((moment) => moment.heard);
    expect([...heard, ...first.hardware.dsu.takeOutput()]).toEqual(bytesOf(0x11223344, 0x55667788));
    let before = 0;
    for (const moment of moments) {
      before += moment.heard.length;
      second.restore(moment.snapshot);
      second.run(end);
      expect([...second.hardware.dsu.takeOutput()]).toEqual(bytesOf(0x11223344, 0x55667788).slice(before));
      expect(firstDifference(second.save(), first.save())).toBeFalsy();
    }
  });

  test('a halted board waits for input only while the cable is silent', () => {
    const host = atEntry(IDLE);
    expect(host.machine.waitsForInput).toBe(true);
    host.queue(0x80, ...bytesOf(CONTROL));
    expect(host.machine.waitsForInput).toBe(false);
    expect((host.listen()[2] << 8) & EE).toBe(EE);
    expect(host.machine.waitsForInput).toBe(true);
  });
});
