/** What only the BM3803MG has: its devices, caches, memory controller and ancillary registers. */
import { setBits } from '../../../src/sim/bits';
import { decode } from '../../../src/sim/isa/decode';
import { Cond, Label, NOP, g0, g4, g5, imm, inSpace, o7 } from './assembler';
import { callRoutine } from './flow-snippets';
import { ALTERNATE_ACCESSES, changePsr, dataOffset, dataRegister, harmlessWord, plainAccess } from './integer-snippets';
import * as layout from './layout';
import { AWAITING_INTERRUPT, FIRST_WATCHPOINT_ASR, Psr } from './runtime';
import type { Menu, Writer } from './writer';

const ON_CHIP = 0x8000_0000;
const IO_SPACE = 0x2000_0000;
const [MCFG1, MCFG2, MCFG3, CCR, POWER_DOWN, WPR1] = [0x00, 0x04, 0x08, 0x14, 0x18, 0x1c].map((at) => ON_CHIP + at);
const [IRQ_MASK, IRQ_PENDING, IRQ_FORCE, IRQ_CLEAR] = [0x90, 0x94, 0x98, 0x9c].map((at) => ON_CHIP + at);
const [PRESCALER_COUNTER, PRESCALER_RELOAD] = [ON_CHIP + 0x60, ON_CHIP + 0x64];
const TIMERS = [ON_CHIP + 0x40, ON_CHIP + 0x50];
const UARTS = [ON_CHIP + 0x70, ON_CHIP + 0x80, ON_CHIP + 0xe0];
const GPIO_INTERRUPTS = ON_CHIP + 0xa8;
const GPIO_ON_EDGES = 0x4040_4040;
const ON_CHIP_WORDS = 0x120 / 4;
const Timer = { counter: 0, reload: 4, control: 8, EN: 1, RL: 2, LD: 4, firstInterrupt: 8 };
const Uart = { data: 0, status: 4, control: 8, scaler: 12, TH: 4, enabled: 3, interrupts: 0xc, LB: 0x80 };
const Ccr = { enabled: 0xf, states: 0xf, freezeOnInterrupt: 0x30, IB: 0x1_0000, flush: 0x60_0000 };
const Mcfg1 = { readWaits: 0x3, width: 0x300, PRWEN: 0x800, writeWaits: 0x3000, IOEN: 0x8_0000, ioWaits: 0x30_0000 };
const Mcfg2 = {
  readWaits: 0x3,
  width: 0x30,
  RMW: 0x40,
  bankSize: 0x1e00,
  SDREN: 0x4000,
  writeWaits: 0x1_8000,
  sdramTiming: 0x4400_0000,
};
const Asi = { flushI: 5, flushD: 6, iTag: 0xc, iData: 0xd, dTag: 0xe, dData: 0xf };
const ALL_INTERRUPTS = 0xfffe;
const MAC_ASR = 18;
const STEERING = ['call', 'branch', 'jmpl', 'save', 'restore', 'write'];

function changeRegister({ code }: Writer, address: number, field: number, value: number) {
  code.set(address, g5);
  code.op('ld', g5, g0, g4);
  code.set(field, g5);
  code.op('andn', g4, g5, g4);
  code.set(value & field, g5);
  code.op('or', g4, g5, g4);
  code.set(address, g5);
  code.op('st', g5, g0, g4);
}

function startTimer(writer: Writer, timer: number, control: number) {
  const prescale = writer.random.between(3, 9);
  writer.poke(PRESCALER_RELOAD, prescale);
  writer.poke(PRESCALER_COUNTER, writer.random.below(prescale));
  writer.poke(timer + Timer.reload, writer.random.between(40, 300));
  writer.poke(timer + Timer.control, control);
}

function interrupts(writer: Writer) {
  const { random } = writer;
  random.pick([
    () => startTimer(writer, random.pick(TIMERS), Timer.LD | random.pick([Timer.EN | Timer.RL, Timer.EN, 0])),
    () => writer.poke(IRQ_MASK, random.word() | random.pick([0, ALL_INTERRUPTS])),
    () => {
      writer.poke(IRQ_MASK, random.word() | ALL_INTERRUPTS);
      writer.poke(IRQ_FORCE, random.word() & random.word());
    },
    () => writer.poke(IRQ_FORCE, 1 << random.between(1, 15)),
    () => writer.poke(IRQ_CLEAR, random.word()),
    () => writer.poke(GPIO_INTERRUPTS, random.word() | GPIO_ON_EDGES),
  ])();
}

export function startInterrupts(writer: Writer) {
  writer.poke(IRQ_MASK, ALL_INTERRUPTS);
  startTimer(writer, TIMERS[1], Timer.LD | Timer.EN | Timer.RL);
}

