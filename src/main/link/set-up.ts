/** Sets a board's devices as the simulator sets its own: the values are copied from a simulated twin. */
import { hex } from '../../formats/hex';
import { Refusal } from '../../shared/refusal';
import type { Block, RegisterSet } from '../../sim/devices/declaration';
import { memoryRegions } from '../../sim/faults/sites';
import { Machine } from '../../sim/machine';
import { setUpMemory } from '../../sim/monitor-set-up';
import { addressesOf, IRQ } from './addresses';
import type { ChipAccess } from './chip-access';

const ALL_INTERRUPTS = 0xfffe;
const SDRAM_LOAD_MODE = 3;
/** With the address mixed in, it differs from word to word, and from what a floating bus gives. */
const PROBE_PATTERN = 0x1a5ac33c;

/** `keep` has the bits that stay as the chip has them. */
async function copy<R extends RegisterSet>(
  { bus }: ChipAccess,
  twin: Machine,
  block: Block<R>,
  names: (keyof R & string)[],
  keep = 0,
): Promise<void> {
  for (const name of names) {
    const { offset, writable } = block.registers[name];
    const address = block.base + offset;
    const kept = keep && (await bus.readWord(address)) & keep;
    await bus.writeWords(address, [(twin.peekWord(address)! & ~keep) | kept], writable & ~keep);
  }
}

/** What the strap pins say of the PROM stays. */
export async function setUpMemoryController(access: ChipAccess): Promise<void> {
  const twin = new Machine(access.board, { engine: 'interpreter' });
  setUpMemory(twin.hardware);
  const { memory, edac, writeProtection } = access.chip.blocks;
  access.memory.forgetAll();
  await copy(access, twin, memory, ['MCFG1'], memory.registers.MCFG1.fields.PRWDH.mask);
  await copy(access, twin, memory, ['MCFG2']);
  if (access.board.sdram) {
    await copy(access, twin, memory, ['MCFG3']);
    // The SDRAM's own mode register has to learn the CAS latency too.
    const { MCFG2 } = addressesOf(memory);
    const { fields, writable } = memory.registers.MCFG2;
    await access.bus.writeWords(MCFG2, [fields.SDRCMD.with(twin.peekWord(MCFG2)!, SDRAM_LOAD_MODE)], writable);
  }
  await copy(access, twin, writeProtection, ['WPR1', 'WPR2']);
  if (!edac) return;
  const { ROMEEN, PRBS, TCB } = edac.registers.MECFG1.fields;
  await copy(access, twin, edac, ['MECFG1'], ROMEEN.mask | PRBS.mask | TCB.mask);
  await copy(access, twin, edac, ['MECFG2', 'MECFG3']);
}

/** Finds a bank that is missing, or smaller than the board file says. It overwrites two words of each. */
export async function probeRam({ bus, board }: ChipAccess): Promise<void> {
  const banks = memoryRegions(board).filter(({ kind }) => kind !== 'prom');
  const addresses = banks.flatMap(({ start, end }) => [start, (start + end) / 2]);
  const markOf = (address: number): number => (address ^ PROBE_PATTERN) >>> 0;
  const wrongWord = async (): Promise<number | undefined> => {
    for (const address of addresses) await bus.send(address, [markOf(address)]);
    for (const address of addresses) if ((await bus.readWord(address)) !== markOf(address)) return address;
    return undefined;
  };
  const suspect = await wrongWord();
  if (suspect === undefined) return;
  const address = await wrongWord();
  if (address === undefined) return bus.warnOfStrayWrite(suspect);
  const found = await bus.readWord(address);
  const alias = addresses.find((other) => markOf(other) === found);
  const fault =
    alias === undefined ? `no RAM answers at ${hex(address)}` : `${hex(address)} and ${hex(alias)} are the same word`;
  throw new Refusal(`${fault} on ${bus.name}; check the banks, their size and their width in board ${board.name}`);
}

/** Stops what the last program left going. */
export async function quietenDevices(access: ChipAccess, twin: Machine): Promise<void> {
  const { timers, interrupts, cacheTest } = access.chip.blocks;
  await copy(access, twin, timers, ['control1', 'control2']);
  await copy(access, twin, interrupts, ['mask', 'force']);
  if (!cacheTest) return;
  const { writable, fields } = cacheTest.registers.CCR1;
  await access.bus.writeWords(addressesOf(cacheTest).CCR1, [fields.CNTRST.mask], writable);
  await copy(access, twin, cacheTest, ['CCR2']);
}

/** `twin` has just been loaded. */
export async function setUpDevices(access: ChipAccess, twin: Machine): Promise<void> {
  const { bus, chip, caches } = access;
  const { timers, uarts, ahbStatus, cacheControl } = chip.blocks;
  await copy(access, twin, timers, ['reload1', 'counter1', 'reload2', 'counter2', 'prescalerReload', 'prescaler']);
  if (access.board.watchdogResets) await copy(access, twin, timers, ['watchdog']);
  for (const uart of uarts) {
    await copy(access, twin, uart, ['scaler', 'control', 'status']);
    // A byte that was received for the last program.
    await bus.readOnce(addressesOf(uart).data, 1);
  }
  await copy(access, twin, ahbStatus, ['status']);
  await caches.flush('icache', 'dcache');
  // Snooping is an option of the LEON2.
  const { DS } = cacheControl.registers.CCR.fields;
  const { CCR } = addressesOf(cacheControl);
  await bus.writeWords(CCR, [twin.peekWord(CCR)!], cacheControl.registers.CCR.writable & ~DS.mask);
  // It does not read back, so it is sent twice in case one is garbled.
  await bus.send(IRQ.clear, [ALL_INTERRUPTS]);
  await bus.send(IRQ.clear, [ALL_INTERRUPTS]);
}
