import { readFileSync, statSync } from 'node:fs';
import { FormatError } from '../../formats/format-error';
import { parseImage, type Image } from '../../formats/image';
import { Refusal } from '../../shared/refusal';
import { accessFile } from './file-errors';

/** `address` is where a raw binary goes. */
export function readImage(path: string, address?: number): Image {
  const bytes = accessFile('read', path, () => {
    // A serial port given by mistake would be read for ever.
    if (statSync(path).isCharacterDevice()) throw new Refusal('it is a device');
    return readFileSync(path);
  });
  try {
    return parseImage(bytes, address);
  } catch (error) {
    throw error instanceof FormatError ? new Refusal(`${path}: ${error.message}`) : error;
  }
}
