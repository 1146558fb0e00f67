import { describe, expect, test } from 'vitest';
import { testRegisters } from '../../support/registers';
import { BUFFER, card, counting, drive, ONE_CARD, pciWordsAt, scripted, wordsAt } from './support';

const ONES = 0xffffffff;

describe('registers', () => {
  testRegisters(
    'PCI.CPU_IMASK PCI.CPU_VERSION PCI.PCIAHB_TIMER PCI.AHBPCI_TIMER PCI.PCI_DV PCI.PCI_SUB PCI.PCI_CREV PCI.PCIAHB_SIZ_NP PCI.PCIAHB_SIZ_PF',
    'PCI bridge registers have the reset values and writable bits of appendix A',
    () => {
      const table = [
        [0x40, 0, 0x1f0f7f7f],
        [0x44, 0, 0],
        [0x48, 0, 0],
        [0x4c, 0x2000, 0x2000],
        [0x70, 0, 0xffffff01],
        [0x74, 0, 0xffffff01],
        [0x78, 0x100, 0xfff],
        [0x7c, 0x100, 0xfff],
        [0x84, 0x55551556, ONES],
        [0x88, 0, ONES],
        [0x8c, 0x04000000, ONES],
        [0x90, 0, 0],
        [0x94, 0xfffc0000, 0xffffff00],
        [0x98, 0xfffc0000, 0xffffff00],
      ];
      const { noted, warnings } = drive(
        table.map(([at]) => `note(PCI(${at})); PCI(${at}) = ~0; note(PCI(${at}));`).join(''),
      );
      expect(noted).toEqual(table.flatMap(([, reset, written]) => [reset, written]));
      expect(warnings).toEqual([]);
    },
  );

  test('a reserved offset reads 0 and warns once for each instruction', () => {
    const { noted, warnings } = drive('for (scratch = 0; scratch < 3; scratch++) note(PCI(0x0c))');
    expect(noted).toEqual([0, 0, 0]);
    expect(warnings).toEqual(['no register is assigned to 0xc000000c; it reads as 0']);
  });

  testRegisters(
    'PCIRESET.PCI_RESET PCI.PCI_CONTROL',
    'writing 5 resets the PCI bus, which is ready again later',
    () => {
      const { noted } = drive(
        `set_up(1, CARD); AT(CARD) = 7; PCI(IMASK) = 0x80f;
      REG(0xd0) = 4; note(PCI(PCI_CONTROL));
      start(WDMA, CARD + 4, BUFFER, 0x8000, WRITE);
      start_timer(); REG(0xd0) = 5; note(PCI(PCI_CONTROL)); wait_ready(); note(elapsed());
      note(PCI(WDMA + CONTROL)); note(PCI(IMASK)); note(get(SLOT(1) + 0x04)); note(get(SLOT(1) + 0x10));
      set_up(1, CARD); note(AT(CARD))`,
        { ...ONE_CARD, clock: 25e6, readyClocks: 5000 },
      );
      expect(noted).toEqual([7, 6, expect.any(Number), 0, 0, 0, 0, 7]);
      expect(noted[2]).toBeGreaterThanOrEqual(20_000);
      expect(noted[2]).toBeLessThan(20_200);
    },
  );
});

describe('configuration cycles', () => {
  test('a scan finds each card at its IDSEL line, and all ones elsewhere, without a warning', () => {
    const slots = [card(1, { id: 0x11112222 }), card(3, { id: 0x33334444 }), card(4, { id: 0x55556666, idsel: 27 })];
    const { noted, warnings } = drive(
      `wait_ready(); for (int line = 31; line >= 27; line--) note(get(1u << line));
      note(get(SLOT(1) + 0x100)); note(get(SLOT(1) + 1)); note(dma(RDMA, SLOT(2), BUFFER, 4, CONFIG_READ))`,
      { slots },
    );
    expect(noted).toEqual([0x11112222, ONES, 0x33334444, ONES, 0x55556666, ONES, ONES, 0x200]);
    expect(warnings).toEqual([]);
  });

  test('BARs give their size and kind when written with ones', () => {
    const { noted } = drive(
      'wait_ready(); for (u32 bar = SLOT(1) + 0x10; bar <= SLOT(1) + 0x24; bar += 4) { put(bar, ~0); note(get(bar)); }',
      { slots: [card(1, { size: 0x100000, prefetchable: true })] },
    );
    expect(noted).toEqual([0xfff00008, 0xfffffff1, 0xfffffff0, 0, 0, 0]);
  });

  test('a cycle before the bus is ready warns', () => {
    const { warnings } = drive('get(SLOT(1))', { ...ONE_CARD, readyClocks: 2 ** 25 });
    expect(warnings).toEqual([expect.stringContaining('before BridgePCIReady')]);
  });
});

