import type { BoardConnection } from '../link/connect';

/** All that flash programming needs of a board. It is halted, and its memory controller is set up. */
export type FlashLink = Pick<BoardConnection, 'readWords' | 'writeWords'>;