function uart(writer: Writer) {
  const { random, code } = writer;
  const base = random.pick(UARTS);
  writer.poke(base + Uart.scaler, random.between(1, 6));
  writer.poke(base + Uart.control, Uart.enabled | (random.word() & (Uart.interrupts | Uart.LB)));
  for (let count = random.between(1, 3); count > 0; count--) {
    code.set(base, g5);
    if (random.chance(0.7)) poll(writer, () => code.op('andcc', g4, imm(Uart.TH), g0), Uart.status);
    code.op(random.pick(['st', 'st', 'ld']), g5, imm(Uart.data), writer.destination());
  }
}

/** Loads from %g5 + offset into %g4 for as long as `test` sets Z. */
function poll({ random, code }: Writer, test: () => void, offset = 0) {
  const again = code.place();
  code.op('ld', g5, imm(offset), g4);
  test();
  code.branch(Cond.e, again, { annul: random.chance(0.3) });
  // A loop that counts its turns is not pure polling, and must not be skipped as if it were.
  if (random.chance(0.25)) code.op('add', layout.TURN_COUNTER, imm(1), layout.TURN_COUNTER);
  else code.nop();
}

function waitForTimer(writer: Writer) {
  const { random, code, scope } = writer;
  if (scope.leaf) return;
  changePsr(writer, Psr.PIL, 0);
  writer.poke(IRQ_MASK, ALL_INTERRUPTS);
  startTimer(writer, TIMERS[0], Timer.LD | Timer.EN | Timer.RL);
  random.pick([
    () => {
      writer.poke(POWER_DOWN, 0);
      writer.single(random.below(3));
      code.op('ld', layout.DATA_POINTER, g0, writer.destination());
    },
    () => {
      code.set(layout.INTERRUPT_COUNT, g5);
      code.op('ld', g5, g0, layout.SPARE);
      poll(writer, () => code.op('subcc', g4, layout.SPARE, g0));
      code.mov(g0, layout.SPARE);
    },
    () => {
      code.set(TIMERS[0] + Timer.counter, g5);
      poll(writer, () => code.op('andcc', g4, imm(0x20), g0));
    },
    () => {
      writer.poke(IRQ_MASK, ALL_INTERRUPTS & ~(1 << Timer.firstInterrupt));
      code.set(IRQ_PENDING, g5);
      poll(writer, () => code.op('andcc', g4, imm(1 << Timer.firstInterrupt), g0));
      writer.poke(IRQ_MASK, ALL_INTERRUPTS);
    },
    () => {
      const woken = new Label();
      code.set(woken, g5);
      code.set(AWAITING_INTERRUPT, layout.SPARE);
      code.branch(Cond.always, code.place(), { annul: random.chance(0.5) });
      code.nop();
      code.place(woken);
    },
  ])();
  if (random.chance(0.5)) writer.poke(TIMERS[0] + Timer.control, 0);
}

function readDevice(writer: Writer) {
  const { random, code } = writer;
  code.set(
    random.chance(0.5) ? random.pick([...TIMERS, PRESCALER_COUNTER]) : ON_CHIP + 4 * random.below(ON_CHIP_WORDS),
    g5,
  );
  code.op(random.pick(['ld', 'ld', 'ld', 'ldub', 'ldsh', 'ldd']), g5, g0, writer.destination() & ~1);
}

function cacheControl(writer: Writer) {
  const { random } = writer;
  const options = Ccr.IB | (random.chance(0.3) ? Ccr.freezeOnInterrupt : 0) | (random.chance(0.3) ? Ccr.flush : 0);
  writer.poke(CCR, random.word() & (options | Ccr.states));
  writer.block();
  writer.poke(CCR, (random.word() & options & ~Ccr.flush) | Ccr.enabled);
}

function anySpace(writer: Writer) {
  const { random, code } = writer;
  const instruction = random.pick(ALTERNATE_ACCESSES);
  const asi = random.below(instruction.kind === 'load' ? 16 : Asi.iTag) | random.pick([0, 0, 0x80]);
  code.set(layout.DATA + random.below(layout.DATA_WAYS) * layout.WAY_SIZE + dataOffset(writer, instruction.size), g5);
  code.op(instruction, g5, inSpace(asi), dataRegister(writer, instruction));
}

/** Makes a cache disagree with memory, about the data area or about the next instruction. */
function diagnosticAccess(writer: Writer) {
  const { random, code } = writer;
  const way = () => random.below(layout.DATA_WAYS) * layout.WAY_SIZE;
  const store = (asi: number, address: number, value: number) => {
    code.set(address, g5);
    code.set(value, g4);
    code.op('sta', g5, inSpace(asi), g4);
  };
  // Past the two constants and the store, which are at most five words.
  const site = code.address + 4 * 5;
  const inCache = (address: number) => (address % layout.WAY_SIZE) + way();
  random.pick([
    () => store(Asi.dData, inCache(dataOffset(writer, 4)), random.word()),
    () => store(Asi.dTag, inCache(dataOffset(writer, 4)), layout.DATA + way() + random.below(16)),
    () => store(Asi.iData, inCache(site), harmlessWord(writer)),
    () => store(Asi.iTag, inCache(site), site & -layout.WAY_SIZE),
    () => store(random.pick([Asi.flushI, Asi.flushD]), 0, 0),
    () => {
      code.set(inCache(site), g5);
      code.op('lda', g5, inSpace(random.pick([Asi.iTag, Asi.iData])), writer.destination());
    },
  ])();
  while (code.address <= site) code.word(harmlessWord(writer));
}

