import { expect, it } from 'vitest';
import { Trap } from '../../../src/sim/cpu/traps';
import { binutil, buildC, temporaryPath } from '../../support/toolchain';
import { at, debug, markOf, sample, stoppedAt } from './session';

const STACK_TOP = 0x4010_0000;
const STACK_WORDS = 1024;
const DEPTH = 12;
const AT_BOTTOM = ['leaf', ...Array(DEPTH + 1).fill('descend'), 'main', 'reset'];
const NESTED = `
  volatile int sink;
  __attribute__((noipa)) int g(int x) { sink = x; return sink + 1; }
  __attribute__((noipa)) int f(int x) { return g(x + 1) + x; }
  int main(void) { return f(40) + sink; }`;

it('leaves RAM and WIM as they were at a stop three saves deep', async () => {
  const { program, target, functions } = await debug(buildC(NESTED, { flags: ['-O0'] }));
  await program.runTo('g');
  const look = async () => [await target.readWords(STACK_TOP - 4 * STACK_WORDS, STACK_WORDS), await target.registers()];
  const before = await look();
  expect(await functions()).toEqual(['g', 'f', 'main', 'reset']);
  expect(await program.locals({ frame: 1 })).toMatchObject([{ name: 'x', value: '40' }]);
  expect(await look()).toEqual(before);
  // The first 64 bytes of a frame are where a spill would go.
  expect(await target.readWords((await target.registers()).integer[30], 16)).toEqual(Array(16).fill(0));
});

it.each(['-O0', '-O2'])('unwinds -mflat code built with %s', async (level) => {
  const { program, functions, value } = await debug(buildC(NESTED, { flags: [level, '-mflat'] }));
  await program.runTo('g');
  expect(await functions()).toEqual(['g', 'f', 'main', 'reset']);
  expect([await value('x'), await value('x', 1)]).toEqual(['41', '40']);
});

function withoutDebugInformation(elf) {
  const stripped = temporaryPath('stripped.elf');
  binutil('objcopy', '--strip-debug', elf, stripped);
  return stripped;
}

/** The expected stack is kept by watching calls and returns go by. */
it.each([
  ['gcc -O2', true],
  ['gcc -O2', false],
  ['gcc -O2 -mflat', true],
  ['gcc -O0 -mflat', false],
  ['gcc -O2 -mflat', false],
  ['clang -O2', true],
])(
  'finds every caller at every instruction, window handlers included: %s, debug information %s',
  async (how, described) => {
    const { program, target, image } = await debug(described ? sample(how) : withoutDebugInformation(sample(how)));
    await program.runTo(`main+0`);
    const returns = [(await target.registers()).integer[15] + 8];
    let [afterSlot, handled] = [undefined, 0];
    while (returns.length > 0) {
      const { pc, psr } = await target.registers();
      const { frames, incomplete } = await program.stack();
      const real = frames.filter((_, index) => !frames[index - 1]?.inlined);
      const inHandler = !(psr & 0x20);
      handled += Number(inHandler);
      expect(frames[0].handlesTrap).toBe(inHandler);
      expect(
        [real.slice(inHandler ? 2 : 1).map(({ address }) => address), incomplete],
        image.symbols.describe(pc),
      ).toEqual([returns, undefined]);

      const [now, slot, after] = await target.disassemble(pc, 3);
      const isCall = /^call\b/.test(now.text) && !/^restore|, %o7$/.test(slot.text);
      const returnsTo = pc + (/^unimp/.test(after.text) ? 12 : 8);
      await program.stepInstruction();
      const next = (await target.registers()).pc;
      if (next === afterSlot?.callee) {
        returns.unshift(afterSlot.returnsTo);
        afterSlot = undefined;
      } else if (next === returns[0] && !inHandler) returns.shift();
      if (isCall) afterSlot = { callee: (await target.registers()).npc, returnsTo };
    }
    expect(handled > 0).toBe(!how.includes('flat'));
  },
);

it('reads live windows from the registers and spilled ones from the stack', async () => {
  const { program, functions, value } = await stoppedAt('leaf');
  expect(await functions()).toEqual(AT_BOTTOM);
  for (let depth = 0; depth <= DEPTH; depth++) expect(await value('mine', depth + 1)).toBe(`${10 * depth}`);
  expect((await program.stack(3)).incomplete).toBe('only the innermost 3 frames were asked for');
  await expect(program.locals({ frame: 16 })).rejects.toThrow('there is no frame 16: the stack has frames 0 to 15');
});

