import { describe, expect, test } from 'vitest';
import { Machine } from '../../../src/sim/machine';
import { firstDifference } from '../../support/first-difference';
import { ENGINES, loaded, TEST_BOARD } from '../../support/machine';
import { testRegisters } from '../../support/registers';
import { boardWith, BUFFER, card, CARD_MEMORY, counting, drive, ONE_CARD } from './support';
import { pciWordsAt, program, scripted, wordsAt } from './support';

describe("the manual's examples", () => {
  testRegisters(
    'PCI.WDMA_PCI_ADDR PCI.WDMA_AHB_ADDR PCI.WDMA_CONTROL',
    'control word 0x10071 writes 0x100 bytes from the AHB to PCI memory',
    () => {
      const { noted, machine, warnings } = drive(`set_up(1, 0xc0000000);
        PCI(0x00) = 0xc0000000; PCI(0x04) = 0x40000000; PCI(0x08) = 0x10071;
        note(PCI(0x08) & 1); finish(WDMA); note(PCI(0x00)); note(PCI(0x04)); note(PCI(0x08) & 0xff); note(PCI(ISTATUS))`);
      expect(noted).toEqual([1, 0xc0000100, 0x40000100, 0x70, 1]);
      expect(pciWordsAt(machine, 0xc0000000, 65)).toEqual([...wordsAt(machine, 0x40000000, 64), 0]);
      expect(warnings).toEqual([]);
    },
  );

  // The example's own buffer, at 0x40001000, would be in this program's code.
  testRegisters(
    'PCI.RDMA_PCI_ADDR PCI.RDMA_AHB_ADDR PCI.RDMA_CONTROL',
    'control word 0x100a1 reads the whole configuration space of the slot at 0x40000000',
    () => {
      const { noted, machine } = drive(
        `set_up(2, CARD); put(SLOT(2) + 0x3c, 0xffffff0e); fill(BUFFER, 65);
        PCI(0x20) = 0x40000000; PCI(0x24) = BUFFER; PCI(0x28) = 0x100a1; finish(RDMA); note(PCI(0x24)); note(PCI(ISTATUS))`,
        { slots: [card(2, { id: 0x12345678 })] },
      );
      const header = [0x12345678, 0x107, 0x05000000, 0, 0xd0000000, 0xc8000011, 0xd8000010];
      const space = Object.assign(new Array(64).fill(0), header, { 15: 0x010e });
      expect(wordsAt(machine, BUFFER, 65)).toEqual([...space, 0x1040]);
      expect(noted).toEqual([BUFFER + 0x100, 0x100]);
    },
  );
});

describe('commands', () => {
  test('I/O, read multiple, special cycle and interrupt acknowledge', () => {
    const { noted } = drive(`set_up(1, CARD); AT(BUFFER) = 5000000; AT(CARD) = 42;
      note(dma(WDMA, CARD_IO + 4, BUFFER, 4, IO_WRITE)); note(dma(RDMA, CARD_IO + 4, BUFFER + 4, 4, IO_READ));
      note(AT(BUFFER + 4)); note(dma(RDMA, CARD, BUFFER + 4, 4, 0xc0)); note(AT(BUFFER + 4));
      note(dma(WDMA, CARD, BUFFER, 4, 0x10)); note(AT(CARD)); note(dma(RDMA, CARD, BUFFER, 4, 0))`);
    expect(noted).toEqual([1, 0x100, 5_000_000, 0x100, 42, 1, 42, 0x200]);
  });

  test.each([
    ['WDMA, CARD, BUFFER, 4, READ', 2, 'has no command 6'],
    ['RDMA, CARD, BUFFER, 4, WRITE', 0x200, 'has no command 7'],
    ['WDMA, CARD, BUFFER, 0, WRITE', 2, 'cannot move 0 bytes'],
    ['RDMA, CARD, BUFFER, 0xffffff, READ', 0x200, 'cannot move 16777215 bytes'],
  ])('dma(%s) aborts', (request, status, warning) => {
    const { noted, warnings } = drive(`set_up(1, CARD); note(dma(${request}))`);
    expect(noted).toEqual([status]);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });
});