function memoryController(writer: Writer) {
  const { random } = writer;
  const shuffle = (address: number, field: number) => changeRegister(writer, address, field, random.word());
  const briefly = (field: number, value: number, usual: number) => {
    changeRegister(writer, MCFG2, field, value);
    writer.single(random.between(1, 4));
    farAccess(writer);
    changeRegister(writer, MCFG2, field, usual);
  };
  const bankSize = (bytes: number) => Math.log2(bytes / 0x2000) << 9;
  random.pick([
    () =>
      shuffle(
        MCFG1,
        Object.values(Mcfg1).reduce((all, field) => all | field),
      ),
    () => shuffle(MCFG2, Mcfg2.readWaits | Mcfg2.writeWaits | Mcfg2.RMW | Mcfg2.sdramTiming),
    () => briefly(Mcfg2.width, random.word(), Mcfg2.width),
    () => briefly(Mcfg2.bankSize, bankSize(layout.SRAM_BANK_SIZE << random.below(4)), bankSize(layout.SRAM_BANK_SIZE)),
    () => briefly(Mcfg2.SDREN, 0, Mcfg2.SDREN),
    () => writer.poke(MCFG3, random.word()),
  ])();
}

/** Other banks, their repeats, unfitted memory, PROM, I/O space and nothing at all. */
function farAccess(writer: Writer) {
  const { random, code } = writer;
  const instruction = plainAccess(writer);
  const bank = layout.DATA + random.between(1, 8) * layout.SRAM_BANK_SIZE;
  const base = random.pick([bank, bank, layout.SDRAM, layout.SDRAM, 0, IO_SPACE, 0xa000_0000]);
  code.set(base + dataOffset(writer, instruction.size), g5);
  code.op(instruction, g5, g0, dataRegister(writer, instruction));
}

function farCall(writer: Writer) {
  const { random, code, scope } = writer;
  if (scope.leaf) return;
  // Four banks on, SRAM repeats: the same code under another address.
  const repeat = random.pick(layout.RIVAL_ROUTINES) + 4 * layout.SRAM_BANK_SIZE;
  if (random.chance(0.8)) {
    return callRoutine(writer, new Label(random.pick([layout.PROM_ROUTINE, layout.SDRAM_ROUTINE, repeat])));
  }
  const back = new Label();
  code.set(back, g5);
  code.set(0xa000_0000, g4);
  code.op('jmpl', g4, g0, o7);
  code.nop();
  code.place(back);
}

function writeProtection(writer: Writer) {
  const [EN, BP, wholeMask] = [0x8000_0000, 0x4000_0000, 0x7fff];
  writer.poke(WPR1, EN | BP | (layout.DATA & (wholeMask << 15)) | wholeMask);
  writer.single(writer.random.between(1, 6));
  writer.poke(WPR1, 0);
}

function watchpoint(writer: Writer) {
  const { random, code } = writer;
  const asr = FIRST_WATCHPOINT_ASR + 2 * random.below(4);
  const onFetch = random.chance(0.5);
  const site = new Label();
  code.set(onFetch ? site : layout.DATA + dataOffset(writer, 4), g5);
  code.set(-random.pick([4, 4, 16, 64]) | (onFetch ? 0 : random.between(1, 3)), g4);
  code.op('wr.asr', g4, g0, asr + 1);
  code.op('wr.asr', g5, imm(onFetch ? 1 : 0), asr);
  writer.block();
  const after = new Label();
  code.branch(random.below(16), after, { annul: random.chance(0.5) });
  if (random.chance(0.5)) writer.single();
  code.place(site);
  writer.single();
  code.place(after);
}

/** Any word at all, but for those that would send the program astray. */
function wildInstruction({ random, code }: Writer) {
  const word = random.word();
  const { instruction, writes } = decode(word);
  const keepsToFreeRegisters = setBits(writes).every((register) => layout.FREE_REGISTERS.includes(register));
  code.word(keepsToFreeRegisters && !STEERING.includes(instruction.kind) ? word : NOP);
}

export const CHIP_SINGLES: Menu = [
  [0.2, wildInstruction],
  [
    0.3,
    (writer) =>
      writer.code.op('rd.asr', writer.random.pick([MAC_ASR, writer.random.between(1, 31)]), 0, writer.destination()),
  ],
  [0.2, (writer) => writer.code.op('wr.asr', writer.source(), writer.operand(), MAC_ASR)],
];

export const CHIP_SNIPPETS: Menu = [
  [1.5, interrupts],
  [0.5, uart],
  [0.6, waitForTimer],
  [1.5, readDevice],
  [0.5, cacheControl],
  [0.8, anySpace],
  [0.4, diagnosticAccess],
  [0.5, memoryController],
  [1, farAccess],
  [0.8, farCall],
  [0.2, writeProtection],
  [0.4, watchpoint],
];
