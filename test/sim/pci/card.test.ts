import { expect, test, vi } from 'vitest';
import type { Card, Socket } from '../../../src/sim/pci/cards/card';
import { PlainState } from '../../../src/sim/stateful';
import { drive } from './support';

/** Reading counts up. Writing an address makes the card store its count there, and interrupt. */
class Counter extends PlainState<{ count: number; isDone: boolean }> implements Card {
  id = 0xabcd1234;
  classAndRevision = 0;
  subsystem = 0;
  bars = [{ space: 'memory', size: 16 } as const];

  constructor(private socket: Socket) {
    super({ count: 0, isDone: false });
  }

  get wantsInterrupt() {
    return this.state.isDone;
  }

  peek = () => this.state.count;
  read = () => this.state.count++;
  reset = () => this.restore({ count: 0, isDone: false });
  requestInterrupt = () => void (this.state.isDone = true);

  write(_bar: number, _offset: number, address: number) {
    this.socket.perform([{ do: 'write', address, data: [this.state.count] }, { do: 'interrupt' }]);
  }
}

vi.mock('../../../src/sim/pci/cards', () => ({ createCard: (_: unknown, socket: Socket) => new Counter(socket) }));

test('a new kind of card gets a header, decoding, bus mastering and an interrupt from its slot', () => {
  const { noted, machine } = drive(`PCI(ADDR_NP) = BUFFER | 1; set_up(1, CARD); note(get(SLOT(1)));
    while (AT(CARD) < 50) {} AT(CARD) = BUFFER; wait_for(1 << 24); note(AT(BUFFER))`);
  expect(noted).toEqual([0xabcd1234, 51]);
  expect([machine.peekWord(0xd0000000), machine.peekWord(0xd0000000)]).toEqual([51, 51]);
});