describe('windows to PCI', () => {
  test('each window makes its kind of cycle at the same address', () => {
    const { noted, machine, warnings } = drive(
      `set_up(1, CARD); set_up(2, 0xffff0000);
      AT(CARD + 8) = 0x11; AT(0xfffffffc) = 0x22; AT(CARD_IO + 4) = 1000000;
      note(AT(CARD + 8)); note(AT(0xfffffffc)); note(AT(CARD_REGISTERS + 4)); note(AT(CARD_IO + 4)); note(PCI(ISTATUS))`,
      { slots: [card(1), card(2)] },
    );
    expect(noted).toEqual([0x11, 0x22, 1_000_000, 1_000_000, 0]);
    expect([...pciWordsAt(machine, 0xd0000008, 1), ...wordsAt(machine, 0xfffffffc, 1)]).toEqual([0x11, 0x22]);
    expect(warnings).toEqual([]);
  });

  test('bytes and halfwords keep their lanes', () => {
    const { noted } = drive(`set_up(1, CARD); AT(CARD) = 0x11223344; BYTE(CARD) = 0xaa; HALF(CARD + 2) = 0xbbcc;
      note(AT(CARD)); note(BYTE(CARD + 1)); note(HALF(CARD))`);
    expect(noted).toEqual([0xaa22bbcc, 0x22, 0xaa22]);
  });

  test('a master abort reads all ones and sets a status bit, with a warning only while that is masked', () => {
    const { noted, warnings } = drive(`note(AT(CARD)); note(take_status()); AT(CARD_IO) = 0; note(take_status());
      PCI(IMASK) = 0x3000; note(AT(0xe0000000)); AT(CARD) = 0; note(take_status()); note(trap_log.count)`);
    expect(noted).toEqual([ONES, 0x2000, 0x1000, ONES, 0x3000, 0]);
    expect(warnings).toEqual([
      expect.stringMatching(/read at PCI address 0xd0000000 .*master abort/),
      expect.stringMatching(/write at PCI address 0xc8000000 .*master abort/),
    ]);
  });

  test('a card answers only in the spaces that its command register enables', () => {
    const { noted } = drive(`set_up(1, CARD);
      for (int command = 1; command <= 2; command++) { put(SLOT(1) + 4, command); note(AT(CARD)); note(AT(CARD_IO)); }`);
    expect(noted).toEqual([ONES, 0, 0, ONES]);
  });

  testRegisters('PCI.AHBPCI_TIMER', 'data prefetched from PCI is stale until the timer discards it', () => {
    const { noted } = drive(`set_up(1, 0xe0000000); fill(BUFFER, 8); PCI(AHBPCI_TIMER) = 0xfff;
      note(AT(0xe0000000)); dma(WDMA, 0xe0000000, BUFFER, 32, WRITE); note(AT(0xe0000004));
      start_timer(); wait_for(0x4000); note(elapsed()); note(AT(0xe0000008))`);
    expect(noted).toEqual([0, 0, expect.any(Number), 0x1002]);
    expect(Math.abs(noted[2] - 0xfff)).toBeLessThan(150);
  });
});

