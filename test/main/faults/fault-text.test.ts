import { expect, it } from 'vitest';
import { SymbolTable } from '../../../src/formats/symbols';
import { parseFault, printFault } from '../../../src/main/faults/fault-text';
import { parseArea } from '../../../src/main/faults/stream-text';
import { TEST_BOARD } from '../../support/machine';

const symbol = (name, address, size, global = true) => ({ name, address, size, global, kind: 'object', sectionEnd: 0 });
const symbols = new SymbolTable([
  symbol('control_loop', 0x4000_0100, 0),
  symbol('table', 0x4000_2000, 64),
  symbol('count', 0x4000_3000, 4, false),
  symbol('count', 0x4000_3004, 4, false),
]);
const scope = { board: TEST_BOARD, symbols };

it.each([
  ['mem=table+8 bits=3,17 at=control_loop', 'mem=0x40002008 bits=3,17 at=0x40000100'],
  [' at=control_loop+0x10#3  bits=38, 0 mem=0x0000_0010 ', 'mem=0x00000010 bits=38,0 at=0x40000110#3'],
  ['reg=l0 bits=0 at=1200c', 'reg=l0 bits=0 at=1200c'],
  ['reg=w3.%SP bits=0 at=5ms', 'reg=w3.o6 bits=0 at=500000c'],
  ['freg=f4 bits=32 at=1.5d', 'freg=4 bits=32 at=12960000000000c'],
  ['icache=control_loop bits=35 at=4503599627370495c', 'icache=0x40000100 bits=35 at=4503599627370495c'],
  ['dcache=1:511:3 bits=0 at=1_000c', 'dcache=1:511:3 bits=0 at=1000c'],
  ['itag=3:255 bits=7,13 at=0c', 'itag=3:255:0 bits=7,13 at=0c'],
  ['ctrl=uart1.Control bits=1 at=0c', 'ctrl=UART1.control bits=1 at=0c'],
])('reads "%s" and prints "%s"', (text, printed) => {
  const fault = parseFault(text, scope);
  expect(printFault(fault)).toBe(printed);
  expect(parseFault(printed, { board: TEST_BOARD, symbols: new SymbolTable() })).toEqual(fault);
});

it.each([
  ['', 'give one site'],
  ['mem=table reg=l0 bits=0 at=0c', 'give one site'],
  ['mem=table bits=0', 'at= needs a value'],
  ['mem table', '"mem" is not KEY=VALUE'],
  ['dcahce=table bits=0 at=0c', 'the nearest is dcache='],
  ['mem=table bit=0 at=0c', 'the nearest is bits='],
  ['mem=table bits=0 bits=1 at=0c', 'bits= is given twice'],
  ['mem=tabel bits=0 at=0c', 'no symbol tabel; the nearest is table'],
  ['mem=count bits=0 at=0c', 'give one of the addresses 0x40003000, 0x40003004'],
  ['mem=40002000 bits=0 at=0c', 'in hexadecimal'],
  ['mem=table+ bits=0 at=0c', 'is not an address'],
  ['mem=0x140002000 bits=0 at=0c', 'does not fit in 32 bits'],
  ['mem=table+1 bits=0 at=0c', 'the word at 0x40002000, where that byte is bits 16-23'],
  ['mem=0x40200000 bits=0 at=0c', 'the nearest word is 0x401ffffc'],
  ['mem=table bits=39 at=0c', 'its bits are 0-38, and the nearest is 38'],
  ['mem=table bits=3,3 at=0c', 'bit 3 is given twice'],
  ['mem=table bits=-1 at=0c', 'not a list of bit numbers'],
  ['reg=l8 bits=0 at=0c', 'the nearest is l7'],
  ['reg=g0 bits=0 at=0c', 'the nearest is g1'],
  ['reg=f3 bits=0 at=0c', 'write freg=3'],
  ['reg=w8.l0 bits=0 at=0c', 'the nearest is w7.l0'],
  ['reg=w1.g2 bits=0 at=0c', 'write reg=g2'],
  ['freg=32 bits=0 at=0c', 'the nearest is 31'],
  ['dcache=table bits=36 at=0c', 'the nearest is 35'],
  ['dcache=2:600:1 bits=0 at=0c', 'the nearest is dcache=1:511:1'],
  ['dcache=1:2 bits=0 at=0c', 'is not way:set:word'],
  ['dtag=table bits=5 at=0c', 'its bits are 0-3, 13-35, and the nearest is 3'],
  ['ctrl=UART1.contrl bits=0 at=0c', 'the nearest is UART1.control'],
  ['ctrl=mcfg2 bits=0 at=0c', 'the nearest is MCTRL.MCFG2'],
  ['ctrl=wim bits=32 at=0c', 'flip-flops have no check bits; its bits are 0-7'],
  ['reg=l0 bits=0 at=1200', 'such as 1200c'],
  ['reg=l0 bits=0 at=1.5c', 'such as 1200c'],
  ['reg=l0 bits=0 at=control_lop', 'the nearest is control_loop'],
  ['reg=l0 bits=0 at=control_loop#0', 'arrivals count from 1'],
  ['reg=l0 bits=0 at=control_loop+2', 'the nearest is 0x40000100'],
])('refuses "%s": %s', (text, message) => {
  expect(() => parseFault(text, scope)).toThrow(`fault "${text}": `);
  expect(() => parseFault(text, scope)).toThrow(message);
});

it.each([
  [{ sram: { ...TEST_BOARD.sram, width: 16 } }, 'mem=table', '16-bit memory has no check bits'],
  [{ chip: 'leon2' }, 'mem=table', 'has no memory EDAC'],
  [{ chip: 'leon2' }, 'reg=l0', 'has no register-file EDAC'],
  [{ chip: 'leon2' }, 'icache=table', 'has no cache parity'],
])('says why there is no check bit, case %#', (change, site, message) => {
  expect(() => parseFault(`${site} bits=32 at=0c`, { board: { ...TEST_BOARD, ...change }, symbols })).toThrow(message);
});

it.each([
  ['dtag', { kind: 'dtag' }],
  ['mem=table', { kind: 'mem', start: 0x4000_2000, end: 0x4000_2040 }],
  ['mem=table+4..0x40100000', { kind: 'mem', start: 0x4000_2004, end: 0x4010_0000 }],
])('reads the area %s', (text, area) => expect(parseArea(text, scope)).toEqual(area));

it.each([
  ['regs', 'the nearest is reg'],
  ['ctrl', 'only by name'],
  ['reg=l0', 'only mem can be narrowed'],
  ['mem=control_loop', 'has no size'],
  ['mem=table..control_loop', 'is empty'],
  ['mem=table..0x40300000', 'no memory at 0x40200000'],
])('refuses the area %s', (text, message) => expect(() => parseArea(text, scope)).toThrow(message));
