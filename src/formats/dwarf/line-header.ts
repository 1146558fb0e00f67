/** The header of a line-number program: DWARF 5, section 6.2.4, and its forms in DWARF 2 to 4. */
import { ByteReader } from '../byte-reader';
import { FormatError } from '../format-error';

export interface DebugSections {
  /** Undefined when the section is absent. */
  section(name: string): Uint8Array | undefined;
}

export interface LineHeader {
  readonly instructionBytes: number;
  readonly lineBase: number;
  readonly lineRange: number;
  readonly opcodeBase: number;
  /** How many operands each standard opcode has, from opcode 1. */
  readonly operandCounts: Uint8Array;
  readonly directories: readonly string[];
  /** Paths by file number. A relative one starts at the folder where the compiler ran. */
  readonly files: readonly string[];
}

export interface Unit {
  readonly reader: ByteReader;
  readonly offsetBytes: number;
}

interface Entry {
  path: string;
  directory: number;
}

const DWARF64_MARK = 0xffffffff;
const OLDEST_VERSION = 2;
const NEWEST_VERSION = 5;
const DW_LNCT = { path: 1, directoryIndex: 2 } as const;
const DW_FORM = {
  data2: 0x05,
  data4: 0x06,
  data8: 0x07,
  string: 0x08,
  block: 0x09,
  data1: 0x0b,
  strp: 0x0e,
  udata: 0x0f,
  data16: 0x1e,
  lineStrp: 0x1f,
} as const;
const DATA_BYTES: Readonly<Record<number, number>> = {
  [DW_FORM.data1]: 1,
  [DW_FORM.data2]: 2,
  [DW_FORM.data4]: 4,
  [DW_FORM.data8]: 8,
  [DW_FORM.data16]: 16,
};

export function nextUnit(section: ByteReader): Unit {
  const length = section.u32();
  return length === DWARF64_MARK
    ? { offsetBytes: 8, reader: section.part(section.unsigned(8)) }
    : { offsetBytes: 4, reader: section.part(length) };
}

/** Leaves the unit's reader at the first opcode. */
export function readLineHeader({ reader: unit, offsetBytes }: Unit, sections: DebugSections): LineHeader {
  const version = unit.u16();
  if (version < OLDEST_VERSION || version > NEWEST_VERSION) throw new FormatError(`unknown DWARF version ${version}`);
  if (version >= 5) unit.skip(2); // address_size, segment_selector_size
  const reader = unit.part(unit.unsigned(offsetBytes));
  const instructionBytes = reader.u8();
  if (version >= 4) reader.u8(); // maximum_operations_per_instruction
  reader.u8(); // default_is_stmt
  const [lineBase, lineRange, opcodeBase] = [reader.i8(), reader.u8(), reader.u8()];
  if (lineRange === 0) throw new FormatError('a line table has a line range of 0');
  const operandCounts = reader.bytes(opcodeBase - 1);
  const names = version >= 5 ? readDescribedNames({ reader, offsetBytes }, sections) : readListedNames(reader);
  return { instructionBytes, lineBase, lineRange, opcodeBase, operandCounts, ...names };
}

/** A file entry of DWARF 2 to 4, in the header or after DW_LNE_define_file. Undefined at the end of a list. */
export function readFileEntry(reader: ByteReader, directories: readonly string[]): string | undefined {
  const name = reader.string();
  if (!name) return undefined;
  const directory = directories[reader.uleb()];
  reader.uleb(); // modification time
  reader.uleb(); // length
  return joinPath(directory, name);
}

function readListedNames(reader: ByteReader): Pick<LineHeader, 'directories' | 'files'> {
  // Both lists count from 1.
  const directories = [''];
  const files = [''];
  for (let name; (name = reader.string());) directories.push(name);
  for (let path; (path = readFileEntry(reader, directories));) files.push(path);
  return { directories, files };
}

function readDescribedNames(unit: Unit, sections: DebugSections): Pick<LineHeader, 'directories' | 'files'> {
  const directories = readEntries(unit, sections).map(({ path }, index, [compilation]) =>
    index === 0 ? path : joinPath(compilation.path, path),
  );
  const files = readEntries(unit, sections).map(({ path, directory }) => joinPath(directories[directory], path));
  return { directories, files };
}

function readEntries(unit: Unit, sections: DebugSections): Entry[] {
  const { reader } = unit;
  const fields = Array.from({ length: reader.u8() }, () => ({ content: reader.uleb(), form: reader.uleb() }));
  const count = reader.uleb();
  if (count > reader.remaining) throw new FormatError('a line table lists more names than it holds');
  return Array.from({ length: count }, () => {
    const entry: Entry = { path: '', directory: 0 };
    for (const { content, form } of fields) {
      const value = readForm(unit, form, sections);
      if (content === DW_LNCT.path) entry.path = String(value);
      if (content === DW_LNCT.directoryIndex) entry.directory = Number(value);
    }
    return entry;
  });
}

function readForm({ reader, offsetBytes }: Unit, form: number, sections: DebugSections): string | number | Uint8Array {
  const stringIn = (name: string): string =>
    new ByteReader(sections.section(name) ?? new Uint8Array(), name).seek(reader.unsigned(offsetBytes)).string();
  switch (form) {
    case DW_FORM.string:
      return reader.string();
    case DW_FORM.strp:
      return stringIn('.debug_str');
    case DW_FORM.lineStrp:
      return stringIn('.debug_line_str');
    case DW_FORM.udata:
      return reader.uleb();
    case DW_FORM.block:
      return reader.bytes(reader.uleb());
    default:
      if (!DATA_BYTES[form]) throw new FormatError(`a line table uses the unknown form ${form}`);
      return reader.unsigned(DATA_BYTES[form]);
  }
}

/** The program may have been built on Windows. */
function joinPath(directory: string | undefined, name: string): string {
  const isAbsolute = /^([a-z]:)?[/\\]/i.test(name);
  return !directory || isAbsolute ? name : `${directory.replace(/[/\\]$/, '')}/${name}`;
}
