/** The state machine that turns a line-number program into rows: DWARF 5, section 6.2.5. */
import type { ByteReader } from '../byte-reader';
import { readFileEntry, type LineHeader } from './line-header';

export interface LineRow {
  readonly address: number;
  readonly file: string | undefined;
  /** 0 for code that belongs to no line. */
  readonly line: number;
  readonly column: number;
  /** The compiler recommends it as a place to stop. */
  readonly isStatement: boolean;
  readonly endsPrologue: boolean;
}

/** A stretch of code. Each row holds up to the address of the next. */
export interface LineSequence {
  readonly start: number;
  readonly end: number;
  readonly rows: readonly LineRow[];
}

const DW_LNS = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  setColumn: 5,
  negateStmt: 6,
  constAddPc: 8,
  fixedAdvancePc: 9,
  setPrologueEnd: 10,
} as const;
const DW_LNE = { endSequence: 1, setAddress: 2, defineFile: 3 } as const;
const LAST_OPCODE = 255;

export function* runLineProgram(program: ByteReader, header: LineHeader): Generator<LineSequence> {
  const { instructionBytes, lineBase, lineRange, opcodeBase, operandCounts, directories } = header;
  const files: (string | undefined)[] = [...header.files];
  const addressStep = (opcode: number): number => Math.floor((opcode - opcodeBase) / lineRange) * instructionBytes;
  let rows: LineRow[] = [];
  let [address, file, line, column] = [0, 1, 1, 0];
  let [isStatement, endsPrologue] = [header.startsAsStatement, false];
  const addRow = (): void => {
    rows.push({ address, file: files[file], line, column, isStatement, endsPrologue });
    endsPrologue = false;
  };

  while (program.remaining > 0) {
    const opcode = program.u8();
    if (opcode >= opcodeBase) {
      address += addressStep(opcode);
      line += lineBase + ((opcode - opcodeBase) % lineRange);
      addRow();
      continue;
    }
    switch (opcode) {
      case DW_LNS.extended: {
        const operands = program.part(program.uleb());
        const extended = operands.u8();
        if (extended === DW_LNE.setAddress) address = operands.unsigned(operands.remaining);
        if (extended === DW_LNE.defineFile) files.push(readFileEntry(operands, directories));
        if (extended === DW_LNE.endSequence) {
          if (rows.length > 0) yield { start: rows[0].address, end: address, rows };
          [rows, address, file, line, column, isStatement] = [[], 0, 1, 1, 0, header.startsAsStatement];
        }
        break;
      }
      case DW_LNS.copy:
        addRow();
        break;
      case DW_LNS.advancePc:
        address += program.uleb() * instructionBytes;
        break;
      case DW_LNS.advanceLine:
        line += program.sleb();
        break;
      case DW_LNS.setFile:
        file = program.uleb();
        break;
      case DW_LNS.setColumn:
        column = program.uleb();
        break;
      case DW_LNS.negateStmt:
        isStatement = !isStatement;
        break;
      case DW_LNS.setPrologueEnd:
        endsPrologue = true;
        break;
      case DW_LNS.constAddPc:
        address += addressStep(LAST_OPCODE);
        break;
      case DW_LNS.fixedAdvancePc:
        address += program.u16();
        break;
      default:
        for (let count = operandCounts[opcode - 1]; count > 0; count--) program.uleb();
    }
  }
}
