import type { Block, RegisterDeclaration } from '../devices/declaration';
import { DSU_BLOCKS } from '../dsu';
import { PCI_BLOCKS } from '../pci';
import type { Chip } from './chip';

export interface ListedRegister {
  /** Such as `UART1.control`. */
  readonly name: string;
  readonly address: number;
  readonly declaration: RegisterDeclaration;
}

/** Every memory-mapped register of a chip, by address. */
export function registersOf(chip: Chip): ListedRegister[] {
  const blocks: Block[] = [...Object.values(chip.blocks).flat(), ...DSU_BLOCKS, ...(chip.hasPci ? PCI_BLOCKS : [])];
  const listed = blocks.flatMap((block) =>
    Object.entries(block.registers).map(([name, declaration]) => ({
      name: `${block.name}.${name}`,
      address: block.base + declaration.offset,
      declaration,
    })),
  );
  return listed.sort((a, b) => a.address - b.address);
}
