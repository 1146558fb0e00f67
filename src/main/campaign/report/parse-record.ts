import type { z } from 'zod';
import { Refusal } from '../../../shared/refusal';

/** Parses JSON that a campaign wrote. Nobody types it, so any mistake means damage. */
export function parseRecord<Schema extends z.ZodType>(text: string, schema: Schema, place: string): z.output<Schema> {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Refusal(`${place}: the file is cut or damaged: this is not JSON`);
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const key = result.error.issues[0].path.join('.');
  throw new Refusal(`${place}: the file is damaged: ${key ? `${key} is missing or wrong` : 'this is not an object'}`);
}
