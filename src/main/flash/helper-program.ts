/**
 * The code that runs on the board while its flash is programmed. The link alone moves only whole words, which a narrow
 * flash cannot take as commands, and would spend most of its time on unlock sequences and on reading back.
 */
import type { Board } from '../../sim/board';
import { CHIPS } from '../../sim/chips';
import { BREAKPOINT_TRAP, SOFTWARE_TRAPS } from '../../sim/cpu/traps';
import { crcRoutine } from '../prom/crc';
import { registerAddress } from '../prom/start-state';

/** A job is four words: its kind and three arguments. Its result replaces the last. */
export const JobKind = { end: 0, write: 1, crc: 2, program: 3 } as const;
export const JOB_WORDS = 4;
/** The result of a `program` job that went well. Any other is the address that failed. */
export const PROGRAMMED = 0xffff_ffff;

const LOADS = { 8: 'ldub', 16: 'lduh', 32: 'ld' } as const;
const STORES = { 8: 'stb', 16: 'sth', 32: 'st' } as const;
const POLL_SECONDS = 2e-6;
const CYCLES_PER_PAUSE_LAP = 3;
/** Many times the longest that a data sheet allows for one write. */
const MOST_POLLS = 4000;

/** `unlock` is the address of three pairs of address and value: the writes that come before each datum. */
export function helperSource(board: Board, jobs: number, unlock: number): string {
  const { width } = board.prom;
  const [load, store] = [LOADS[width], STORES[width]];
  const { timers } = CHIPS[board.chip].blocks;
  return `
        set     ${registerAddress(timers, 'watchdog')}, %g2
        set     ${timers.registers.watchdog.reset}, %g3
        set     ${jobs}, %g4
job:    st      %g3, [%g2]              ! feeds the watchdog, in case it is on
        ld      [%g4], %g1
        ld      [%g4 + 4], %o0
        ld      [%g4 + 8], %o1
        ld      [%g4 + 12], %o2
        set     job_done, %o7
        sub     %o7, 8, %o7             ! so that each routine returns there
        cmp     %g1, ${JobKind.write}; be write; nop
        cmp     %g1, ${JobKind.crc}; be crc; nop
        cmp     %g1, ${JobKind.program}; be program; nop
finished:
        ta      ${BREAKPOINT_TRAP - SOFTWARE_TRAPS}
job_done:
        st      %o2, [%g4 + 12]
        ba      job
         add    %g4, 16, %g4

! One write cycle of %o1 at %o0.
write:  retl
         ${store} %o1, [%o0]

! Programs from %o0 up to %o1 with the data at %o2.
program:
        set     ${unlock}, %g1
        ldd     [%g1], %l0
        ldd     [%g1 + 8], %l2
        ldd     [%g1 + 16], %l4
datum:  ${load} [%o2], %o3
        ${load} [%o0], %o4
        cmp     %o3, %o4
        be      programmed
         st     %g3, [%g2]
        ${store} %l1, [%l0]
        ${store} %l3, [%l2]
        ${store} %l5, [%l4]
        ${store} %o3, [%o0]
        set     ${MOST_POLLS}, %o5
poll:   set     ${Math.ceil((POLL_SECONDS * board.clockHz) / CYCLES_PER_PAUSE_LAP)}, %g1
pause:  subcc   %g1, 1, %g1
        bne     pause
         nop
        ${load} [%o0], %o4              ! a busy chip inverts bit 7, so it never matches
        cmp     %o3, %o4
        be      programmed
         subcc  %o5, 1, %o5
        bne     poll
         nop
        retl
         mov    %o0, %o2
programmed:
        add     %o0, ${width / 8}, %o0
        cmp     %o0, %o1
        bne     datum
         add    %o2, ${width / 8}, %o2
        retl
         mov    ${PROGRAMMED | 0}, %o2
${crcRoutine()}`;
}
