import { expect, test } from 'vitest';
import { buildProject } from '../../../src/main/build/build-project';
import { readImage } from '../../../src/main/files/read-image';
import { readProject } from '../../../src/main/project/project';
import { makeProject } from '../../support/project';
import { start } from './boot';

test('the start-up code of a new project washes every register, so that windows spill after a cold start', async () => {
  const main = `
    volatile int one = 1;
    __attribute__((noinline)) int depth(int n) { return n ? depth(n - one) * one + one : 0; }
    int main(void) { return depth(20); }`;
  const project = readProject(makeProject({ 'src/main.c': main }));
  await buildProject(project, { onOutput: () => {} });
  const { stop, events, machine } = start(readImage(project.imagePath), { cold: true });
  expect([stop, events]).toEqual([{ reason: 'exit', exitCode: 20 }, []]);
  expect(machine.hardware.cpu.registers.isMarked).toBe(false);
});
