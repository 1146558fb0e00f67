const STATUS_BITS = 0xff;

/** GDB and a process have eight bits of status, and a failure must not be cut down to success. */
export const statusByte = (exitCode: number): number => (exitCode === 0 ? 0 : exitCode & STATUS_BITS || 1);
