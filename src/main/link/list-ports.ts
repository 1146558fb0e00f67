import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

export interface SerialPortInfo {
  /** What goes after `serial:`. */
  readonly path: string;
  readonly description?: string;
}

export async function listSerialPorts(): Promise<SerialPortInfo[]> {
  const { SerialPort } = await import('serialport');
  try {
    const ports = await SerialPort.list();
    return ports.map(({ path, manufacturer, serialNumber }) => ({
      path,
      description: [manufacturer, serialNumber].filter(Boolean).join(' ') || undefined,
    }));
  } catch {
    // On Linux the library asks udev, which containers and small systems lack.
    return listKernelPorts();
  }
}

/** The terminals that Linux has a device behind, which leaves out virtual consoles. */
export function listKernelPorts(terminals = '/sys/class/tty', devices = '/dev'): SerialPortInfo[] {
  const names = existsSync(terminals) ? readdirSync(terminals) : [];
  return names
    .filter((name) => existsSync(join(terminals, name, 'device')) && existsSync(join(devices, name)))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => ({ path: join(devices, name) }));
}