describe('interrupts', () => {
  testRegisters('PCI.CPU_ISTATUS PCI.CPU_IMASK', "a card's line sets its status bit for as long as it is held", () => {
    const { noted } = drive(
      `set_up(1, CARD); set_up(2, 0xe0000000); set_up(3, 0xf0000000);
      for (int i = 0; i < 3; i++) { AT(CARD_IO + 16 * i) = 1; note(take_status()); AT(CARD_IO + 16 * i) = 0;
        note(take_status()); note(take_status()); }
      AT(CARD_IO) = 1; note(REG(0x94) >> 14 & 1); PCI(IMASK) = 1 << 24; note(REG(0x94) >> 14 & 1);
      put(SLOT(1) + 4, 0x403); take_status(); note(take_status()); note(get(SLOT(1) + 4))`,
      { slots: [card(1), card(2), card(3, { interrupt: 'D' })] },
    );
    const [a, b, d] = [1 << 24, 1 << 25, 1 << 27];
    expect(noted).toEqual([a, a, 0, b, b, 0, d, d, 0, 0, 1, 0, 0x00080403]);
  });

  test("the memory card's delayed interrupt wakes the processor with trap 0x1E, once if the handler clears it", () => {
    const handler = [
      '.pushsection .text.table; .align 4096; table: .skip 0x1e0',
      'set scratch, %l3; ld [%l3], %l4; add %l4, 1, %l4; st %l4, [%l3]',
      'set 0xc8000000, %l3; st %g0, [%l3]',
      'set 0xc0000044, %l3; set 1 << 24, %l4; st %l4, [%l3]',
      'set 0x8000009c, %l3; set 1 << 14, %l4; st %l4, [%l3]',
      'jmp %l1; rett %l2; .popsection',
    ].join('; ');
    const { noted } = drive(
      `__asm__("${handler}"); extern char table[]; u32 tbr;
      set_up(1, CARD); scratch = 0; PCI(IMASK) = 1 << 24; REG(0x90) = 1 << 14; allow_interrupts();
      __asm__ volatile("rd %%tbr, %0; wr %1, %%tbr; nop; nop; nop" : "=&r"(tbr) : "r"(table));
      start_timer(); AT(CARD_IO + 4) = 10000; REG(0x18) = 0; (void)REG(0x74); note(elapsed()); pause(100); note(scratch);
      __asm__ volatile("wr %0, %%tbr; nop; nop; nop" :: "r"(tbr))`,
      { ...ONE_CARD, clock: 25e6 },
    );
    expect(Math.abs(noted[0] - 40_000)).toBeLessThan(400);
    expect(noted[1]).toBe(1);
  });

  test('SERR# comes once the card is allowed to signal it', () => {
    const { noted } = drive(
      'wait_ready(); pause(500); note(PCI(ISTATUS)); scratch = 0x100; note(dma(WDMA, SLOT(1) + 4, (u32)&scratch, 4, CONFIG_WRITE)); note(get(SLOT(1) + 4))',
      scripted({ do: 'system-error' }),
    );
    expect(noted).toEqual([0, 0x10000001, 0x40000100]);
  });
});

describe('cards as masters', () => {
  testRegisters(
    'PCI.PCIAHB_ADDR_NP PCI.PCIAHB_SIZ_NP',
    "a host's window to the AHB keeps the address, and ends at its size",
    () => {
      const { machine, warnings } = drive(
        `PCI(SIZ_NP) = 0xffffff00; PCI(ADDR_NP) = BUFFER | 1; set_up(1, CARD); wait_for(1 << 24)`,
        scripted(
          { do: 'write', address: BUFFER, data: counting(65) },
          { do: 'write', address: BUFFER, data: [0xaabbccdd], byteEnables: 0b1101 },
          { do: 'interrupt' },
        ),
      );
      expect(wordsAt(machine, BUFFER, 65)).toEqual([0xaabb10dd, ...counting(64).slice(1), 0]);
      expect(warnings).toEqual(['the card in PCI slot 1 could not write at memory address 0x40100000: master abort']);
    },
  );

  test('a closed window aborts, and the card notes it in its status', () => {
    const { noted, warnings } = drive(
      `PCI(ADDR_NP) = BUFFER; set_up(1, CARD); wait_for(1 << 24); note(AT(BUFFER)); note(get(SLOT(1) + 4) >> 28)`,
      scripted({ do: 'write', address: BUFFER, data: [1] }, { do: 'interrupt' }),
    );
    expect(noted).toEqual([0, 1]);
    expect(warnings).toEqual([expect.stringContaining('target abort')]);
  });

  testRegisters('PCI.PCI_BROKEN', 'the arbiter shuts a stalled master out until its bit is written with 1', () => {
    const script = [{ do: 'stall' }, { do: 'write', address: BUFFER, data: [9] }];
    const { noted } = drive(
      `PCI(ADDR_NP) = BUFFER | 1; set_up(3, CARD); pause(500); note(PCI(BROKEN)); note(AT(BUFFER));
      PCI(BROKEN) = 0xf7; pause(500); note(AT(BUFFER)); PCI(BROKEN) = 8; while (!AT(BUFFER)) {}
      note(PCI(BROKEN)); note(AT(BUFFER))`,
      { slots: [card(3, { script })] },
    );
    expect(noted).toEqual([8, 0, 0, 0, 9]);
  });
});