describe('byte order', () => {
  const roundTrip = (from: number, pci: number, to: number, bytes: number, board = boardWith(ONE_CARD)) => {
    const { machine, warnings } = drive(
      `set_up(1, CARD); for (int i = 0; i < 160; i++) { BYTE(BUFFER + i) = i + 1; BYTE(BUFFER + 256 + i) = 0xee; }
      dma(WDMA, CARD + ${pci}, BUFFER + ${from}, ${bytes}, WRITE); dma(RDMA, CARD + ${pci}, BUFFER + 256 + ${to}, ${bytes}, READ)`,
      ONE_CARD,
      { board },
    );
    const seen = wordsAt(machine, BUFFER + 256, 40).flatMap((word) => [24, 16, 8, 0].map((by) => (word >>> by) & 0xff));
    expect(seen).toEqual(seen.map((_, i) => (i >= to && i < to + bytes ? i - to + from + 1 : 0xee)));
    return warnings;
  };

  test.each([
    [1, 1, 1, 1],
    [3, 3, 3, 135],
    [2, 0, 2, 130],
    [0, 2, 2, 66],
    [4, 8, 0, 132],
  ])('AHB +%i to PCI +%i and back to +%i keeps %i bytes in order', (from, pci, to, bytes) => {
    expect(roundTrip(from, pci, to, bytes)).toEqual([]);
  });

  test('an alignment that the manual does not allow warns', () => {
    expect(roundTrip(1, 0, 0, 7)).toEqual([expect.stringContaining('not aligned as the manual asks')]);
    const narrow = { ...boardWith(ONE_CARD), sram: { ...TEST_BOARD.sram, width: 8 as const } };
    expect(roundTrip(2, 2, 2, 2, narrow)).toContainEqual(expect.stringContaining('not aligned as the manual asks'));
  });
});

describe('time', () => {
  const timed = (body: string, pci: object) =>
    drive(`set_up(1, CARD); start_timer(); ${body}; note(elapsed())`, { clock: 25e6, ...ONE_CARD, ...pci }).noted;
  const write = 'dma(WDMA, CARD, BUFFER, 0x4000, WRITE)';
  /** 4096 words in 256 bursts, at four cycles to a PCI clock. */
  const cycles = (perWord: number, perBurst: number) => 4 * (4096 * perWord + 256 * perBurst);

  test.each([
    ['a write takes a clock a word and three a burst', write, {}, cycles(1, 3)],
    ['a read adds a turnaround', 'dma(RDMA, CARD, BUFFER, 0x4000, READ)', {}, cycles(1, 4)],
    ['wait states add to each word', write, { slots: [card(1, { waitStates: 2 })] }, cycles(3, 3)],
    ['half the clock takes twice as long', write, { clock: 12.5e6 }, 2 * cycles(1, 3)],
  ])('%s', (_, body, pci, expected) => {
    const [taken] = timed(body, pci);
    expect(taken).toBeGreaterThanOrEqual(expected);
    expect(taken).toBeLessThan(expected + 400);
  });

  test('the two channels share the bus equally', () => {
    const [first, both] = timed(
      `start(WDMA, CARD, BUFFER, 0x4000, WRITE); start(RDMA, CARD + 0x8000, BUFFER + 0x8000, 0x4000, READ);
      finish(WDMA); note(elapsed()); finish(RDMA)`,
      {},
    );
    expect(both).toBeGreaterThanOrEqual(cycles(2, 7));
    expect(both - first).toBeLessThan(600);
  });

  test('DMA keeps the processor off the AHB, but not out of its caches', () => {
    const work = (loop: string) =>
      drive(`set_up(1, CARD);
        for (scratch = 0; scratch < 2; scratch++) {
          if (scratch) start(RDMA, CARD, BUFFER, 0x10000, READ);
          start_timer(); ${loop}; note(elapsed());
        }`).noted;
    const [stores, storesInDma] = work('for (int i = 0; i < 1000; i++) AT(BUFFER + 0x20000) = i');
    expect(storesInDma).toBeGreaterThan(2 * stores);
    const [cached, cachedInDma] = work('pause(5000)');
    expect(cachedInDma).toBeLessThan(1.05 * cached);
  });
});

