import { join } from 'node:path';
import type { Summary } from '../results';
import { junitXml } from './junit';
import { readSummary } from './read-summary';
import { StagedFiles } from './staged-files';

export async function writeReport(folder: string, otherFolder?: string): Promise<{ page: string; summary: Summary }> {
  const summary = readSummary(folder);
  if (otherFolder !== undefined) readSummary(otherFolder);
  const files = new StagedFiles(folder);
  try {
    files.create('junit.xml')(junitXml(summary));
    files.publish();
  } finally {
    files.close();
  }
  return { page: join(folder, 'junit.xml'), summary };
}
