import type { UartOutput } from './types';

/** Collects what the UARTs send, in order, until the host takes it. */
export class UartOutputs {
  private runs: { uart: number; bytes: number[] }[] = [];

  add(uart: number, byte: number): void {
    const last = this.runs.at(-1);
    if (last?.uart === uart) last.bytes.push(byte);
    else this.runs.push({ uart, bytes: [byte] });
  }

  take(): UartOutput[] {
    const { runs } = this;
    this.runs = [];
    return runs.map(({ uart, bytes }) => ({ uart, bytes: Uint8Array.from(bytes) }));
  }
}
