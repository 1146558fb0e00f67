import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadBoard } from '../../../src/main/board/load-board';
import { pciSchema } from '../../../src/shared/pci-schema';
import type { PciBoard } from '../../../src/sim/pci';
import { temporaryFile } from '../../support/toolchain';
import { drive } from './support';

const card = { slot: 1, card: 'memory', size: 256 };
const hostDoes = (step: object) => ({ mode: 'guest', host: { script: [step] } });

test('numbers, sizes and times are read as people type them', () => {
  const board: PciBoard = pciSchema.parse({
    mode: 'guest',
    clock: '25 MHz',
    slots: [{ ...card, size: '1 MiB' }],
    host: {
      memory: { address: '0x1000_0000', size: '64 KiB' },
      script: [
        { do: 'wait', time: '5us' },
        { do: 'write', space: 'config', slot: 1, address: '0x10', data: ['0xd000_0000'] },
      ],
    },
  });
  expect(board).toEqual({
    mode: 'guest',
    clock: 25e6,
    slots: [{ ...card, size: 0x100000 }],
    host: {
      memory: { address: 0x10000000, size: 0x10000 },
      script: [
        { do: 'wait', time: 5e-6 },
        { do: 'write', space: 'config', slot: 1, address: 16, data: [0xd0000000] },
      ],
    },
  });
});

test.each([
  [{ host: {} }, 'host'],
  [{ slots: [card, card] }, 'slots.1.slot'],
  [{ slots: [card, { ...card, slot: 2, idsel: 31 }] }, 'slots.1.idsel'],
  [{ slots: [{ ...card, slot: 8 }] }, 'slots.0.slot'],
  [{ slots: [{ ...card, size: 1000 }] }, 'slots.0.size'],
  [{ slots: [{ ...card, script: [{ do: 'reset' }] }] }, 'slots.0.script.0.do'],
  [hostDoes({ do: 'stall' }), 'host.script.0.do'],
  [hostDoes({ do: 'wait', time: 5 }), 'host.script.0.time'],
  [hostDoes({ do: 'read', address: 2 }), 'host.script.0.address'],
  [hostDoes({ do: 'read', space: 'config', address: 256 }), 'host.script.0.address'],
  [hostDoes({ do: 'read', space: 'config', slot: 3, address: 0 }), 'host.script.0.slot'],
  [hostDoes({ do: 'read', address: 0, words: 2, expect: [1] }), 'host.script.0.words'],
])('%j is refused at %s', (pci, path) => {
  expect(pciSchema.safeParse(pci).error?.issues.map((issue) => issue.path.join('.'))).toEqual([path]);
});

test('the examples in docs/pci.md do what the page says', () => {
  const page = readFileSync(new URL('../../../docs/pci.md', import.meta.url), 'utf8');
  const memory =
    '"clock": "100 MHz", "prom": { "banks": 1, "bankSize": 8192 }, "sram": { "banks": 4, "bankSize": "512 KiB" }';
  const [host, guest] = [...page.matchAll(/```json([^`]+)```/g)].map(
    ([, pci]) => loadBoard(temporaryFile('board.json', `{ ${memory}, ${pci} }`)).pci,
  );
  expect(drive('wait_ready(); note(get(0x40000000))', host).noted).toEqual([0x00015342]);
  const rings =
    'PCI(ADDR_NP) = BUFFER | 1; PCI(ICMD) = 1 << 20; wait_for(1 << 16); note(AT(BUFFER)); note(AT(BUFFER + 4))';
  expect(drive(rings, guest)).toMatchObject({ noted: [1, 2], warnings: [] });
});
