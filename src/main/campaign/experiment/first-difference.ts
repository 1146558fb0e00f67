import { setBits } from '../../../sim/bits';
import { floatIndex } from '../../../sim/cpu/register-file';
import { psrOf } from '../../../sim/cpu/state';
import { decode } from '../../../sim/isa/decode';
import type { Moment } from '../../../sim/types';
import { instructionAt } from '../../../sim/debug/inspect';
import type { Playback } from './playback';

/** Runs one instruction, and describes all that it used, did and took. */
function describeStep(playback: Playback): { text: string; hasEnded: boolean } {
  const { machine } = playback;
  const { cpu } = machine.hardware;
  const { word, reads, writes, floatReads, floatWrites } = decode(instructionAt(machine.hardware, cpu.state.pc) ?? 0);
  const values = (integers: number, floats: number): number[] => [
    ...setBits(integers).map((register) => cpu.read(register)),
    ...setBits(floats).map((register) => cpu.registers.words[floatIndex(register)]),
  ];
  const before = values(reads, floatReads);
  const { instructions } = cpu.state;
  const hasEnded = playback.runTo(machine.isWaiting ? playback.nextEvent : machine.cycles + 1) !== undefined;
  const { pc, npc, y } = cpu.state;
  // An interrupt may have come instead of the instruction.
  const effects = cpu.state.instructions === instructions ? [] : [word, before, values(writes, floatWrites)];
  return { text: [machine.cycles, pc, npc, psrOf(cpu.state), y, cpu.fpu.fsr, effects].join(), hasEnded };
}

/** Steps two runs that are at the same moment side by side, until they differ or `clean` ends. */
export function findFirstDifference(clean: Playback, faulty: Playback): Moment | undefined {
  for (;;) {
    const moment = faulty.now;
    const [expected, actual] = [describeStep(clean), describeStep(faulty)];
    if (expected.text !== actual.text) return moment;
    if (expected.hasEnded) return undefined;
  }
}
