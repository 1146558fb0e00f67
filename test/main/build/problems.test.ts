import { expect, it } from 'vitest';
import { parseProblems } from '../../../src/main/build/problems';
import { makeProject } from '../../support/project';

const inMain = { path: 'src/main.c', line: 3, column: 5 };

it.each([
  [
    '\x1b[01msrc/main.c:3:5:\x1b[m \x1b[31merror: \x1b[mcoloured\r',
    [{ severity: 'error', message: 'coloured', location: inMain }],
  ],
  [
    'src/main.c:3:5: warning: twice\nsrc/main.c:3:5: warning: twice',
    [{ severity: 'warning', message: 'twice', location: inMain }],
  ],
  ['/elsewhere/a.h:7:1: error: outside', [{ severity: 'error', message: '/elsewhere/a.h:7: outside' }]],
  ['/opt/bin/sparc-elf-ld: cannot find -lm', [{ severity: 'error', message: 'cannot find -lm' }]],
  ['ld: warning: cannot find entry symbol', [{ severity: 'warning', message: 'cannot find entry symbol' }]],
  ["a.o:(.text+0x4): undefined reference to `f'", [{ severity: 'error', message: "undefined reference to `f'" }]],
  ['src/main.c:3:5: note: declared here\n    3 | puts("x: error: y");\ncollect2: error: ld returned 1 exit status', []],
  ['build: done', []],
])('reads %j', (output, problems) => {
  expect(parseProblems(output, makeProject())).toEqual(problems);
});
