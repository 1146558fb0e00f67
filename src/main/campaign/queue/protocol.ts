/** What a coordinator and its workers keep in Redis. None of it needs to survive: the coordinator can make it all again. */
import type { Sample, Verdict } from '../experiment/types';

/** Each simulator version has its own queue, so a worker never takes a batch that it would have to refuse. */
export const queueName = (simulator: string): string => `starboard-${simulator}`;

/** Holds the simulator version of a coordinator that is running, for workers of another version to speak up. */
export const WANTED_VERSION_KEY = 'starboard:wanted-version';

/** Holds a campaign's set-up, the image included. It expires when its coordinator has gone. */
export const setupKey = (run: string): string => `starboard:setup:${run}`;

export interface Batch {
  /** Names one run of a coordinator. */
  readonly run: string;
  readonly fingerprint: string;
  readonly samples: readonly Sample[];
}

/** Null if the set-up was not there. */
export type BatchAnswer = Verdict[] | null;
