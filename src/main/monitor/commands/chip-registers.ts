/** The chip's memory-mapped registers, decoded from their declarations. */
import { hex } from '../../../formats/hex';
import { Refusal } from '../../../shared/refusal';
import { CHIPS } from '../../../sim/chips';
import { registersOf, type ListedRegister } from '../../../sim/chips/register-list';
import { suggest } from '../../faults/nearest';
import type { Context } from '../command';
import { columns, fieldLines } from '../layout';

const blockOf = ({ name }: ListedRegister): string => name.split('.')[0];

/** All of them in brief, or those of one name, block or address with their fields. */
export async function printChipRegisters({ session, print }: Context, wanted?: string): Promise<void> {
  const all = registersOf(CHIPS[session.board.chip]);
  const chosen = wanted === undefined ? all : choose(all, wanted);
  const values: (number | undefined)[] = [];
  for (const { address } of chosen) values.push(...(await session.target.readWords(address, 1)));
  const rows = chosen.map(({ name, address, declaration }, i) => {
    const value = values[i];
    return [hex(address), name, value === undefined ? 'not read' : hex(value), declaration.meaning.en];
  });
  columns(rows).forEach((heading, i) => {
    const value = values[i];
    const fields = wanted === undefined || value === undefined ? [] : fieldLines(chosen[i].declaration.fields, value);
    [heading, ...fields].forEach((line) => print(line));
  });
}

function choose(all: readonly ListedRegister[], wanted: string): ListedRegister[] {
  const namesOf = (each: ListedRegister): string[] => [each.name, blockOf(each), hex(each.address)];
  const chosen = all.filter((each) => namesOf(each).some((name) => name.toLowerCase() === wanted.toLowerCase()));
  if (chosen.length > 0) return chosen;
  throw new Refusal(`the chip has no register or block ${wanted}${suggest(wanted, all.flatMap(namesOf))}`);
}
