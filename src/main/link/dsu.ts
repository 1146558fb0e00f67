/** The DSU's control register: halting the processor and letting it go. */
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../../shared/refusal';
import { Control, CONTROL_BLOCK } from '../../sim/dsu/registers';
import { DSU, IRQ } from './addresses';
import type { LinkBus } from './link-bus';

const { RE, PE, EE, DM, BN, BW, BE, FT, DCM, TE } = Control;
/** BW lets BN and SS act; BE keeps the PC of a trap that would end in error mode. */
const ALWAYS = FT.mask | BE.mask | BW.mask;
/** The bits that stay as they were written. The chip sets BN at every stop. */
const SETTINGS = CONTROL_BLOCK.registers.control.writable & ~BN.mask;
const TRACE_FROZEN_INTERRUPT = 1 << 11;
const ATTEMPTS = 3;
const POLL_MS = 10;

/** These two are in different bytes, so one garbled byte does not fake a halt. */
export const isHalted = (status: number): boolean => DM.isSet(status) && BN.isSet(status);

export class Dsu {
  /** As of the last halt. */
  isInErrorMode = false;
  /** As last written. */
  private settings = 0;

  constructor(private readonly bus: LinkBus) {}

  get isTracing(): boolean {
    return TE.isSet(this.settings);
  }

  async status(): Promise<number> {
    return (await this.bus.readChanging(DSU.control, 1))[0];
  }

  /** Cheaper than `status` while the processor runs as it was told to. */
  async poll(): Promise<number> {
    const [status] = await this.bus.readOnce(DSU.control, 1);
    return this.hasOurSettings(status) && !DM.isSet(status) && !PE.isSet(status) ? status : this.status();
  }

  /** False after a reset. */
  hasOurSettings(status: number): boolean {
    return (status & SETTINGS) === this.settings;
  }

  async halt(): Promise<void> {
    const before = await this.status();
    if (!EE.isSet(before)) {
      throw new Refusal(`the processor on ${this.bus.name} cannot be halted: its DSUEN pin is low; set it high`);
    }
    await this.hold(ALWAYS | (before & TE.mask));
    const status = await this.waitForHalt(this.bus.channel.options.patienceMs);
    if (status === undefined) throw new Refusal(`the processor on ${this.bus.name} does not halt; reset the board`);
    this.isInErrorMode = PE.isSet(status);
  }

  /** While halted, if it is in error mode. PSR, PC and nPC must then be written. */
  async leaveErrorMode(): Promise<void> {
    for (let attempt = 0; this.isInErrorMode; attempt++) {
      if (attempt === ATTEMPTS)
        throw new Refusal(`the processor on ${this.bus.name} stays in error mode; reset the board`);
      await this.bus.writeWords(DSU.control, [this.settings | BN.mask | RE.mask], SETTINGS | BN.mask);
      this.isInErrorMode = PE.isSet(await this.status());
    }
  }

  /** While halted. Ending a trace raises an interrupt, which the program is not to see. */
  async setTracing(isOn: boolean): Promise<void> {
    if (isOn === this.isTracing) return;
    if (isOn) return this.hold(this.settings | TE.mask);
    const [pending] = await this.bus.readChanging(IRQ.pending, 1);
    await this.hold(this.settings & ~TE.mask);
    if (!(pending & TRACE_FROZEN_INTERRUPT)) await this.bus.writeOnce(IRQ.clear, [TRACE_FROZEN_INTERRUPT]);
  }

  async withoutTracing<Result>(action: () => Promise<Result>): Promise<Result> {
    const { isTracing } = this;
    await this.setTracing(false);
    try {
      return await action();
    } finally {
      await this.setTracing(isTracing);
    }
  }

  /** Lets a halted processor go, exactly once, until one of these reasons to halt. Returns the status just after. */
  go(reasons: number): Promise<number> {
    return this.release(ALWAYS | reasons | (this.settings & TE.mask));
  }

  /** Lets it run as if no debugger had been there. */
  async letGo(): Promise<void> {
    await this.setTracing(false);
    await this.release(0);
  }

  /** Undefined if it still runs. */
  async waitForHalt(ms: number): Promise<number | undefined> {
    for (let waited = 0; waited <= ms; waited += POLL_MS) {
      const status = await this.poll();
      if (isHalted(status)) return status;
      await sleep(POLL_MS);
    }
    return undefined;
  }

  private async hold(settings: number): Promise<void> {
    await this.bus.writeWords(DSU.control, [settings | BN.mask], SETTINGS | BN.mask);
    this.settings = settings;
  }

  private async release(wanted: number): Promise<number> {
    const before = this.settings;
    // A step that has ended looks like one that never arrived, unless each write differs. DCM is otherwise unused.
    const settings = DCM.with(wanted, +!DCM.isSet(before));
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const [glimpse] = (await this.bus.writeAndLook(DSU.control, [settings])) ?? [];
      const status = glimpse !== undefined && (glimpse & SETTINGS) === settings ? glimpse : await this.status();
      if ((status & SETTINGS) === settings) {
        this.settings = settings;
        return status;
      }
      if (glimpse !== undefined) this.bus.warnOfStrayWrite(DSU.control);
      if ((status & SETTINGS) !== before || !isHalted(status)) break;
    }
    await this.halt();
    throw new Refusal(
      `the command to run was damaged on ${this.bus.name}; the processor is halted, but may have run on`,
    );
  }
}
