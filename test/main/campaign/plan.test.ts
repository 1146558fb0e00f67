import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { loadPlan } from '../../../src/main/campaign/plan/load-plan';
import { parseSetup, printSetup } from '../../../src/main/campaign/setup-text';
import { RESOURCES_FOLDER } from '../../../src/main/locations';
import { planFileSchema } from '../../../src/shared/plan-file';
import { planFile, weakProgram } from '../../support/campaign-plan';
import { temporaryFile } from '../../support/toolchain';

const load = (path) => loadPlan(path, () => {});

it.each([
  ['"sampels": 5', 'sampels: unknown key'],
  ['"samples": 0', 'samples: expected a whole number from 1'],
  ['"samples": "many"', 'samples: expected a whole number from 1'],
  ['"samples": {"margin": 5}', 'samples.margin: expected a number between 0 and 1'],
  [
    '"sites": ["reg", "mem=prnted"]',
    'sites[1]: upset site "mem=prnted": there is no symbol prnted; the nearest is printed',
  ],
  ['"sites": []', 'sites: expected at least one site'],
  ['"from": 100', 'from: expected a symbol'],
  ['"to": "finsh"', 'to: there is no symbol finsh; the nearest is finish'],
  ['"bits": 0', 'bits: expected a whole number from 1 to 8'],
  ['"detected": ["guarded"]', 'detected[0]: no instruction starts at guarded'],
  ['"watch": ["0x40000000"]', 'watch[0]: "0x40000000" has no size'],
  ['"weights": {"ram": 2}', 'weights.ram: unknown key'],
  ['"sites": ["reg"], "weights": {"mem": 2}', 'weights.mem: "sites" has no mem'],
  ['"upsets": 2, "upsetRate": 1e-6', 'upsetRate: a rate is for runs with one upset'],
  ['"upsetRate": "1e-6/year"', 'upsetRate: expected upsets per bit and day'],
  ['"limits": {"failures": {"perDay": 1}}', 'limits.failures.perDay: this needs "upsetRate"'],
  ['"limits": {"hang": {"share": 5}}', 'limits.hang: a share is at most 1'],
  ['"input": [{"at": "main", "text": "x"}]', 'input[0].at: "main" is not a count of cycles'],
  ['"input": [{"at": "1ms"}]', 'input[0]: give either "text" or "file"'],
  ['"board": "bm3083"', 'board: there is no board named "bm3083"'],
])('names the file, line and key of %s', async (keys, message) => {
  const samples = keys.includes('"samples"') ? '' : '"samples": 5,';
  const path = temporaryFile(
    'plan.json',
    `{ // a plan\n"image": ${JSON.stringify(weakProgram())}, ${samples}\n${keys},\n}`,
  );
  await expect(load(path)).rejects.toThrow(`${path}:3: ${message}`);
});

it('finds its files beside itself, and keeps the set-up whole through a queue', async () => {
  const input = [
    { at: '2us', uart: 2, file: 'bytes' },
    { at: '50c', text: 'é' },
  ];
  const path = planFile({ image: 'copy.elf', samples: 1, input, gpio: 'pins' });
  const files = { 'copy.elf': readFileSync(weakProgram()), bytes: Buffer.of(0, 255), pins: '1us 3=1' };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(dirname(path), name), content);
  const { setup } = await load(path);
  expect(parseSetup(printSetup(setup)).inputs).toEqual([
    { kind: 'uart', cycle: 50, uart: 1, bytes: Uint8Array.of(0xc3, 0xa9) },
    { kind: 'gpio', cycle: 100, mask: 8, levels: 8 },
    { kind: 'uart', cycle: 200, uart: 2, bytes: Uint8Array.of(0, 255) },
  ]);
});

it('has a fingerprint that changes with whatever changes a line of results, and with nothing else', async () => {
  const fingerprint = async (keys) => (await load(planFile({ samples: 5, ...keys }))).fingerprint;
  const changes = [
    ...[{}, { seed: 2 }, { samples: 6 }, { bits: 2 }, { upsets: 2 }, { sites: ['reg'] }, { weights: { reg: 2 } }],
    ...[{ from: 'main' }, { to: 'main' }, { until: 'finish' }, { board: 'leon2' }, { cold: true }, { hangFactor: 3 }],
    ...[{ detected: ['alarm'] }, { watch: ['printed'] }, { exitCode: 1 }, { input: [{ at: '1c', text: 'x' }] }],
    { image: temporaryFile('longer.elf', Buffer.concat([readFileSync(weakProgram()), Buffer.of(0)])) },
  ];
  expect(new Set(await Promise.all(changes.map(fingerprint))).size).toBe(changes.length);
  const readOnly = { limits: { hang: { samples: 0 } }, failures: ['hang'], upsetRate: 1, confidence: 0.5 };
  expect(await fingerprint(readOnly)).toBe(await fingerprint({}));
});

it('ships a JSON Schema that matches the code (`npx vitest run campaign/plan -u` rewrites it)', async () => {
  const path = join(RESOURCES_FOLDER, 'schemas/plan.schema.json');
  const schema = z.toJSONSchema(planFileSchema, { io: 'input', target: 'draft-7' });
  const text = JSON.stringify({ ...schema, allowComments: true, allowTrailingCommas: true });
  await expect(await format(text, { ...(await resolveConfig(path)), parser: 'json' })).toMatchFileSnapshot(path);
});
