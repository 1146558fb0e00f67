import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { report } from '../../../../src/cli/campaign-report';
import { csvRows } from '../../../../src/main/campaign/report/csv';
import { FaultMap } from '../../../../src/main/campaign/report/fault-map';
import { pairFaults } from '../../../../src/main/campaign/report/pairing';
import { readSummary } from '../../../../src/main/campaign/report/read-summary';
import { writeReport } from '../../../../src/main/campaign/report/write-report';
import { Refusal } from '../../../../src/shared/refusal';
import { campaignFolder } from './campaign-folder';

const read = (folder: string, name: string) => readFileSync(join(folder, name), 'utf8');
const rowsOf = (folder: string, name: string) => read(folder, name).split('\r\n').slice(1, -1);
const edit = (folder: string, name: string, change: (text: string) => string) =>
  writeFileSync(join(folder, name), change(read(folder, name)));
const times = (count: number, line: object) => Array.from({ length: count }, () => line);

describe('rankings', () => {
  it('order by weighted failures, not by samples', async () => {
    const folder = campaignFolder([
      ...times(3, { site: 'often', outcome: 'crash', weight: 1, function: 'f', line: 'a.c:1' }),
      { site: 'heavy', outcome: 'hang', weight: 50, function: 'g', line: 'a.c:9' },
      { site: 'heavy', outcome: 'detected', weight: 500, function: 'f', line: 'a.c:1' },
      { kind: 'reg', site: 'l0', outcome: 'wrong-output', weight: 7, fault: 'reg=l0 bits=1,2 at=5c' },
      { kind: 'dtag', site: 'dtag', outcome: 'corrected', weight: 2 },
    ]);
    await writeReport(folder);
    expect(rowsOf(folder, 'rankings.csv')).toEqual([
      'variable,heavy,2,550,1,50,mem=table bits=0 at=3c',
      'variable,often,3,3,3,3,mem=table bits=0 at=0c',
      'register,l0,1,7,1,7,"reg=l0 bits=1,2 at=5c"',
      'cache,dtag,1,2,0,0,',
      'function,g,1,50,1,50,mem=table bits=0 at=3c',
      'function,f,4,503,3,3,mem=table bits=0 at=0c',
      'line,a.c:9,1,50,1,50,mem=table bits=0 at=3c',
      'line,a.c:1,4,503,3,3,mem=table bits=0 at=0c',
    ]);
  });

  it('scale the lines of an unfinished campaign to the whole space, and leave out those after its summary', async () => {
    const folder = campaignFolder([{ outcome: 'crash', weight: 250 }, ...times(3, { weight: 250 })], {
      complete: false,
    });
    edit(folder, 'results.jsonl', (text) => `${text}${text}{"index":8,"fau`.replaceAll(':250,', ':10,'));
    await writeReport(folder);
    expect(rowsOf(folder, 'rankings.csv')).toEqual(['variable,table,4,1000,1,250,mem=table bits=0 at=0c']);
    expect(read(folder, 'report.html')).toContain('This campaign is unfinished.');
    expect(read(folder, 'junit.xml')).toContain('skipped="1"');
  });
});

describe('the map', () => {
  it('keeps every weight in its place as rows merge, and gives far addresses rows of their own', () => {
    const map = new FaultMap({ bits: 1, from: 100, to: 200, size: 1 }, 16);
    const line = { index: 0, fault: '', kind: 'mem', weight: 1 };
    for (let word = 0; word < 4096; word++) {
      map.add({ ...line, site: `w${word}`, address: 0x40000000 + 4 * word, cycle: 149, outcome: 'masked' });
    }
    map.add({ ...line, site: 'stack', address: 0xfffffffc, cycle: 150, outcome: 'detected' });
    const rows = map.memoryRows();
    expect(rows.map(([start]) => start)).toEqual([...times(32, {}).map((_, i) => 0x40000000 + 512 * i), 0xfffffe00]);
    expect(rows[1][1]).toMatchObject({ first: 'w128', last: 'w255' });
    expect(rows[1][1].cells.map(String)).toEqual(['0,0,0,0,0,0,0,128', '0,0,0,0,0,0,0,0']);
    expect(rows[32][1].cells.map(String)).toEqual(['0,0,0,0,0,0,0,0', '1,0,0,0,0,0,0,0']);
  });
});

