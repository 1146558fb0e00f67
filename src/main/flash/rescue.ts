import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { joinSegments, type Segment } from '../../formats/segments';
import { writeSRecord } from '../../formats/write-records';
import { messageOf } from '../../shared/refusal';

/** Saves what an erased sector was to hold, since part of it is now nowhere else. Returns what to tell the user. */
export function rescue(blocks: readonly Segment[]): string {
  try {
    const path = join(mkdtempSync(join(tmpdir(), 'starboard-')), 'sector.srec');
    writeFileSync(path, writeSRecord({ entry: blocks[0].address, segments: joinSegments(blocks) }, 'rescued sector'));
    return `the sector held other data too, so flash ${path} first to put it back`;
  } catch (error) {
    return `the sector held other data too, which could not be saved: ${messageOf(error)}`;
  }
}
