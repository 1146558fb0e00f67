import { afterEach, expect, test } from 'vitest';
import { PCI_ASSUMPTIONS } from '../../../src/sim/pci/assumptions';
import { BUFFER, CARD_MEMORY, drive, pciWordsAt, scripted, wordsAt } from './support';

const defaults = { ...PCI_ASSUMPTIONS };
const assume = (settings: Partial<typeof defaults>) => Object.assign(PCI_ASSUMPTIONS, settings);
afterEach(() => void assume(defaults));

test('swapsBytes keeps the address of each byte in place of the value of each word', () => {
  assume({ swapsBytes: true });
  const { machine, noted } = drive(
    `PCI(ADDR_NP) = BUFFER | 1; wait_ready(); put(SLOT(1) + 0x10, 0xd0); put(SLOT(1) + 4, 0x06000000);
    AT(CARD) = 0x11223344; BYTE(CARD + 4) = 0x55; note(AT(CARD)); wait_for(1 << 24)`,
    scripted({ do: 'write', address: BUFFER, data: [0x01020304], byteEnables: 0b0011 }, { do: 'interrupt' }),
  );
  expect(noted).toEqual([0x11223344]);
  expect(pciWordsAt(machine, CARD_MEMORY, 2)).toEqual([0x44332211, 0x55]);
  expect(wordsAt(machine, BUFFER, 1)).toEqual([0x04030000]);
});

test('the other choices each change what a program sees', () => {
  assume({
    failedReadTraps: true,
    emptySlotReadsOnes: false,
    sizeCountsDown: false,
    holdsInterrupt: false,
    resetClearsRegisters: false,
  });
  const { noted } = drive(`(void)AT(CARD); note(trap_log.type); take_status();
    set_up(1, CARD); scratch = 3; note(get(SLOT(2)));
    dma(WDMA, CARD, BUFFER, 8, WRITE); note(PCI(WDMA + CONTROL));
    PCI(IMASK) = 1 << 24; AT(CARD_IO) = 1; note(REG(0x94) >> 14); REG(0x9c) = 1 << 14; note(REG(0x94) >> 14);
    start(WDMA, CARD, BUFFER, 0x4000, WRITE); REG(0xd0) = 5; finish(WDMA); note(PCI(ISTATUS) & 3); note(PCI(IMASK))`);
  expect(noted).toEqual([0x09, 3, 0x870, 1, 0, 2, 1 << 24]);
});
