/** The page and the XML as a browser's parsers read them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Page } from 'playwright-core';
import { beforeAll, expect, it } from 'vitest';
import { findChromium } from '../../../../scripts/system-packages.js';
import { writeReport } from '../../../../src/main/campaign/report/write-report';
import { campaignFolder } from './campaign-folder';

const AWKWARD = `</pre></title><b id="made">&amp;'"]]>\0\x1b\u202e\ud800\uffff姿态`;
const SHOWN = `</pre></title><b id="made">&amp;'"]]>\\x00\\x1b\\u{202e}\\u{d800}\\u{ffff}姿态`;

let page: Page;
beforeAll(async () => {
  const browser = await chromium.launch({ executablePath: findChromium() });
  page = await browser.newPage();
  return () => browser.close();
});

async function open(folder: string, other?: string) {
  await page.goto(pathToFileURL((await writeReport(folder, other)).page).href);
}

const rowsIn = async (selector: string) =>
  (await page.locator(`${selector} tbody tr`).allInnerTexts()).map((row) => row.replace(/\s+/g, ' ').trim());

function awkwardCampaign() {
  const text = AWKWARD;
  return campaignFolder([{ outcome: 'crash', site: text, function: text, line: text, fault: text, latency: 1 }], {
    ...{ plan: text, image: text, board: text, target: text, fingerprint: text },
    clean: { cycles: 1, output: text },
    limits: [
      { text, held: false },
      { name: 'kept', text: 'kept is 0', held: true },
    ],
  });
}

it('shows outcomes with intervals, and weighted times to detection', async () => {
  const lines = [
    { outcome: 'crash', weight: 100, latency: 10 },
    { outcome: 'crash', weight: 300, latency: 2000 },
    { weight: 1600 },
  ] as const;
  await open(campaignFolder([...lines], {}, 0.05));
  expect(await rowsIn('#outcomes')).toContain('crash the processor stopped 2 20 % 15 % to 25 % 400');
  expect(await page.locator('.card').first().innerText()).toMatch(/Absolute failures\s+400\s+300 to 500/);
  expect(await rowsIn('#latency')).toEqual(['crash 2 10 µs 1.5 ms 2 ms']);
  expect(await page.locator('#latency rect').allTextContents()).toEqual(['crash: 100', 'crash: 300']);
  expect(await page.locator('#map rect').allTextContents()).toEqual(['20 % failed, mostly crash']);
});

it('sets a board beside the simulator, fault by fault', async () => {
  const board = campaignFolder([{}, { outcome: 'hang' }], {
    target: 'serial:COM3',
    complete: false,
    lumped: ['corrected', 'latent', 'masked'],
  });
  await open(campaignFolder([{ outcome: 'corrected' }, { outcome: 'crash' }, {}]), board);
  const text = await page.locator('#comparison').innerText();
  expect(text).toContain('Both ran 2 of the same faults, and agree on 1 (50 %).');
  expect(text).toMatch(/corrected.*not comparable/);
  expect(text).toContain('The other campaign is unfinished.');
  expect(await rowsIn('#comparison')).toContain("--inject 'mem=table bits=0 at=1c' crash hang");
});

it('reports a campaign that has no sample yet', async () => {
  await open(campaignFolder([], { complete: false }));
  expect(await page.title()).toBe('Unfinished fault campaign: flight.elf, plan.json');
  expect(await page.content()).not.toMatch(/NaN|Infinity|undefined/);
});

it('keeps names and UART text as text, and loads nothing', async () => {
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  await open(awkwardCampaign(), campaignFolder([{ fault: AWKWARD }]));
  expect(await page.locator('#made, script, [src], link').count()).toBe(0);
  expect(await page.locator('pre').textContent()).toBe(SHOWN);
  expect(await page.locator('#vulnerable .name').allTextContents()).toEqual([SHOWN, SHOWN, SHOWN]);
  expect(requests).toEqual([page.url()]);
});

it('writes well-formed JUnit XML, in which a broken limit fails', async () => {
  const folder = awkwardCampaign();
  await writeReport(folder);
  const parsed = await page.evaluate(
    (xml) => {
      const root = new globalThis.DOMParser().parseFromString(xml, 'text/xml');
      return {
        errors: root.querySelectorAll('parsererror').length,
        cases: [...root.querySelectorAll('testcase')].map((one) => [
          one.getAttribute('name'),
          one.children[0]?.tagName,
        ]),
        output: root.querySelector('system-out')?.textContent,
      };
    },
    readFileSync(join(folder, 'junit.xml'), 'utf8'),
  );
  expect(parsed).toEqual({
    errors: 0,
    cases: [
      ['every sample has run', undefined],
      [SHOWN, 'failure'],
      ['kept', undefined],
    ],
    output: expect.stringContaining(SHOWN),
  });
});
