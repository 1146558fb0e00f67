import { hex } from '../../../formats/hex';
import { Refusal } from '../../../shared/refusal';
import { INSTRUCTION_BYTES } from '../code';
import { Evaluator } from '../expression/evaluator';
import type { Inspector } from '../inspector';
import type { Site } from './locations';

const LAST_ADDRESS = 0xffffffff;

/** `file.c:12`, a function or label, `name+offset`, an address, or `*` and an expression. Never empty. */
export async function resolveLocation(inspector: Inspector, location: string): Promise<Site[]> {
  const { locations, image } = inspector;
  const text = location.trim();
  const [, file, line] = /^([^*].*):(\d+)$/.exec(text) ?? [];
  if (file) return locations.ofLine(file, Number(line));
  if (/^[\p{L}_.$][\p{L}\w.$]*$/u.test(text)) return locations.ofFunction(text);
  if (text.startsWith('*')) {
    const evaluator = new Evaluator(await inspector.scope());
    return [instructionAt(Number((await evaluator.operand(await evaluator.look(text.slice(1)))).scalar))];
  }
  const [, name, number] = /^(?:([\w.$]+)\s*\+\s*)?(0x[\da-f_]*[\da-f]|\d+)$/i.exec(text) ?? [];
  // A bare decimal number might be meant as a line or as an address.
  if (!number || !(name ?? /^0/.test(number))) {
    throw new Refusal(
      `"${text}" is not a location; write file.c:12, a function's name or an address such as 0x40001000`,
    );
  }
  const base = name ? image.symbols.named(name)?.address : 0;
  if (base === undefined) throw new Refusal(`the program has no function or label named ${name}`);
  return [instructionAt(base + Number(number.replaceAll('_', '')))];
}

function instructionAt(address: number): Site {
  if (!(address >= 0 && address <= LAST_ADDRESS)) throw new Refusal(`${address} is not a 32-bit address`);
  if (address % INSTRUCTION_BYTES !== 0)
    throw new Refusal(`no instruction starts at ${hex(address)}: it is not a multiple of 4`);
  return { address };
}
