import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join, sep } from 'node:path';
import { Refusal } from '../../shared/refusal';

export interface PageFile {
  readonly type: string;
  readonly bytes: Buffer;
}

export const INDEX_PATH = '/index.html';

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
};

/** The built page, by URL path. Read once, so that no request ever names a file on disk. */
export function readPageFiles(folder: string): Map<string, PageFile> {
  if (!existsSync(join(folder, INDEX_PATH))) throw new Refusal('the IDE has not been built; run "npm run build"');
  const files = new Map<string, PageFile>();
  for (const path of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const type = CONTENT_TYPES[extname(path)];
    if (type) files.set(`/${path.replaceAll(sep, '/')}`, { type, bytes: readFileSync(join(folder, path)) });
  }
  return files;
}
