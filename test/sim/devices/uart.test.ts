import { expect, test } from 'vitest';
import { assembly, consoleText, loaded, run } from '../../support/machine';
import { testRegisters } from '../../support/registers';

const UARTS = [
  { number: 1, base: 0x80000070, interrupt: 3 },
  { number: 2, base: 0x80000080, interrupt: 2 },
  { number: 3, base: 0x800000e0, interrupt: 12 },
];
const [{ base: UART1 }] = UARTS;
const Status = { DR: 1, TS: 2, TH: 4, OV: 0x10 };

const awaitStatus = (bit: number) => `8: ld [%l0 + 4], %g1; btst ${bit}, %g1; be 8b; nop`;
const put = (value: string | number) => `${awaitStatus(Status.TH)}; mov ${value}, %g1; st %g1, [%l0]`;
const bytes = (text: string) => new TextEncoder().encode(text);

testRegisters(
  'UART1.data UART1.status UART1.control UART1.scaler UART2.data UART2.status UART2.control UART2.scaler UART3.data UART3.status UART3.control UART3.scaler',
  'each UART sends a byte per frame of 10 bits, or 11 with parity, and interrupts on its own line',
  () => {
    for (const { number, base, interrupt } of UARTS) {
      for (const parity of [0, 1]) {
        const machine = loaded(
          assembly(
            `set ${base}, %l0; poke ${base + 12}, 1171; poke ${base + 8}, ${0xa | (parity << 5)}; 1: ${put(65)}; ba 1b; nop`,
          ),
        );
        const frame = (10 + parity) * 8 * 1172;
        machine.run(5 * frame);
        expect(machine.takeUartOutput()).toEqual([{ uart: number, bytes: bytes('AAAA') }]);
        machine.run(5 * frame + 200);
        expect([consoleText(machine), machine.peekWord(0x80000094)]).toEqual(['A', 1 << interrupt]);
      }
    }
  },
);

test('a load turns the UARTs on at 115200 baud', () => {
  expect(run(`peek ${UART1 + 8}, %o0; peek ${UART1 + 12}, %o1`).o.slice(0, 2)).toEqual([
    3,
    Math.round(1e8 / (8 * 115200)) - 1,
  ]);
});

test('a byte written while the holding register is full replaces the last', () => {
  expect(run(`poke ${UART1}, 'a'; poke ${UART1}, 'b'; poke ${UART1}, 'c'`).output).toBe('ac');
});

test('a transmitter that is off holds its byte', () => {
  const { o, output } = run(`poke ${UART1 + 8}, 0; poke ${UART1}, 'a'; peek ${UART1 + 4}, %o0`);
  expect([o[0], output]).toEqual([Status.TS, '']);
});

test('input reaches a slow reader whole and without overrun', () => {
  const { output, o } = run(
    `set ${UART1}, %l0; mov 6, %l7
    1: set 20000, %g1; 2: deccc %g1; bne 2b; nop; ${awaitStatus(Status.DR)}; ld [%l0], %l1; ${put('%l1')}
    deccc %l7; bne 1b; nop; ld [%l0 + 4], %o0`,
    { prepare: (machine) => machine.sendToUart(1, bytes('abcdef')) },
  );
  expect([output, o[0] & Status.OV]).toEqual(['abcdef', 0]);
});

test('input arrives no faster than the baud rate', () => {
  const { machine } = run(`set ${UART1}, %l0; .rept 3; ${awaitStatus(Status.DR)}; ld [%l0], %l1; .endr`, {
    prepare: (each) => each.sendToUart(1, bytes('abc')),
  });
  expect(Math.floor(machine.cycles / 100)).toBe(Math.floor((3 * 10 * 8 * 109) / 100));
});

test('in loop-back nothing leaves, and a third unread byte overruns', () => {
  const { o, output } = run(`set ${UART1}, %l0; poke ${UART1 + 8}, 0x87; ${put(1)}; ${put(2)}; ${put(3)}
    ${awaitStatus(Status.TH)}; ${awaitStatus(Status.TS)}; ld [%l0 + 4], %o0; ld [%l0], %o1; ld [%l0], %o2
    st %g0, [%l0 + 4]; ld [%l0 + 4], %o3; peek 0x80000094, %o4`);
  expect([output, ...o.slice(0, 5)]).toEqual(['', 0x17, 1, 3, 0x6, 1 << 3]);
});

test('with flow control, a high CTSN holds the byte back', () => {
  const machine = loaded(assembly(`poke ${UART1 + 8}, 0x43; poke ${UART1}, 'a'; 1: ba 1b; nop`));
  machine.apply({ kind: 'gpio', mask: 1 << 12, levels: -1 });
  machine.run(50_000);
  expect(consoleText(machine)).toBe('');
  machine.apply({ kind: 'gpio', mask: 1 << 12, levels: 0 });
  machine.run(100_000);
  expect(consoleText(machine)).toBe('a');
});

test('on the external clock, a frame takes 80 falling edges of PIO[3]', () => {
  const machine = loaded(assembly(`poke ${UART1 + 8}, 0x103; poke ${UART1}, 'a'; 1: ba 1b; nop`));
  machine.run(50_000);
  const sent = Array.from({ length: 80 }, () => {
    for (const levels of [8, 0]) machine.apply({ kind: 'gpio', mask: 8, levels });
    return consoleText(machine);
  });
  expect(sent.indexOf('a')).toBe(79);
});
