import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { joinSegments, type Segment } from '../../formats/segments';
import { writeSRecord } from '../../formats/write-records';
import { accessFile } from '../files/file-errors';

export interface SectorCopy {
  readonly path: string;
  discard(): void;
}

/** Saves what a sector is to hold, since part of it will be nowhere else once the sector is erased. */
export function saveSector(blocks: readonly Segment[]): SectorCopy {
  const folder = accessFile('write', tmpdir(), () => mkdtempSync(join(tmpdir(), 'starboard-flash-')));
  const path = join(folder, 'sector.srec');
  const records = writeSRecord({ entry: blocks[0].address, segments: joinSegments(blocks) }, 'saved sector');
  accessFile('write', path, () => writeFileSync(path, records));
  return { path, discard: () => rmSync(folder, { recursive: true, force: true }) };
}
