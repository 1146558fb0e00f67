/** Puts the helper program in a board's RAM, and has it do jobs. */
import { setTimeout as sleep } from 'node:timers/promises';
import { hex } from '../../formats/hex';
import { endOf, type Segment } from '../../formats/segments';
import { KIB } from '../../shared/quantity';
import { Refusal } from '../../shared/refusal';
import { WORD_BYTES } from '../../sim/bits';
import type { Board } from '../../sim/board';
import { CHIPS } from '../../sim/chips';
import { Psr } from '../../sim/cpu/state';
import { trapName } from '../../sim/cpu/traps';
import { Control, CONTROL_BLOCK, PROCESSOR_BLOCK, TrapRegister } from '../../sim/dsu/registers';
import { Area } from '../../sim/memory/address-map';
import { CacheMode } from '../../sim/memory/cache';
import { assemble, type Assembly } from '../prom/assembler';
import { ramSpans, type Span } from '../prom/board-memory';
import { crc32 } from '../prom/crc';
import { registerAddress, type RegisterWrite } from '../prom/start-state';
import { bytesOf, wordsOf } from '../prom/words';
import type { FlashLink } from './flash-link';
import { helperSource, JOB_WORDS, JobKind, PROGRAMMED } from './helper-program';

type Job = readonly [kind: number, first: number, second: number, third: number];

/** The most that one job programs. */
export const BLOCK_BYTES = 4 * KIB;
/** With one block, all of it fits in the smallest bank, even beside check bytes. */
const Ram = { code: Area.ram, unlock: Area.ram + 0x5e0, jobs: Area.ram + 0x600, blocks: Area.ram + 0x900 } as const;
/** A run costs a dozen exchanges with the board, so it takes many jobs. */
const MOST_JOBS = 32;
const MOST_BLOCKS = 8;

const CONTROL = registerAddress(CONTROL_BLOCK, 'control');
const RUN = Control.FT.mask | Control.BE.mask | Control.BW.mask | Control.BS.mask;
const HALT = RUN | Control.BN.mask;
const POLL_MS = 5;
/** A minute or more: ample for a slow clock, or for a simulated board on a busy machine. */
const MOST_POLLS = 12_000;

export class Helper {
  /** How many blocks `program` takes at once. */
  readonly blocksPerRun: number;
  private readonly code: Assembly;
  private readonly saved: RegisterWrite[] = [];

  constructor(
    private readonly link: FlashLink,
    private readonly board: Board,
  ) {
    this.code = assemble(helperSource(board, Ram.jobs, Ram.unlock), Ram.code);
    if (Ram.code + this.code.words.length * WORD_BYTES > Ram.unlock) throw new Error('the flash helper is too long');
    this.blocksPerRun = Math.min(MOST_BLOCKS, Math.floor((ramSpans(board)[0].end - Ram.blocks) / BLOCK_BYTES));
  }

  /** Lets PROM be written, and lets its status be read past the cache and EDAC. */
  async install(): Promise<void> {
    const { memory, edac, cacheControl } = CHIPS[this.board.chip].blocks;
    const { FI, FD, ICS } = cacheControl.registers.CCR.fields;
    await this.command(CONTROL, HALT);
    await this.command(CONTROL, HALT | Control.RE.mask);
    await this.link.writeWords(Ram.code, this.code.words);
    await this.command(registerAddress(PROCESSOR_BLOCK, 'PSR'), Psr.S.mask | Psr.PIL.mask);

    const flush = FI.mask | FD.mask;
    await this.change(registerAddress(cacheControl, 'CCR'), () => ICS.with(flush, CacheMode.on), flush);
    if (edac)
      await this.change(registerAddress(edac, 'MECFG1'), (old) => edac.registers.MECFG1.fields.ROMEEN.with(old, 0));
    await this.change(registerAddress(memory, 'MCFG1'), (old) => memory.registers.MCFG1.fields.PRWEN.with(old, 1));
  }

  /** Puts back the registers that `install` changed. */
  async remove(): Promise<void> {
    for (const { address, value } of this.saved.splice(0).reverse()) await this.command(address, value);
  }

  /** Write cycles of the PROM's own width. */
  async write(cycles: readonly RegisterWrite[]): Promise<void> {
    await this.run(cycles.map(({ address, value }) => [JobKind.write, address, value, 0]));
  }

