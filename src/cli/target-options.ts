/** What `--target` and `--console` mean together, for every command that has them. */
import { SIMULATOR } from '../main/target/target';
import { Refusal } from '../shared/refusal';
import { openProgressBar } from './progress-bar';

export interface TargetChoice {
  readonly target?: string;
  readonly console?: string;
}

export const isSimulator = ({ target = SIMULATOR }: TargetChoice): boolean => target === SIMULATOR;

/** The simulator's console is one of its UARTs. A board's is a port of the host, and is reported as UART 1. */
export function parseConsole(choice: TargetChoice): { uart?: number; port?: string } {
  const text = choice.console;
  if (!isSimulator(choice)) {
    if (text === undefined || /^(serial|tcp):/.test(text)) return { uart: 1, port: text };
    throw new Refusal(`a board's --console is serial:PORT[@BAUD] or tcp:HOST:PORT, not "${text}"`);
  }
  if (text === undefined) return {};
  const number = /^uart([123])$/i.exec(text)?.[1];
  if (!number) throw new Refusal(`the simulator's --console is uart1, uart2 or uart3, not "${text}"`);
  return { uart: Number(number) };
}

const loadBar = openProgressBar();

export function showLoadProgress(done: number, total: number): void {
  if (done < total) loadBar.show('loading', done, total);
  else loadBar.clear();
}
