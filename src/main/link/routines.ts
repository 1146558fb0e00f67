/**
 * Code that the board runs for us, since the chip is thousands of times faster than its link. Each routine takes its
 * arguments from %g1 on and ends in `ta 1`. A test holds each word to what the assembler makes of the text beside it.
 */

export type Listing = readonly (readonly [word: number, text: string])[];

export const NOP = 0x01000000;
export const TA_1 = 0x91d02001;

/** Stores %g4 and %g5 from %g1 up to %g2. */
export const WASH: Listing = [
  [0xc8384000, '1: std %g4, [%g1]'],
  [0x82006008, 'add %g1, 8, %g1'],
  [0x80a04002, 'cmp %g1, %g2'],
  [0x12bffffd, 'bne 1b'],
  [NOP, 'nop'],
  [TA_1, 'ta 1'],
];

/** Takes the words from %g1 up to %g2 into the CRC in %g3, high bit first. %g4 is the polynomial. */
export const CHECKSUM: Listing = [
  [0xca004000, '1: ld [%g1], %g5'],
  [0x8618c005, 'xor %g3, %g5, %g3'],
  [0x8a102020, 'mov 32, %g5'],
  [0x8680c003, '2: addcc %g3, %g3, %g3'],
  [0x2a800002, 'bcs,a .+8'],
  [0x8618c004, 'xor %g3, %g4, %g3'],
  [0x8aa16001, 'subcc %g5, 1, %g5'],
  [0x12bffffc, 'bne 2b'],
  [NOP, 'nop'],
  [0x82006004, 'add %g1, 4, %g1'],
  [0x80a04002, 'cmp %g1, %g2'],
  [0x12bffff5, 'bne 1b'],
  [NOP, 'nop'],
  [TA_1, 'ta 1'],
];

/** The DSU cannot reach %asr16 and %asr17. This ends any making of errors, clears the count, and leaves reset values. */
export const RESET_REGISTER_EDAC: Listing = [
  [0xa3800000, 'wr %g0, %asr17'],
  [0xa1800000, 'wr %g0, %asr16'],
  [NOP, 'nop'],
  [NOP, 'nop'],
  [NOP, 'nop'],
  [0x03100000, 'sethi %hi(0x40000000), %g1'],
  [0xa1800001, 'wr %g1, %asr16'],
  [0x033c0000, 'sethi %hi(0xf0000000), %g1'],
  [0xa1800001, 'wr %g1, %asr16'],
  [TA_1, 'ta 1'],
];

export const codeOf = (listing: Listing): number[] => listing.map(([word]) => word);

/** Instructions for routines whose registers are chosen when they are needed. */
const fill = (pattern: number, rd: number, rs1: number, rs2: number): number =>
  (pattern | (rd << 25) | (rs1 << 14) | rs2) >>> 0;
export const readAsr = (asr: number, rd: number): number => fill(0x81400000, rd, asr, 0);
export const writeAsr = (asr: number, rs2: number): number => fill(0x81800000, asr, 0, rs2);
export const rewriteInteger = (register: number): number => fill(0x80100000, register, 0, register);
export const rewriteFloat = (register: number): number => fill(0x81a00020, register, 0, register);
export const loadAndDiscard = (rs1: number): number => fill(0xc0000000, 0, rs1, 0);

/** CRC-32/MPEG-2. */
export const CRC = { polynomial: 0x04c11db7, start: 0xffffffff } as const;

/** What `CHECKSUM` leaves in %g3. */
export function checksumOf(words: readonly number[]): number {
  let crc: number = CRC.start;
  for (const word of words) {
    crc ^= word;
    for (let bit = 0; bit < 32; bit++) crc = (crc << 1) ^ (crc < 0 ? CRC.polynomial : 0);
  }
  return crc >>> 0;
}
