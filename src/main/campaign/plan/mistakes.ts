/** Mistakes in a plan that show only beside the image, the board or the clean run. */
import { z } from 'zod';
import { Refusal } from '../../../shared/refusal';
import { SimulatorError } from '../../../sim/types';
import { readJsonFile } from '../../files/read-json';

export type KeyPath = readonly (string | number)[];

/** Names the file, line and key, as for any mistake that the schema finds. */
export function refuseKey(planPath: string, key: KeyPath, message: string): never {
  const failing = z
    .unknown()
    .superRefine((_, context) => context.addIssue({ code: 'custom', path: [...key], message }));
  readJsonFile(planPath, failing);
  throw new Refusal(message);
}

export function blamingKey<Result>(planPath: string, key: KeyPath, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal || error instanceof SimulatorError) refuseKey(planPath, key, error.message);
    throw error;
  }
}
