import { setFlagsFromString } from 'node:v8';

const OLD_HEAP_GROWTH_PERCENT = 30;

/**
 * A simulation holds some 20 MB of objects. Left alone, V8 would let a long one pile up over 100 MB of garbage. This holds
 * for the whole process, whose main thread can no longer be given a limit.
 */
export function limitHeapGrowth(): void {
  setFlagsFromString(`--heap-growing-percent=${OLD_HEAP_GROWTH_PERCENT}`);
  setFlagsFromString('--semi-space-growth-factor=1');
}
