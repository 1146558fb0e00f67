/** Random faults, aimed at what a random program uses: a uniform choice would nearly always stay latent. */
import { CHIPS } from '../../../src/sim/chips';
import type { Fault, Site, Trigger } from '../../../src/sim/faults/fault';
import { flipFlopsOf } from '../../../src/sim/faults/flip-flops';
import { bitsOf, cacheShape } from '../../../src/sim/faults/sites';
import type { Machine } from '../../../src/sim/machine';
import type { Random } from '../random';
import { DATA, DATA_SIZE, DATA_WAYS, ENTRY, EXIT, PROM_ROUTINE, SDRAM, STACK_TOP, WAY_SIZE } from './layout';

const NEARBY_WORDS = 12;
const LONGEST_DELAY = 5000;

function codeAddress(random: Random, machine: Machine) {
  const { pc } = machine.registers();
  return pc >= ENTRY && pc < EXIT ? pc + 4 * random.between(-NEARBY_WORDS, NEARBY_WORDS) : ENTRY;
}

const DATA_WORDS = Array.from({ length: DATA_WAYS }, (_, way) =>
  Array.from({ length: DATA_SIZE / 4 }, (_, word) => DATA + way * WAY_SIZE + 4 * word),
).flat();

/** What is in the cache has been used, and is likely to be used again. */
function dataAddress(random: Random, machine: Machine) {
  const cached = DATA_WORDS.filter((address) => machine.hardware.cpu.caches.dcache.rankHolding(address) >= 0);
  return random.pick(cached.length > 0 && random.chance(0.7) ? cached : DATA_WORDS);
}

function randomSite(random: Random, machine: Machine): Site {
  const [code, data] = [codeAddress(random, machine), dataAddress(random, machine)];
  const elsewhere = random.pick([STACK_TOP - 256, PROM_ROUTINE, SDRAM]) + 4 * random.below(32);
  const inCache = (kind, address: number) => {
    const { ways, sets, words } = cacheShape(kind);
    const slot = { way: random.below(ways), set: Math.floor(address / 4 / words) % sets, word: (address / 4) % words };
    return random.chance(0.5) ? { kind, address } : { kind, ...slot };
  };
  const controls = [...flipFlopsOf(CHIPS[machine.board.chip]).keys()];
  return random.weighted<Site>([
    [4, { kind: 'mem', address: random.pick([code, data, data, elsewhere]) }],
    [2, { kind: 'reg', register: random.between(1, 31) }],
    [1, { kind: 'reg', register: random.between(8, 31), window: random.below(8) }],
    [2, { kind: 'freg', register: random.below(32) }],
    [2, inCache('icache', code)],
    [2, inCache('itag', code)],
    [2, inCache('dcache', data)],
    [2, inCache('dtag', data)],
    [0.5, { kind: 'ctrl', name: random.pick(controls.filter((name) => !name.includes('.'))) }],
    [0.5, { kind: 'ctrl', name: random.pick(controls) }],
  ]);
}

/** Neighbouring bits share a parity bit, so a pair of them gets through a cache. */
export function randomFault(random: Random, machine: Machine): Fault {
  const site = randomSite(random, machine);
  const stored = bitsOf(machine.board, site);
  const first = random.below(stored.length);
  const at: Trigger = random.chance(0.7)
    ? { cycle: machine.cycles + random.below(LONGEST_DELAY) }
    : { address: codeAddress(random, machine), arrival: random.between(1, 4) };
  return { site, bits: stored.slice(first, first + random.pick([1, 1, 1, 1, 1, 2, 2, 3])), at };
}
