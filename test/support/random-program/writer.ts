import type { Random } from '../random';
import { Assembler, Cond, g4, g5, imm, type Label } from './assembler';
import { CHECKSUM, FREE_REGISTERS } from './layout';
import { Service } from './runtime';

/** Writes a few instructions that always come out at their end. */
export type Snippet = (writer: Writer) => void;
export type Menu = readonly (readonly [weight: number, snippet: Snippet])[];

export const repeated =
  (count: number, snippet: Snippet): Snippet =>
  (writer) => {
    for (let index = 0; index < count; index++) snippet(writer);
  };

export interface Plan {
  /** Keep to what SPARC V8 defines and QEMU gets right. */
  readonly portable: boolean;
  /** Snippets of exactly one instruction, which may stand in a delay slot. */
  readonly singles: Menu;
  readonly snippets: Menu;
  /** Drawing most registers from a few makes instructions depend on each other. */
  readonly favourites: readonly number[];
}

export interface Scope {
  /** The registers that are still free to count loops. */
  readonly counters: readonly number[];
  readonly callees: readonly Label[];
  /** A leaf routine needs %o7 and SPARE kept. */
  readonly leaf: boolean;
  /** How much deeper blocks may nest. */
  readonly depth: number;
}

/** The place where a snippet is being written, and the choices that all snippets share. */
export class Writer {
  constructor(
    readonly random: Random,
    readonly code: Assembler,
    readonly plan: Plan,
    readonly scope: Scope,
  ) {}

  within(scope: Partial<Scope>) {
    return new Writer(this.random, this.code, this.plan, { ...this.scope, ...scope });
  }

  destination() {
    return this.random.pick(this.random.chance(0.7) ? this.plan.favourites : FREE_REGISTERS);
  }

  source() {
    return this.random.chance(0.1) ? this.random.below(32) : this.destination();
  }

  operand() {
    const { random } = this;
    if (random.chance(0.6)) return this.source();
    return imm(random.pick([0, 1, -1, 4, 31, 32, -0x1000, 0xfff, random.below(32), random.word(), random.word()]));
  }

  single(count = 1) {
    while (count-- > 0) this.random.weighted(this.plan.singles)(this);
  }

  block(length = this.random.between(1, 4)) {
    if (this.scope.depth === 0) return this.single(length);
    const inner = this.within({ depth: this.scope.depth - 1 });
    while (length-- > 0) {
      this.random.weighted(this.plan.snippets)(inner);
      if (this.random.chance(0.4)) this.fold(this.destination());
      if (this.random.chance(0.3)) this.hop();
    }
  }

  /** Once the interpreter has taken over it runs on to the next jump, so this hands back to translated code. */
  hop() {
    this.code.branch(Cond.always, this.code.ahead(2), { annul: true });
    this.code.nop();
  }

  /** Adds a register to the checksum. */
  fold(register: number) {
    this.code.op('add', CHECKSUM, register, CHECKSUM);
  }

  /** Logs two registers with the flags, Y and FSR, or where a trap would break up hot code, only folds the first. */
  observe(first = g4, second = g5) {
    if (!this.plan.portable) return this.fold(first);
    this.code.mov(first, g4);
    this.code.mov(second, g5);
    this.code.trap(Service.observe);
  }

  /** Stores a constant, through %g4 and %g5. */
  poke(address: number, value: number) {
    this.code.set(address, g5);
    this.code.set(value, g4);
    this.code.op('st', g5, imm(0), g4);
  }
}
