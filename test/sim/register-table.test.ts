/** Keeps docs/registers.md true to the declarations and the tests. `npx vitest run FILE -u` rewrites it. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { hex } from '../../src/sim/bits';
import { BM3803 } from '../../src/sim/chips/bm3803';
import { LEON2 } from '../../src/sim/chips/leon2';
import { registersOf } from '../../src/sim/chips/register-list';
import { PCI_SIDE_BLOCK } from '../../src/sim/pci';

const CALL = /test(?:Config)?Registers\(\s*(['"])(.+?)\1,\s*(['"])(.+?)\3,/g;

const tests = readdirSync(import.meta.dirname, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.test.ts'))
  .sort()
  .flatMap((file) =>
    [...readFileSync(join(import.meta.dirname, file), 'utf8').matchAll(CALL)].map(([, , names, , title]) => ({
      names: names.split(' '),
      link: `[${title.replaceAll('|', '\\|')}](../test/sim/${file.replaceAll('\\', '/')})`,
    })),
  );
const testOf = (name: string) => tests.find(({ names }) => names.includes(name))?.link;

const onLeon2 = new Set(registersOf(LEON2).map(({ name }) => name));
const pciSide = Object.entries(PCI_SIDE_BLOCK.registers).map(([name, declaration]) => ({
  name: `${PCI_SIDE_BLOCK.name}.${name}`,
  address: PCI_SIDE_BLOCK.base + declaration.offset,
  declaration,
}));

const table = (registers: typeof pciSide) =>
  [
    '| Address | Register | Meaning | Reset | LEON2 | Test |',
    '|-|-|-|-|-|-|',
    ...registers.map(({ name, address, declaration: { meaning, reset } }) =>
      ['', hex(address), `\`${name}\``, meaning.en, hex(reset), onLeon2.has(name) ? 'yes' : '', testOf(name), ''].join(
        '|',
      ),
    ),
  ].join('\n');

test('every register has a test that reaches it', () => {
  expect([...registersOf(BM3803), ...pciSide].map(({ name }) => name).filter((name) => !testOf(name))).toEqual([]);
});

test('docs/registers.md is up to date', async () => {
  const page = `# Registers

Every register of the BM3803MG, with a test that exercises it; such a test fails unless it reaches the register. Reset
values are the BM3803MG's, before strap pins, and 0 where the manual leaves them undefined. This page is generated from
the declarations by \`npx vitest run test/sim/register-table.test.ts -u\`.

${table(registersOf(BM3803))}

%asr16 and %asr17 have no address, not even in the DSU. [The register file's tests](../test/sim/edac/register-file.test.ts)
exercise them.

## In the bridge's PCI configuration space

${table(pciSide)}`;
  await expect(await format(page, { parser: 'markdown' })).toMatchFileSnapshot('../../docs/registers.md');
});
