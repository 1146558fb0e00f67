import { describe, expect, test } from 'vitest';
import type { PciStep } from '../../../src/sim/pci';
import { Machine } from '../../../src/sim/machine';
import { testRegisters } from '../../support/registers';
import {
  boardWith,
  BUFFER,
  card,
  counting,
  drive,
  ONE_CARD,
  pciWordsAt,
  testConfigRegisters,
  wordsAt,
} from './support';

const HOST_MEMORY = 0x1000_0000;
const [BAR3, BAR4, BAR5] = [0x2000_0000, 0x3000_0000, 0x5000_0000];
const ONES = 0xffffffff;

const put = (address: number, ...data: number[]): PciStep => ({ do: 'write', space: 'config', address, data });
const check = (address: number, ...expect: number[]): PciStep => ({ do: 'read', space: 'config', address, expect });
const guest = (...script: PciStep[]) => ({
  mode: 'guest' as const,
  host: { memory: { address: HOST_MEMORY, size: 0x10000 }, script },
});
const CONFIGURE = [put(0x1c, BAR3, BAR4, BAR5), put(0x04, 0x6)];
/** The host waits for CPU doorbell 0, and rings PCI doorbell 0 when it is done. */
const between = (...steps: PciStep[]) =>
  guest({ do: 'poll', space: 'config', address: 0x84, until: 1 << 20 }, ...steps, put(0x88, 1 << 16));
const HOSTS_TURN = 'PCI(ICMD) = 1 << 20; wait_for(1 << 16); PCI(ISTATUS) = 1 << 16';

describe('configuration', () => {
  testRegisters(
    'PCI.PCI_DV PCI.PCI_SUB PCI.PCI_CREV PCI.PCIAHB_SIZ_NP PCI.PCIAHB_SIZ_PF',
    "a guest's configuration header shows the identity and the sizes that its program set",
    () => {
      const { machine, warnings } = drive(
        `PCI(DV) = 0x11112222; PCI(SUB) = 0x33334444; PCI(CREV) = 0x0b400001;
        PCI(SIZ_NP) = 0xfffff000; PCI(SIZ_PF) = 0; ${HOSTS_TURN}`,
        between(put(0, ...new Array(16).fill(ONES)), { do: 'read', space: 'config', address: 0, words: 16 }),
      );
      const bars = [0, 0, 0, 0xfffff000, 0xc0000008, 0xffffff00];
      const header = [0x11112222, 0x547, 0x0b400001, 0xffff, ...bars, 0, 0x33334444, 0, 0, 0, 0x1ff];
      expect(machine.hardware.pci.lastRead()).toEqual(header);
      expect(warnings).toEqual([]);
    },
  );

  testRegisters('PCI.PCI_CONTROL PCI.CPU_VERSION', 'a guest sees its role, and what the host has enabled', () => {
    const { noted } = drive(
      `wait_ready(); note(PCI(VERSION)); note(PCI(PCI_CONTROL)); ${HOSTS_TURN}; note(PCI(PCI_CONTROL))`,
      between(put(0x04, 0x2)),
    );
    expect(noted).toEqual([0x1000, 1, 3]);
  });

  testConfigRegisters('PCISIDE.PCI_VERSION', 'BAR5 is the configuration space again', () => {
    const { machine, warnings } = drive(
      HOSTS_TURN,
      between(
        ...CONFIGURE,
        { do: 'read', address: BAR5 + 0x8c, expect: [0x1000, 0] },
        { do: 'write', address: BAR5 + 0x1c, data: [0x60000000] },
        { do: 'read', space: 'config', address: 0x1c },
      ),
    );
    expect(machine.hardware.pci.lastRead()).toEqual([0x60000000]);
    expect(warnings).toEqual([]);
  });
});