it('marks frames that it found without call-frame information', async () => {
  const { program } = await debug(withoutDebugInformation(sample('gcc -O2')));
  await program.runTo('leaf');
  expect((await program.stack()).frames.map((frame) => [frame.function, frame.inferred])).toEqual(
    AT_BOTTOM.map((name) => [name, true]),
  );
});

it('unwinds by .eh_frame', async () => {
  const linkerScript =
    'SECTIONS { . = 0x40000000; .text : { *(.text.vectors) *(.text*) } .eh_frame : { *(.eh_frame) } .bss ALIGN(8) : { __bss_start = .; *(.bss) . = ALIGN(8); __bss_end = .; } __stack_top = 0x40100000; }';
  const { program } = await debug(
    withoutDebugInformation(buildC(NESTED, { flags: ['-fasynchronous-unwind-tables'], linkerScript })),
  );
  await program.runTo('g');
  expect((await program.stack()).frames.slice(0, 3)).toMatchObject(
    ['g', 'f', 'main'].map((name) => ({ function: name, inferred: false })),
  );
});

it('finds functions in strict DWARF 2, which cannot list the sections of a unit', async () => {
  const { functions, value } = await stoppedAt('bottom', 'gcc -O0 -gdwarf-2 -gstrict-dwarf -ffunction-sections');
  expect([await functions(), await value('mine', 2)]).toEqual([AT_BOTTOM.slice(1), '20']);
});

it('goes from a call through a null pointer to its caller', async () => {
  const { program, functions } = await stoppedAt('sixth');
  await program.execute('handler = 0');
  await program.addBreakpoint({ kind: 'trap', type: Trap.illegal_instruction });
  await program.resume({ maxSeconds: 0.001 });
  expect((await functions()).slice(1)).toEqual([undefined, 'main', 'reset']);
});

it('follows names from unit to unit after link-time optimisation', async () => {
  const { program, functions, value } = await debug(sample('gcc -O2 -flto -Wl,-u,main'));
  await program.runTo('leaf');
  expect([await functions(), await value('depth', 3)]).toEqual([AT_BOTTOM, '2']);
  expect(await value('seed')).toBe('3');
});

it('shows an inlined call as a frame', async () => {
  const { program } = await debug(sample('gcc -O2'));
  await program.runTo(at('scaled-call'));
  const { frames } = await program.stack();
  expect(frames.slice(0, 2).map((frame) => [frame.function, markOf(frame), frame.inlined])).toEqual([
    ['scaled', 'scaled-call', true],
    ['main', 'second', false],
  ]);
});

it('goes through a trap into the invalid window, whose %sp is stale', async () => {
  const { program, target, functions, value } = await debug(
    buildC(
      `int dive(int n) { if (n) return dive(n - 1) + 1; __asm__ volatile("ta 3"); return n; }
       int main(void) { return dive(9); }`,
      { flags: ['-O0'] },
    ),
  );
  await program.addBreakpoint({ kind: 'trap', type: 0x83 });
  expect((await program.resume()).frame.handlesTrap).toBe(true);
  const { psr, wim } = await target.registers();
  expect(wim).toBe(1 << (psr & 7));
  expect(await value('$sp > $fp')).toBe('1');
  for (const instructions of [0, 8]) {
    for (let count = 0; count < instructions; count++) await program.stepInstruction();
    expect((await functions()).slice(1)).toEqual([...Array(10).fill('dive'), 'main', 'reset']);
    expect([await value('n', 1), await value('n', 10)]).toEqual(['0', '9']);
  }
  expect((await program.stepOut()).frame.function).toBe('dive');
});

it('goes from C, through a handler that never returns, to the code that trapped', async () => {
  const { program, functions } = await debug(
    buildC(
      `void panic(void) { for (;;) {} }
       __asm__("fatal: add %fp, -96, %sp; call panic; nop; ta 0");
       extern unsigned _start[], fatal[];
       void risky(void) { __asm__ volatile("ta 5"); }
       int main(void) { unsigned *vector = _start + 4 * 0x85; *vector = 0x30800000 | (fatal - vector); __asm__ volatile("flush %g0; nop; nop; nop"); risky(); }`,
      { flags: ['-O0'] },
    ),
  );
  await program.runTo('panic');
  expect(await functions()).toEqual(['panic', 'fatal', 'risky', 'main', 'reset']);
});

it('says where a damaged stack ends', async () => {
  const { program } = await stoppedAt('leaf');
  await program.execute('$fp = 0xe0000000', { frame: 9 });
  const { frames, incomplete } = await program.stack();
  expect([frames.length, incomplete]).toEqual([11, expect.stringContaining('cannot read memory at 0xe00000')]);
  await program.execute('$fp = $sp', { frame: 8 });
  expect((await program.stack()).incomplete).toMatch(/the stack is damaged/);
});
