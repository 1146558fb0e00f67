import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { replaceFile } from '../../../src/main/files/replace-file';
import { temporaryFile } from '../../support/toolchain';

test('a link stays a link, and its file keeps its permissions', () => {
  const file = temporaryFile('script.sh', 'old');
  const link = join(dirname(file), 'link');
  chmodSync(file, 0o757);
  symlinkSync(file, link);
  replaceFile(link, 'new');
  expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([
    'new',
    0o757,
    true,
  ]);
});

test('when only part of the contents fits, the old file stays and nothing is left behind', () => {
  const file = temporaryFile('flash.bin', 'old');
  const module = new URL('../../../src/main/files/replace-file.ts', import.meta.url);
  const script = `(await import('${module}')).replaceFile(process.argv[1], new Uint8Array(1 << 20))`;
  const limited = 'ulimit -f 8; exec "$0" --input-type=module -e "$1" "$2"';
  const { stderr } = spawnSync('sh', ['-c', limited, process.execPath, script, file], { encoding: 'utf8' });
  expect(stderr).toContain('EFBIG');
  expect([readFileSync(file, 'utf8'), readdirSync(dirname(file))]).toEqual(['old', ['flash.bin']]);
});
