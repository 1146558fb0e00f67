import type { Context } from '../context';
import { AhbStatus } from './ahb-status';
import type { RegisterBank } from './device';
import { Gpio } from './gpio';
import { InterruptController } from './interrupt-controller';
import { SystemControl } from './system';
import { Timers } from './timers';
import { Uart } from './uart';

const UART_CLOCK_PIN = 3;

/** What the peripherals need from the rest of the board. */
export interface PeripheralWiring {
  readonly transmit: (uart: number, byte: number) => void;
  readonly powerDown: () => void;
  readonly watchdog: () => void;
  readonly dataBusIsFree: () => boolean;
}

/** The chip's peripherals, wired to the interrupt controller, the clock and each other. */
export class Peripherals {
  readonly interrupts: InterruptController;
  readonly timers: Timers;
  readonly uarts: Uart[];
  readonly gpio: Gpio;
  readonly ahbStatus: AhbStatus;
  readonly devices: RegisterBank[];

  constructor({ chip: { blocks }, clock }: Context, wiring: PeripheralWiring) {
    const interrupts = (this.interrupts = new InterruptController(blocks.interrupts));
    const timerLines = blocks.timers.interrupts.map((n) => interrupts.line(n));
    this.timers = new Timers(blocks.timers, timerLines, wiring.watchdog);
    this.ahbStatus = new AhbStatus(blocks.ahbStatus, interrupts.line(blocks.ahbStatus.interrupt));
    this.uarts = blocks.uarts.map(
      (block, i) =>
        new Uart(block, clock, {
          interrupt: interrupts.line(block.interrupt),
          transmit: (byte) => wiring.transmit(i + 1, byte),
          clearToSend: () => block.ctsPin === undefined || (this.gpio.peek('data') & (1 << block.ctsPin)) === 0,
        }),
    );
    this.gpio = new Gpio(blocks.gpio, {
      lines: blocks.gpio.interrupts.map((n) => interrupts.line(n)),
      dataBusIsFree: wiring.dataBusIsFree,
      onPins: (pins, before) => {
        for (const uart of this.uarts) uart.pinsChanged((before & ~pins & (1 << UART_CLOCK_PIN)) !== 0);
      },
    });
    for (const part of [this.timers, ...this.uarts]) clock.add(part);
    const system = new SystemControl(blocks.system, wiring.powerDown);
    this.devices = [interrupts, this.timers, ...this.uarts, this.gpio, this.ahbStatus, system];
  }
}
