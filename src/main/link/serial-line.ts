/** Only for the main thread: the native module crashes in a worker. */
import { setTimeout as sleep } from 'node:timers/promises';
import { SerialPort } from 'serialport';
import { Refusal } from '../../shared/refusal';
import type { Line, LineEvents } from './line';
import { printLinkAddress, type LinkAddress } from './link-address';
import { listSerialPorts } from './list-ports';

/** Longer than a frame at 300 baud, whatever rate the chip has locked to. */
const BREAK_MS = 50;

export async function openSerialLine(address: LinkAddress & { kind: 'serial' }, events: LineEvents): Promise<Line> {
  const port = new SerialPort({ path: address.path, baudRate: address.baudRate, autoOpen: false });
  const failure = await new Promise<Error | null>((resolve) => port.open(resolve));
  if (failure) throw new Refusal(`cannot open ${printLinkAddress(address)}: ${await explain(failure)}`);
  port.on('data', events.onData);
  port.on('error', (error) => events.onLost(error.message));
  port.on('close', () => events.onLost('the port has gone'));

  const holdLow = (brk: boolean): Promise<boolean> => new Promise((done) => port.set({ brk }, (error) => done(!error)));
  return {
    write: (bytes) => void port.write(bytes),
    async sendBreak() {
      const isLow = await holdLow(true);
      if (isLow) await sleep(BREAK_MS);
      // Even after a failure, which may have come when the line was already low.
      return (await holdLow(false)) && isLow;
    },
    close: () => new Promise((resolve) => (port.isOpen ? port.close(() => resolve()) : resolve())),
  };
}

async function explain({ message }: Error): Promise<string> {
  if (/cannot lock|busy|access denied/i.test(message)) {
    return 'another program has it open; close that terminal or debugger';
  }
  if (/permission denied/i.test(message)) return 'permission denied; join the group that owns it, usually dialout';
  if (/no such file|file not found/i.test(message)) {
    const paths = (await listSerialPorts()).map(({ path }) => path);
    const choice = paths.length > 0 ? `this computer has ${paths.join(', ')}` : 'this computer has no serial port';
    return `there is no such port; ${choice}`;
  }
  if (/inappropriate ioctl|is a directory/i.test(message)) return 'it is not a serial port';
  return message.replace(/^Error:? |, cannot open .*$/g, '');
}