describe('a comparison', () => {
  const failuresRow = async (folder: string, other: string) => {
    await writeReport(folder, other);
    return rowsOf(folder, 'comparison.csv').at(-1);
  };

  it('does not reward a program for idling', async () => {
    const busy = campaignFolder([{ outcome: 'crash' }, {}]);
    const idle = campaignFolder([...times(2, { outcome: 'crash' }), ...times(14, {})]);
    expect(await failuresRow(idle, busy)).toBe('failures,20,20,20,10,10,10,more');
    expect(await failuresRow(busy, idle)).toBe('failures,10,10,10,20,20,20,fewer');
    expect(await failuresRow(busy, busy)).toBe('failures,10,10,10,10,10,10,the same');
  });

  it('claims no difference while the intervals overlap', async () => {
    const one = campaignFolder([{ outcome: 'crash' }, ...times(3, {})], {}, 0.25);
    const two = campaignFolder([...times(2, { outcome: 'crash' }), ...times(2, {})], {}, 0.25);
    expect(await failuresRow(one, two)).toBe('failures,10,0,20,20,10,30,not told apart');
  });

  it.each([1, 2, 100])('pairs faults by their text, in any order, holding %i at a time', async (samplesPerPass) => {
    const [own, other] = [
      campaignFolder([
        { fault: 'a' },
        { fault: 'b', outcome: 'crash' },
        { fault: 'twice' },
        { fault: 'twice' },
        { fault: 'c', faults: ['c', 'd'] },
        { fault: 'out of reach' },
      ]),
      campaignFolder([
        { fault: 'c', faults: ['c', 'e'] },
        { fault: 'twice' },
        { fault: 'b', outcome: 'hang' },
        { fault: 'a' },
      ]),
    ].map((folder) => ({ folder, summary: readSummary(folder), samples: readSummary(folder).samples }));
    const told: string[] = [];
    const tell = (some) => told.push(...some.map(({ result, other }) => `${result.fault} ${result.outcome} ${other}`));
    expect(await pairFaults(own, other, tell, samplesPerPass)).toMatchObject({ pairs: 3, disagreements: 1 });
    expect(told).toEqual(['b crash hang']);
  });
});

describe('CSV', () => {
  it.each([
    ['=1+1', "'=1+1"],
    ['+1', "'+1"],
    ['-1', "'-1"],
    ['@SUM(A1)', "'@SUM(A1)"],
    ['  =1', "'  =1"],
    ['\r=1', '\\x0d=1'],
    ['a;=1', `"a;'=1"`],
    ['say "hi", twice', '"say ""hi"", twice"'],
    ['mem=table+8', 'mem=table+8'],
    ['姿态', '姿态'],
  ])('writes %j as %j', (text, expected) => {
    expect(csvRows([[text, -1]])).toBe(`${expected},-1\r\n`);
  });

  it('has a row for each sample of a file that takes many reads, with all its upsets', async () => {
    const line = { site: '姿态姿态姿态', faults: ['a', 'b'], pc: 0x40001000, latency: 0 };
    const folder = campaignFolder(times(3000, line));
    await writeReport(folder);
    const expected = times(3000, {}).map(
      (_, i) => `${i},"a; b",masked,10,mem,姿态姿态姿态,0x40000000,0,0x40001000,,,0`,
    );
    expect(rowsOf(folder, 'results.csv')).toEqual(expected);
  });
});

describe('bad input', () => {
  const results = (change: (text: string) => string) => (folder: string) => edit(folder, 'results.jsonl', change);
  const summary = (change: (text: string) => string) => (folder: string) => edit(folder, 'summary.json', change);

  it.each([
    [/results.jsonl:2: the file is cut in the middle of this line$/, results((text) => text.slice(0, -9))],
    [/it has 1 samples, but summary.json counts 2$/, results((text) => text.replace(/.*\n$/, ''))],
    [/it has 4 samples, but summary.json counts 2$/, results((text) => text + text)],
    [/it has 1 crash samples, but summary.json counts 0$/, results((text) => text.replace('masked', 'crash'))],
    [/results.jsonl:1: the file is cut or damaged: this is not JSON$/, results((text) => `\0\0${text}`)],
    [/results.jsonl:1: the file is damaged: outcome is missing or wrong$/, results((text) => text.replace('sk', ''))],
    [/results.jsonl:1: the file is damaged: the line has no end$/, results(() => 'x'.repeat(2 << 20))],
    [/cannot read .*results.jsonl: no such file or folder$/, (folder) => rmSync(join(folder, 'results.jsonl'))],
    [/cannot read .*summary.json: no such file or folder$/, (folder) => rmSync(join(folder, 'summary.json'))],
    [/summary.json: the file is cut or damaged: this is not JSON$/, summary((text) => text.slice(0, 50))],
    [/summary.json: the file is damaged: clockHz is missing or wrong$/, summary((text) => text.replace('clock', ''))],
    [/summary.json: version 2 needs a newer Starboard; this one reads version 1$/, summary(() => '{"version":2}')],
  ])('is refused with %s, and the last report stays', async (message, damage) => {
    const folder = campaignFolder([{}, {}]);
    await writeReport(folder);
    damage(folder);
    const contents = () => readdirSync(folder).map((name) => [name, read(folder, name)]);
    const before = contents();
    const error = await writeReport(folder).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Refusal);
    expect(error.message).toMatch(message);
    expect(contents()).toEqual(before);
  });

  it('names a file that cannot be written', async () => {
    const folder = campaignFolder([{}]);
    mkdirSync(join(folder, 'report.html'));
    await expect(writeReport(folder)).rejects.toThrow(/cannot write .*report.html: it is a folder/);
  });
});

describe('the command', () => {
  it.each([
    [true, 0],
    [false, 1],
  ])('with a limit that held: %s, exits with %i', async (held, status) => {
    const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    onTestFinished(() => stderr.mockRestore());
    const folder = campaignFolder([{ outcome: 'crash' }], { limits: [{ text: 'no crash', held }] });
    expect(await report(folder, {})).toBe(status);
    expect(stderr.mock.calls.join('').includes('limit broken: no crash')).toBe(!held);
    expect(read(folder, 'junit.xml')).toContain(`tests="2" failures="${status}"`);
  });
});
