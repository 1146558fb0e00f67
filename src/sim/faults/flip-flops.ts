/** The control registers that `ctrl=` can upset. */
import { ALL_BITS, WORD_BYTES } from '../bits';
import type { Chip } from '../chips/chip';
import { registersOf } from '../chips/register-list';
import type { ListedRegister } from '../chips/register-list';
import type { Processor } from '../cpu/processor';
import { Asr16 } from '../cpu/register-file';
import { Psr, psrOf, Tbr, WIM_MASK, WINDOW_MASK, writableControl } from '../cpu/state';
import { writePsr } from '../cpu/state-registers';
import type { Fields } from '../devices/declaration';
import { Device } from '../devices/device';
import { PROCESSOR_BLOCK } from '../dsu/registers';
import { Fsr } from '../fpu/fsr';
import type { Hardware } from '../hardware';

export interface FlipFlops {
  /** The bits that are stored. */
  readonly mask: number;
  invert(hardware: Hardware, bits: number): void;
}

const WORD_ADDRESS = -WORD_BYTES;

const storedBits = (fields: Fields): number =>
  Object.values(fields).reduce((mask, field) => (field.access === 'w' ? mask : mask | field.mask), 0);

const inProcessor = (mask: number, invert: (cpu: Processor, bits: number) => void): FlipFlops => ({
  mask,
  invert: ({ cpu }, bits) => invert(cpu, bits),
});

/** The DSU's view of the processor's registers is not a second copy of them. */
const isOwnStorage = ({ name }: ListedRegister): boolean => !name.startsWith(`${PROCESSOR_BLOCK.name}.`);

/** By the name that a fault gives them: `psr`, or `UART1.control`. */
export function flipFlopsOf(chip: Chip): Map<string, FlipFlops> {
  const psrBits = writableControl(chip) | Psr.ICC.mask | WINDOW_MASK;
  const processor: Record<string, FlipFlops> = {
    pc: inProcessor(WORD_ADDRESS, ({ state }, bits) => (state.pc = (state.pc ^ bits) >>> 0)),
    npc: inProcessor(WORD_ADDRESS, ({ state }, bits) => (state.npc = (state.npc ^ bits) >>> 0)),
    psr: inProcessor(psrBits, (cpu, bits) => writePsr(cpu, psrOf(cpu.state) ^ bits)),
    wim: inProcessor(WIM_MASK, ({ state }, bits) => (state.wim ^= bits)),
    tbr: inProcessor(storedBits(Tbr), ({ state }, bits) => (state.tbr ^= bits)),
    y: inProcessor(ALL_BITS, ({ state }, bits) => (state.y ^= bits)),
    fsr: inProcessor(storedBits(Fsr), ({ fpu }, bits) => (fpu.fsr ^= bits)),
    asr18: inProcessor(ALL_BITS, ({ state }, bits) => (state.asr18 ^= bits)),
    ...(chip.hasRegisterEdac && {
      asr16: inProcessor(storedBits(Asr16), ({ registers }, bits) => registers.writeAsr16((registers.asr16 ^= bits))),
      asr17: inProcessor(ALL_BITS, ({ registers }, bits) => (registers.asr17 ^= bits)),
    }),
  };
  // A device's read-only fields are constants, or follow from something else.
  const devices = registersOf(chip)
    .filter(isOwnStorage)
    .map(({ name, declaration }): [string, FlipFlops] => [
      name,
      {
        mask: declaration.writable | declaration.clearable,
        invert: (hardware, bits) => invertInDevice(hardware, name, bits),
      },
    ]);
  return new Map([...Object.entries(processor), ...devices.filter(([, { mask }]) => mask !== 0)]);
}

function invertInDevice({ parts, context: { clock } }: Hardware, fullName: string, bits: number): void {
  const [block, name] = fullName.split('.');
  const device = Object.values(parts)
    .filter((part) => part instanceof Device)
    .find((each) => each.block.name === block && name in each.block.registers)!;
  clock.catchUp();
  // Not `peek`: a register such as GPIO.data reads as something other than what it stores.
  device.force(name, device.state[name] ^ bits);
  clock.reschedule();
}
