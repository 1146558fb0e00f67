/** AMD's command set: which sequences of writes mean what. */

/** The bytes that one access of a chip moves, which its BYTE# pin decides. */
export type UnitBytes = 1 | 2;

export const Code = {
  unlock1: 0xaa,
  unlock2: 0x55,
  reset: 0xf0,
  autoselect: 0x90,
  query: 0x98,
  program: 0xa0,
  erase: 0x80,
  chipErase: 0x10,
  sectorErase: 0x30,
  suspend: 0xb0,
  resume: 0x30,
  enterBypass: 0x20,
  leaveBypass1: 0x90,
  leaveBypass2: 0x00,
} as const;

/** In units. Higher address bits than `decoded` do not count in a command. */
const ADDRESSES = {
  1: { first: 0xaaa, second: 0x555, query: 0xaa, decoded: 0xfff },
  2: { first: 0x555, second: 0x2aa, query: 0x55, decoded: 0x7ff },
} as const;

/** How far a sequence has got. */
export type Step =
  | 'idle'
  | 'unlocking'
  | 'unlocked'
  | 'program'
  | 'erase'
  | 'erase-unlocking'
  | 'erase-unlocked'
  | 'bypass'
  | 'bypass-program'
  | 'bypass-leaving';

export type Command = 'reset' | 'autoselect' | 'query' | 'program' | 'chipErase' | 'sectorErase' | 'resume';

export interface Outcome {
  readonly next: Step;
  readonly command?: Command;
}

/** A rule without a code or an address takes any. */
interface Rule extends Outcome {
  readonly code?: number;
  readonly at?: 'first' | 'second' | 'query';
}

const RULES: Record<Step, readonly Rule[]> = {
  idle: [
    { code: Code.unlock1, at: 'first', next: 'unlocking' },
    { code: Code.query, at: 'query', next: 'idle', command: 'query' },
    { code: Code.resume, next: 'idle', command: 'resume' },
  ],
  unlocking: [{ code: Code.unlock2, at: 'second', next: 'unlocked' }],
  unlocked: [
    { code: Code.autoselect, at: 'first', next: 'idle', command: 'autoselect' },
    { code: Code.program, at: 'first', next: 'program' },
    { code: Code.erase, at: 'first', next: 'erase' },
    { code: Code.enterBypass, at: 'first', next: 'bypass' },
  ],
  program: [{ next: 'idle', command: 'program' }],
  erase: [{ code: Code.unlock1, at: 'first', next: 'erase-unlocking' }],
  'erase-unlocking': [{ code: Code.unlock2, at: 'second', next: 'erase-unlocked' }],
  'erase-unlocked': [
    { code: Code.chipErase, at: 'first', next: 'idle', command: 'chipErase' },
    { code: Code.sectorErase, next: 'idle', command: 'sectorErase' },
  ],
  bypass: [
    { code: Code.program, next: 'bypass-program' },
    { code: Code.leaveBypass1, next: 'bypass-leaving' },
    { next: 'bypass' },
  ],
  'bypass-program': [{ next: 'bypass', command: 'program' }],
  'bypass-leaving': [{ code: Code.leaveBypass2, next: 'idle' }, { next: 'bypass' }],
};

/** Any write out of sequence acts as the reset command does. */
const RESET: Outcome = { next: 'idle', command: 'reset' };

export function decodeWrite(step: Step, unitBytes: UnitBytes, address: number, code: number): Outcome {
  const addresses = ADDRESSES[unitBytes];
  const isAt = ({ at }: Rule): boolean => !at || addresses[at] === (address & addresses.decoded);
  return RULES[step].find((rule) => (rule.code ?? code) === code && isAt(rule)) ?? RESET;
}