  async crcs(spans: readonly Span[]): Promise<number[]> {
    const crcs: number[] = [];
    for (let first = 0; first < spans.length; first += MOST_JOBS) {
      const jobs = spans.slice(first, first + MOST_JOBS).map(({ start, end }): Job => [JobKind.crc, start, end, 0]);
      await this.run(jobs);
      crcs.push(...(await this.results(jobs.length)));
    }
    return crcs;
  }

  /**
   * `unlock` is the three writes that come before each datum. `onSent` hears of each block, and may throw to stop.
   * Returns the address that failed, if one did.
   */
  async program(
    blocks: readonly Segment[],
    unlock: readonly RegisterWrite[],
    onSent: (block: Segment) => void,
  ): Promise<number | undefined> {
    const copies = blocks.map(({ data }, index) => ({ address: Ram.blocks + index * BLOCK_BYTES, data }));
    for (const [index, { address, data }] of copies.entries()) {
      // Reading back would halve the speed. The CRC finds any damage, and a dead link fails again there.
      await this.link.writeWords(address, wordsOf(data), { verify: false }).catch(() => {});
      onSent(blocks[index]);
    }
    await this.repair([{ address: Ram.code, data: bytesOf(this.code.words) }, ...copies]);
    await this.link.writeWords(
      Ram.unlock,
      unlock.flatMap(({ address, value }) => [address, value]),
    );
    await this.run(blocks.map((block, index) => [JobKind.program, block.address, endOf(block), copies[index].address]));
    return (await this.results(blocks.length)).find((result) => result !== PROGRAMMED);
  }

  /** Writes again, with reading back, whatever RAM does not hold as it should. */
  private async repair(segments: readonly Segment[]): Promise<void> {
    const spans = segments.map((segment) => ({ start: segment.address, end: endOf(segment) }));
    // The helper itself stops at a word that never arrived, if EDAC is on.
    const crcs = await this.crcs(spans).catch((): number[] => []);
    for (const [index, { address, data }] of segments.entries()) {
      if (crcs[index] !== crc32(data)) await this.link.writeWords(address, wordsOf(data));
    }
  }

  private async run(jobs: readonly Job[]): Promise<void> {
    const { link } = this;
    const pc = registerAddress(PROCESSOR_BLOCK, 'PC');
    await link.writeWords(Ram.jobs, [...jobs, [JobKind.end, 0, 0, 0]].flat());
    await link.writeWords(pc, [Ram.code, Ram.code + WORD_BYTES]);
    await this.command(CONTROL, RUN);
    for (let polls = 0; !(await this.isHalted()); polls++) {
      if (polls === MOST_POLLS) {
        await this.command(CONTROL, HALT);
        throw new Refusal('the helper program on the board did not finish');
      }
      await sleep(POLL_MS);
    }

    const [stoppedAt] = await link.readWords(pc, 1);
    if (stoppedAt === this.code.addressOf('finished')) return;
    const [trap] = await link.readWords(registerAddress(PROCESSOR_BLOCK, 'DTR'), 1);
    const cause = `${trapName(TrapRegister.TT.get(trap))} at ${hex(stoppedAt)}`;
    throw new Refusal(`the helper program on the board stopped on ${cause}; does the board file describe this board?`);
  }

  /** A garbled answer must not pass for a halt, so one that says so is asked for again. */
  private async isHalted(): Promise<boolean> {
    const saysSo = async (once: boolean): Promise<boolean> =>
      Control.DM.isSet((await this.link.readWords(CONTROL, 1, { once }))[0]);
    return (await saysSo(true)) && saysSo(false);
  }

  private async results(jobs: number): Promise<number[]> {
    const words = await this.link.readWords(Ram.jobs, jobs * JOB_WORDS);
    return words.filter((_, index) => index % JOB_WORDS === JOB_WORDS - 1);
  }

  private async change(address: number, edit: (old: number) => number, bitsOnRestoring = 0): Promise<void> {
    const [old] = await this.link.readWords(address, 1);
    this.saved.push({ address, value: (old | bitsOnRestoring) >>> 0 });
    await this.command(address, edit(old));
  }

  /** For registers that do not read back as they were written. */
  private command(address: number, value: number): Promise<void> {
    return this.link.writeWords(address, [value], { verify: false });
  }
}