describe('failures', () => {
  test('STOP aborts part of the way, and the registers tell how far it got', () => {
    const { noted, machine } = drive(`set_up(1, CARD); fill(BUFFER, 4096); start(WDMA, CARD, BUFFER, 0x4000, WRITE);
      pause(200); PCI(WDMA + CONTROL) = 2; finish(WDMA);
      note(PCI(WDMA + AHB_ADDR) - BUFFER); note(PCI(WDMA + CONTROL)); note(take_status());
      note(dma(WDMA, CARD, BUFFER, 4, WRITE))`);
    const [moved, ...rest] = noted;
    expect(moved).toBeGreaterThan(0);
    expect(moved).toBeLessThan(0x4000);
    expect(rest).toEqual([((0x4000 - moved) << 8) | 0x70, 2, 1]);
    expect(pciWordsAt(machine, CARD_MEMORY, moved / 4 + 1)).toEqual([...counting(moved / 4), 0]);
  });

  test('a running channel ignores new settings, with a warning', () => {
    const { noted, warnings } = drive(`set_up(1, CARD); start(WDMA, CARD, BUFFER, 0x4000, WRITE);
      start(WDMA, 0, 0, 4, WRITE); finish(WDMA); note(PCI(WDMA + PCI_ADDR)); note(take_status())`);
    expect(noted).toEqual([CARD_MEMORY + 0x4000, 1]);
    expect(warnings).toEqual(new Array(3).fill(expect.stringContaining('is running')));
  });

  test("running off the end of a card's memory is a master abort", () => {
    const { noted, warnings } = drive(`set_up(1, CARD); fill(BUFFER, 8);
      note(dma(RDMA, CARD + 0xfff8, BUFFER, 32, READ)); note(PCI(RDMA + PCI_ADDR)); note(AT(BUFFER + 4)); note(AT(BUFFER + 8))`);
    expect(noted).toEqual([0x200, 0xd0010000, 0, 0x1002]);
    expect(warnings).toEqual([expect.stringMatching(/read DMA at PCI address 0xd0010000 .*master abort/)]);
  });

  test.each([
    ['WDMA', 'WRITE', 'target-abort', 0x2],
    ['WDMA', 'WRITE', 'parity-error', 0x4],
    ['RDMA', 'READ', 'target-abort', 0x200],
    ['RDMA', 'READ', 'parity-error', 0x400],
  ] as const)('%s %s reports a %s', (channel, command, failure, status) => {
    const { noted } = drive(
      `set_up(1, CARD); for (int i = 0; i < 2; i++) note(dma(${channel}, CARD, BUFFER, 8, ${command}))`,
      scripted({ do: 'fail', with: failure }),
    );
    expect(noted).toEqual([status, channel === 'WDMA' ? 1 : 0x100]);
  });

  test('an AHB error stops either channel, and the AHB status names the PCI master', () => {
    const { noted } = drive(`set_up(1, CARD); note(dma(WDMA, CARD, 0xa0000000, 8, WRITE));
      note(REG(0x0c)); note(REG(0x10) >> 3 & 15); note(dma(RDMA, CARD, 0, 8, READ)); note(dma(RDMA, CARD, CARD, 8, READ))`);
    expect(noted).toEqual([0x8, 0xa0000000, 1, 0x800, 0x800]);
  });
});

test('the data cache sees what DMA wrote only while it snoops', () => {
  const { noted } =
    drive(`set_up(1, CARD); AT(CARD) = 5; note(AT(BUFFER)); dma(RDMA, CARD, BUFFER, 4, READ); note(AT(BUFFER));
    REG(0x14) &= ~SNOOP; AT(CARD) = 6; dma(RDMA, CARD, BUFFER, 4, READ); note(AT(BUFFER))`);
  expect(noted).toEqual([0, 5, 5]);
});

describe('a busy bus', () => {
  const script = [
    { do: 'copy', from: BUFFER, to: CARD_MEMORY + 0xc000, words: 1000 },
    { do: 'poll', address: 0x80000040, until: 0, mask: 0x1000 },
    { do: 'interrupt' },
  ] as const;
  const board = boardWith(scripted(...script));
  const busy = () =>
    program(`fill(BUFFER, 2048); PCI(ADDR_PF) = BUFFER | 1; PCI(ADDR_NP) = 0x80000001; set_up(1, CARD); start_timer();
      start(WDMA, CARD, BUFFER, 0x4000, WRITE); start(RDMA, CARD, BUFFER + 0x8001, 0x3001, READ);
      u32 sum = 0;
      for (int i = 0; PCI(RDMA + CONTROL) & 1; i++) AT(CARD + 0x8000) = sum = mix(sum, AT(BUFFER + 0x8000 + 4 * i) + AT(CARD));
      finish(WDMA); wait_for(1 << 24); note(sum)`);

  test.each(ENGINES)(
    'a snapshot in mid-DMA on the %s has the same future on both engines, however it is sliced',
    (engine) => {
      const machine = loaded(busy(), board, engine);
      while (machine.peekWord(0xc0000024) < BUFFER + 0x9000)
        expect(machine.run(machine.cycles + 500).reason).toBe('limit');
      expect([0xc0000008, 0xc0000028].map((control) => machine.peekWord(control) & 1)).toEqual([1, 1]);
      const snapshot = machine.save();
      expect(machine.run(2_000_000)).toEqual({ reason: 'exit', exitCode: 0 });
      expect(pciWordsAt(machine, CARD_MEMORY + 0xc000, 1000)).toEqual(counting(1000));
      const future = machine.save();

      for (const other of [machine, ...ENGINES.map((engine) => new Machine(board, { engine, translateAfter: 0 }))]) {
        other.restore(snapshot);
        while (other.run(other.cycles + 37).reason === 'limit') other.peekWord(CARD_MEMORY);
        expect(firstDifference(other.save(), future)).toBeFalsy();
      }
    },
  );
});
