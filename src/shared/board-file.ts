/** The board file: what is fitted around the chip. The limits are those of MCFG1 and MCFG2 (manual, chapter 5). */
import { z } from 'zod';
import { BYTES, formatSize, GIB, HERTZ, KIB, MIB } from './quantity';
import { fileHeader, quantity } from './schema-parts';

type Quantity = z.ZodType<number, number | string>;

/** A monitor divides the clock down to a 1 MHz timer tick, with a prescaler of ten bits. */
const MIN_CLOCK_HZ = 1e6;
const MAX_CLOCK_HZ = 1e9;
const MAX_FITTED_BYTES = GIB;
const MIN_BANK_BYTES = 8 * KIB;
const MIN_SDRAM_BANK_BYTES = 4 * MIB;
const MAX_BANK_BYTES = 256 * MIB;
const MAX_PROM_WAIT_STATES = 31;
const MAX_SRAM_WAIT_STATES = 15;
const PROM_BANKS = 2;
const SDRAM_BANKS = 2;
/** The first four SRAM banks share one area. The fifth has its own, unless SDRAM takes it. */
const LOW_SRAM_BANKS = 4;
const LOW_SRAM_AREA_BYTES = 512 * MIB;

function wholeNumber(min: number, max: number): Quantity {
  const error = `expected a whole number from ${min} to ${max}`;
  return quantity(z.int({ error }).min(min, { error }).max(max, { error }));
}

function oneOf<const Value extends number>(...values: Value[]): z.ZodType<Value, number | string> {
  return quantity(z.literal(values, { error: `expected one of ${values.join(', ')}` }));
}

function bankSize(min: number): Quantity {
  const error = `expected a power of two from ${formatSize(min)} to ${formatSize(MAX_BANK_BYTES)}`;
  const fits = (size: number): boolean => size >= min && size <= MAX_BANK_BYTES && Number.isInteger(Math.log2(size));
  return quantity(z.number().refine(fits, { error }), BYTES).describe(`The size of one bank: ${error}.`);
}

function banks(max: number): Quantity {
  return wholeNumber(1, max).describe(`How many chip selects are fitted, counted from the first: 1 to ${max}.`);
}

function waitStates(max: number): z.ZodDefault<Quantity> {
  return wholeNumber(0, max)
    .default(0)
    .describe(`Wait states that are set before a loaded program starts: 0 to ${max}.`);
}

const width = oneOf(8, 16, 32).default(32).describe('The width of the data bus in bits: 8, 16 or 32.');

const prom = z.strictObject({
  banks: banks(PROM_BANKS),
  bankSize: bankSize(MIN_BANK_BYTES),
  width,
  readWaitStates: waitStates(MAX_PROM_WAIT_STATES),
  writeWaitStates: waitStates(MAX_PROM_WAIT_STATES),
});

const sram = z.strictObject({
  banks: banks(LOW_SRAM_BANKS + 1),
  bankSize: bankSize(MIN_BANK_BYTES),
  width,
  readWaitStates: waitStates(MAX_SRAM_WAIT_STATES),
  writeWaitStates: waitStates(MAX_SRAM_WAIT_STATES),
});

const sdram = z.strictObject({
  banks: banks(SDRAM_BANKS),
  bankSize: bankSize(MIN_SDRAM_BANK_BYTES),
  casLatency: oneOf(2, 3).default(2).describe('CAS latency in cycles: 2 or 3.'),
  prechargeCycles: oneOf(2, 3).default(2).describe('Precharge time (tRP) in cycles: 2 or 3.'),
});

const clockError = 'expected a whole number of hertz from 1 MHz to 1 GHz, such as "100 MHz"';
const clock = z.int({ error: clockError }).min(MIN_CLOCK_HZ, clockError).max(MAX_CLOCK_HZ, clockError);

export const boardFileSchema = z
  .strictObject({
    ...fileHeader,
    name: z.string().min(1).optional().describe("Shown in reports. The default is the file's name."),
    chip: z.literal('bm3803').default('bm3803').describe('The processor.'),
    clock: quantity(clock, HERTZ).describe('The processor clock, such as "100 MHz".'),
    prom: prom.describe('PROM or flash, from address 0.'),
    sram: sram.describe('SRAM, from address 0x40000000; a fifth bank is at 0x60000000.'),
    sdram: sdram.optional().describe('SDRAM, from address 0x60000000.'),
  })
  .superRefine(({ prom, sram, sdram }, context) => {
    const refuse = (path: string[], message: string): void => context.addIssue({ code: 'custom', path, message });
    if (sdram && sram.banks > LOW_SRAM_BANKS) {
      refuse(['sram', 'banks'], 'SDRAM takes the addresses of the fifth SRAM bank; fit one or the other');
    }
    if (Math.min(sram.banks, LOW_SRAM_BANKS) * sram.bankSize > LOW_SRAM_AREA_BYTES) {
      refuse(['sram', 'banks'], `the first four banks must fit in ${formatSize(LOW_SRAM_AREA_BYTES)}`);
    }
    const fitted = [prom, sram, sdram].reduce((sum, memory) => sum + (memory ? memory.banks * memory.bankSize : 0), 0);
    if (fitted > MAX_FITTED_BYTES) {
      refuse([], `${formatSize(fitted)} of memory is fitted; the most is ${formatSize(MAX_FITTED_BYTES)}`);
    }
  })
  .meta({ title: 'Starboard board file' });

export type BoardFile = z.output<typeof boardFileSchema>;