describe('windows to the AHB', () => {
  testRegisters(
    'PCI.PCIAHB_ADDR_NP PCI.PCIAHB_ADDR_PF',
    "a guest's BARs translate to the windows' AHB addresses",
    () => {
      const { machine, noted, warnings } = drive(
        `fill(BUFFER + 0x1100, 40); PCI(ADDR_NP) = BUFFER + 0x101; PCI(ADDR_PF) = BUFFER + 0x1101;
      note(AT(BUFFER + 0x108)); ${HOSTS_TURN}; note(AT(BUFFER + 0x108))`,
        between(
          ...CONFIGURE,
          { do: 'write', address: BAR3 + 8, data: [0xcafe] },
          { do: 'copy', from: BAR4, to: HOST_MEMORY, words: 40 },
        ),
      );
      expect(noted).toEqual([0, 0xcafe]);
      expect(pciWordsAt(machine, HOST_MEMORY, 40)).toEqual(counting(40));
      expect(warnings).toEqual([]);
    },
  );

  testRegisters('PCI.PCIAHB_TIMER', 'data prefetched from the AHB is stale until the timer discards it', () => {
    const { noted, warnings } = drive(
      `PCI(ADDR_PF) = BUFFER | 1; PCI(PCIAHB_TIMER) = 0xfff; ${HOSTS_TURN}; fill(BUFFER, 8); PCI(ICMD) = 1 << 21;
      wait_for(1 << 17); note(PCI(ISTATUS))`,
      guest(
        ...between(...CONFIGURE, { do: 'read', address: BAR4, expect: [0] }).host.script,
        { do: 'poll', space: 'config', address: 0x84, until: ONES, mask: 1 << 21 },
        { do: 'read', address: BAR4 + 4, expect: [0] },
        { do: 'wait', time: 50e-6 },
        { do: 'read', address: BAR4 + 8, expect: [0x1002] },
        put(0x88, 1 << 17),
      ),
    );
    expect(noted).toEqual([0x20040]);
    expect(warnings).toEqual([]);
  });

  test('AHB errors set status bits; only a read tells the host', () => {
    const { noted, warnings } = drive(
      `PCI(ADDR_NP) = 0xa0000001; ${HOSTS_TURN}; note(PCI(ISTATUS))`,
      between(
        ...CONFIGURE,
        { do: 'write', address: BAR3, data: [0] },
        { do: 'read', address: BAR3 },
        check(4, 0x08000006),
      ),
    );
    expect(noted).toEqual([0x30]);
    expect(warnings).toEqual(['the PCI host could not read at memory address 0x20000000: target abort']);
  });

  test('the host reaches on-chip registers', () => {
    const { noted, machine } = drive(
      `PCI(ADDR_NP) = 0x80000001; ${HOSTS_TURN}; note(REG(0x54))`,
      between(...CONFIGURE, { do: 'write', address: BAR3 + 0x54, data: [1234] }, { do: 'read', address: BAR3 + 0x24 }),
    );
    expect(noted).toEqual([1234]);
    expect(machine.hardware.pci.lastRead()).toEqual([0x7277bbdd]);
  });
});

