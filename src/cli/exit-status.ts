/** Our own exit statuses. Scripts depend on them. */
export const EXIT_STATUS = {
  crashed: 123,
  limit: 124,
  refused: 125,
  /** 128 plus the signal's number, as a shell reports a program that the signal ended. */
  hungUp: 129,
  interrupted: 130,
  outputClosed: 141,
  terminated: 143,
} as const;

export const STATUS_BY_SIGNAL = {
  SIGHUP: EXIT_STATUS.hungUp,
  SIGINT: EXIT_STATUS.interrupted,
  SIGTERM: EXIT_STATUS.terminated,
};
