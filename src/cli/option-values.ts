/** Parsers of option values, for commander. */
import { InvalidArgumentError } from 'commander';
import { NO_UNITS, parseQuantity, SECONDS } from '../shared/quantity';

const LAST_ADDRESS = 0xffff_ffff;

export function parseSeconds(text: string): number {
  const seconds = parseQuantity(text, SECONDS);
  if (seconds === undefined) throw new InvalidArgumentError(`Give ${SECONDS.example}.`);
  if (seconds === 0) throw new InvalidArgumentError('Give a time above zero, or leave the option out for no limit.');
  return seconds;
}

/** Only with 0x: 40000000 is a likely address in either base. */
export function parseAddress(text: string): number {
  const address = /^(0x|0$)/i.test(text) ? parseQuantity(text, NO_UNITS) : undefined;
  if (address === undefined || address > LAST_ADDRESS) {
    throw new InvalidArgumentError('Give a 32-bit address in hexadecimal, such as 0x40000000.');
  }
  return address;
}

export function parseUart(text: string): number {
  const number = /^uart([123])$/i.exec(text)?.[1];
  if (!number) throw new InvalidArgumentError('Give uart1, uart2 or uart3.');
  return Number(number);
}
