/** Small C programs that drive the PCI bridge. Addresses and bits are typed from the manual, not imported. */
import { expect, test, vi } from 'vitest';
import type { Board } from '../../../src/sim/board';
import type { Machine } from '../../../src/sim/machine';
import { PCI_SIDE_BLOCK } from '../../../src/sim/pci';
import type { PciBoard, PciStep } from '../../../src/sim/pci';
import { GuestConfig } from '../../../src/sim/pci/guest-config';
import { cProgram, run, TEST_BOARD } from '../../support/machine';
import type { RunOptions } from '../../support/machine';

/** In SRAM, well clear of the program and its stack. */
export const BUFFER = 0x4010_0000;
export const CARD_MEMORY = 0xd000_0000;

const PRELUDE = `
#define AT(address) (*(volatile u32 *)(address))
#define HALF(address) (*(volatile u16 *)(address))
#define BYTE(address) (*(volatile u8 *)(address))
#define PCI(offset) AT(0xc0000000u + (offset))
enum { WDMA = 0x00, RDMA = 0x20, PCI_ADDR = 0, AHB_ADDR = 4, CONTROL = 8 };
enum { IMASK = 0x40, ISTATUS = 0x44, ICMD = 0x48, VERSION = 0x4c, ADDR_NP = 0x70, ADDR_PF = 0x74, PCIAHB_TIMER = 0x78 };
enum { AHBPCI_TIMER = 0x7c, PCI_CONTROL = 0x80, DV = 0x84, SUB = 0x88, CREV = 0x8c, BROKEN = 0x90 };
enum { SIZ_NP = 0x94, SIZ_PF = 0x98 };
enum { IO_READ = 0x20, IO_WRITE = 0x30, READ = 0x60, WRITE = 0x70, CONFIG_READ = 0xa0, CONFIG_WRITE = 0xb0 };
#define BUFFER ${BUFFER}u
#define CARD ${CARD_MEMORY}u
#define CARD_IO 0xc8000000u
#define CARD_REGISTERS 0xd8000000u
#define SLOT(n) (1u << (32 - (n)))
#define SNOOP (1 << 23)

volatile u32 noted[200], count, scratch;
static void note(u32 value) { noted[count++] = value; }
static void pause(int laps) { while (laps--) __asm__ volatile("nop"); }
static void wait_ready(void) { while (!(PCI(PCI_CONTROL) & 1)) {} }
static void wait_for(u32 causes) { while (!(PCI(ISTATUS) & causes)) {} }
static u32 take_status(void) { u32 status = PCI(ISTATUS); PCI(ISTATUS) = status; return status; }
static void start(int channel, u32 pci, u32 ahb, u32 bytes, u32 command) {
  PCI(channel + PCI_ADDR) = pci;
  PCI(channel + AHB_ADDR) = ahb;
  PCI(channel + CONTROL) = bytes << 8 | command | 1;
}
static void finish(int channel) { while (PCI(channel + CONTROL) & 1) {} }
static u32 dma(int channel, u32 pci, u32 ahb, u32 bytes, u32 command) {
  start(channel, pci, ahb, bytes, command);
  finish(channel);
  return take_status();
}
static u32 get(u32 address) { dma(RDMA, address, (u32)&scratch, 4, CONFIG_READ); return scratch; }
static void put(u32 address, u32 value) { scratch = value; dma(WDMA, address, (u32)&scratch, 4, CONFIG_WRITE); }
static void set_up(int slot, u32 memory) {
  wait_ready();
  put(SLOT(slot) + 0x10, memory);
  put(SLOT(slot) + 0x14, CARD_IO + 16 * (slot - 1));
  put(SLOT(slot) + 0x18, CARD_REGISTERS + 16 * (slot - 1));
  put(SLOT(slot) + 0x04, 0x107);
}
static void fill(u32 address, int words) { for (int i = 0; i < words; i++) AT(address + 4 * i) = 0x1000 + i; }
static void allow_interrupts(void) {
  __asm__ volatile("rd %%psr, %%g1; andn %%g1, 0xf00, %%g1; wr %%g1, %%psr; nop; nop; nop" ::: "g1");
}
/* Counts down in processor cycles, ten at a time. */
static void start_timer(void) { REG(0x64) = 9; REG(0x60) = 9; REG(0x44) = 0xffffff; REG(0x48) = 7; }
static u32 elapsed(void) { return 10 * (0xffffff - REG(0x40)); }
`;

export const program = (body: string) =>
  cProgram(`#pragma GCC diagnostic ignored "-Wunused-function"
    ${PRELUDE} int main(void) { REG(0x14) |= SNOOP; ${body}; return 0; }`);

export const card = (slot: number, more = {}) => ({ slot, card: 'memory' as const, size: 0x10000, ...more });
export const ONE_CARD: PciBoard = { slots: [card(1)] };
export const scripted = (...script: PciStep[]): PciBoard => ({ slots: [card(1, { script })] });
export const boardWith = (pci: PciBoard): Board => ({ ...TEST_BOARD, pci });

export const counting = (words: number) => Array.from({ length: words }, (_, i) => 0x1000 + i);
export const wordsAt = (machine: Machine, address: number, words: number) =>
  Array.from({ length: words }, (_, i) => machine.peekWord(address + 4 * i));
export const pciWordsAt = (machine: Machine, address: number, words: number) =>
  Array.from({ length: words }, (_, i) => machine.hardware.pci.bus.peek('memory', address + 4 * i));

/** Runs the body of `main` on both engines, and returns what it passed to `note`. */
export function drive(body: string, pci = ONE_CARD, options: RunOptions = {}) {
  const { machine, stop, events, at } = run(program(body), { board: boardWith(pci), limit: 2_000_000, ...options });
  expect(stop).toEqual({ reason: 'exit', exitCode: 0 });
  return {
    machine,
    noted: wordsAt(machine, at('noted'), machine.peekWord(at('count'))),
    warnings: events.flatMap((event) => (event.kind === 'warning' ? [event.message] : [])),
  };
}

/** `testRegisters` for the registers that only the PCI bus reaches. */
export function testConfigRegisters(names: string, title: string, body: () => void) {
  test(title, () => {
    const spies = [vi.spyOn(GuestConfig.prototype, 'readAt'), vi.spyOn(GuestConfig.prototype, 'writeAt')];
    try {
      body();
      const offsets = spies.flatMap((spy) => spy.mock.calls.map(([offset]) => offset - PCI_SIDE_BLOCK.base));
      const missed = (name: string) => !offsets.includes(PCI_SIDE_BLOCK.registers[name.split('.')[1]].offset);
      expect(names.split(' ').filter(missed)).toEqual([]);
    } finally {
      vi.restoreAllMocks();
    }
  });
}