describe('doorbells and DMA', () => {
  testRegisters('PCI.CPU_ICMD', 'a CPU doorbell interrupts the host, whose answer raises interrupt 14', () => {
    const { noted } = drive(
      `PCI(IMASK) = 0xf0000; PCI(ICMD) = 1 << 20; pause(2000); note(PCI(ISTATUS));
      PCI(ICMD) = 1 << 22; while (!(REG(0x94) & 1 << 14)) {} note(take_status()); note(PCI(ISTATUS))`,
      guest(put(0x80, 1 << 22), { do: 'wait-interrupt' }, put(0x88, 0xfffaffff)),
    );
    expect(noted).toEqual([0, 0xa0000, 0]);
  });

  testConfigRegisters(
    'PCISIDE.PCI_IMASK PCISIDE.PCI_ISTATUS PCISIDE.PCI_ICMD',
    'DMA tells the host of its end when asked to, and the host clears that by writing 1',
    () => {
      const { machine, warnings } = drive(
        `fill(BUFFER, 32); while (!(PCI(PCI_CONTROL) & 4)) {}
        dma(RDMA, ${HOST_MEMORY}, BUFFER + 0x100, 4, READ); dma(RDMA, ${HOST_MEMORY}, 0, 4, READ | 8);
        start(WDMA, ${HOST_MEMORY}, BUFFER, 128, WRITE | 8); wait_for(1 << 16);
        start(RDMA, ${HOST_MEMORY}, BUFFER + 0x100, 128, READ | 8); wait_for(1 << 17)`,
        guest(
          put(0x80, ONES),
          ...CONFIGURE,
          { do: 'wait-interrupt' },
          check(0x80, 0x00f00101, 0x1, 0),
          check(0x04, 0x00080006),
          put(0x84, 0x1, 1 << 16),
          { do: 'wait-interrupt' },
          check(0x84, 0x100),
          put(0x88, 1 << 17),
        ),
      );
      expect(wordsAt(machine, BUFFER + 0x100, 32)).toEqual(counting(32));
      expect(warnings).toEqual([]);
    },
  );

  test('a guest cannot master the bus until the host lets it', () => {
    const { noted, warnings } = drive(`note(dma(WDMA, ${HOST_MEMORY}, BUFFER, 4, WRITE))`, guest());
    expect(noted).toEqual([2]);
    expect(warnings).toEqual([expect.stringContaining('the host has not enabled bus mastering')]);
  });

  test("a card's interrupt goes to the host, not to the chip", () => {
    const { noted, machine } = drive('wait_for(1 << 16); note(PCI(ISTATUS))', {
      ...guest({ do: 'wait-interrupt' }, { do: 'read', space: 'config', slot: 2, address: 0 }, put(0x88, 1 << 16)),
      slots: [card(2, { id: 0x1234, script: [{ do: 'interrupt' }] })],
    });
    expect(noted).toEqual([1 << 16]);
    expect(machine.hardware.pci.lastRead()).toEqual([0x1234]);
  });
});

describe('reset', () => {
  test("the host's RST# resets the PCI side only", () => {
    const { noted, warnings } = drive(
      `PCI(DV) = 7; ${HOSTS_TURN}; note(PCI(DV)); note(PCI(PCI_CONTROL))`,
      between(...CONFIGURE, put(0x80, 1), { do: 'reset' }, check(0x1c, 0, 8, 0), check(0x80, 0, 0)),
    );
    expect(noted).toEqual([7, 1]);
    expect(warnings).toEqual([]);
  });

  test("the chip's reset resets the AHB side only", () => {
    const { machine } = drive(`PCI(DV) = 7; ${HOSTS_TURN}`, between(...CONFIGURE));
    machine.hardware.reset();
    expect(wordsAt(machine, 0xc0000080, 2)).toEqual([7, 0x55551556]);
  });
});

describe('scripts', () => {
  test('steps can come from outside, and each wrong value warns', () => {
    const steps = [check(0, 0x55551556, 1), check(8, 2), put(0x88, 1 << 19)];
    const { noted, warnings, machine } = drive('wait_for(0xf0000); note(PCI(ISTATUS))', guest(), {
      prepare: (machine) => {
        machine.run(20_000);
        machine.apply({ kind: 'pci', steps });
      },
    });
    expect(noted).toEqual([1 << 19]);
    expect(machine.inputLog).toMatchObject([{ kind: 'pci', steps }]);
    expect(warnings).toEqual([
      'the PCI host read 0x00000000 at config address 0x00000004, but expected 0x00000001',
      'the PCI host read 0x04000000 at config address 0x00000008, but expected 0x00000002',
    ]);
  });

  test.each([
    [{ steps: [] }, 'the chip is the PCI host on this board'],
    [{ slot: 2, steps: [] }, 'PCI slot 2 is empty'],
    [{ slot: 1, steps: [{ do: 'reset' }] }, 'the card in PCI slot 1 cannot do "reset"'],
    [{ slot: 1, steps: [{ do: 'read', address: 2 }] }, 'not a multiple of 4'],
    [{ slot: 1, steps: [{ do: 'write', address: 0, data: [] }] }, 'cannot write 0 words'],
    [{ slot: 1, steps: [{ do: 'wait', time: -1 }] }, 'cannot wait'],
  ] as const)('the input %j is refused', (input, message) => {
    expect(() => new Machine(boardWith(ONE_CARD)).apply({ kind: 'pci', ...input })).toThrow(message);
  });
});
