import { hex, WORD_BYTES } from '../bits';
import type { Context } from '../context';
import type { RegisterBank } from '../devices/device';
import type { BusSlave, Transfer } from './bus';

/** The bridge decodes ten address bits, so the registers repeat. */
const DECODED_BYTES = 0x400;
const TRANSFER_CYCLES = 3;

const slotOf = (address: number): number => (address % DECODED_BYTES) >>> 2;

/** The way to the on-chip registers. They take whole words, whatever the size of the access. */
export class ApbBridge implements BusSlave {
  private readonly slots = new Array<{ device: RegisterBank; name: string } | undefined>(DECODED_BYTES / WORD_BYTES);

  constructor(private readonly context: Context) {}

  attach(device: RegisterBank): void {
    for (const [name, { offset }] of Object.entries(device.block.registers)) {
      this.slots[slotOf(device.block.base + offset)] = { device, name };
    }
  }

  peek(address: number): number | undefined {
    const slot = this.slots[slotOf(address)];
    return slot?.device.peek(slot.name);
  }

  read(transfer: Transfer): number {
    const slot = this.begin(transfer);
    if (!slot) return 0;
    const { clock } = this.context;
    if (slot.device.isSteady(slot.name)) return slot.device.read(slot.name);
    const value = slot.device.read(slot.name);
    clock.changes++;
    clock.reschedule();
    return value;
  }

  write(transfer: Transfer, word: number): void {
    const slot = this.begin(transfer);
    slot?.device.write(slot.name, word >>> 0);
    this.context.clock.changes++;
    this.context.clock.reschedule();
  }

  private begin(transfer: Transfer): { device: RegisterBank; name: string } | undefined {
    const { address, isWrite } = transfer;
    const slot = this.slots[slotOf(address)];
    transfer.duration = TRANSFER_CYCLES;
    this.context.clock.catchUp();
    if (slot) return slot;
    const effect = isWrite ? 'the write is lost' : 'it reads as 0';
    this.context.journal.warn('unassigned', () => `no register is assigned to ${hex(address)}; ${effect}`);
    return undefined;
  }
}
