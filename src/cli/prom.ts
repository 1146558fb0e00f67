/** `starboard prom`: a boot image from a program that runs in RAM. */
import { writeProm } from '../main/prom/write-prom';
import { findProgram } from '../main/run/find-program';
import { say } from './say';

export interface PromOptions {
  readonly output: string;
  readonly board?: string;
  readonly address?: number;
}

export async function prom(imageOrProject: string, { output, board: boardFile, address }: PromOptions): Promise<void> {
  const { image, board, warning } = await findProgram(imageOrProject, boardFile, (text) => process.stderr.write(text));
  if (warning) say(warning);
  writeProm({ image, address, board, boardFile, output }).forEach(say);
}
