import type { Board } from '../board';
import { BM3803 } from './bm3803';
import type { Chip } from './chip';

export const CHIPS: Record<Board['chip'], Chip> = { bm3803: BM3803 };
