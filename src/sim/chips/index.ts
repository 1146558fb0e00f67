import type { Board } from '../board';
import { BM3803 } from './bm3803';
import type { Chip } from './chip';
import { LEON2 } from './leon2';

export const CHIPS: Record<Board['chip'], Chip> = { bm3803: BM3803, leon2: LEON2 };
