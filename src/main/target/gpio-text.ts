/** GPIO input as text: `WHEN PINS=LEVEL…` on each line, as in `5ms 3=1 15:8=0xa5`. */
import { NO_UNITS, parseQuantity } from '../../shared/quantity';
import { Refusal } from '../../shared/refusal';
import type { GpioChange } from '../../shared/target';
import { CYCLE_EXAMPLE, parseCycle } from './cycle-text';

const LAST_PIN = 31;

/** Undefined for a blank line or a comment. */
export function parseGpioLine(line: string, clockHz: number): GpioChange | undefined {
  const [when, ...settings] = line.replace(/#.*/s, '').match(/\S+/g) ?? [];
  if (when === undefined) return undefined;
  const cycle = when === 'now' ? undefined : parseCycle(when, clockHz);
  if (cycle === undefined && when !== 'now') throw new Refusal(`"${when}" is not now, ${CYCLE_EXAMPLE}`);
  if (settings.length === 0) throw new Refusal(`name a pin and its level after the time, as in "${when} 3=1"`);

  let [mask, levels] = [0, 0];
  for (const setting of settings) {
    const pins = parseSetting(setting);
    if (mask & pins.mask) throw new Refusal(`${setting} sets a pin that the line has set already`);
    mask = (mask | pins.mask) >>> 0;
    levels = (levels | pins.levels) >>> 0;
  }
  return { cycle, mask, levels };
}

function parseSetting(setting: string): { mask: number; levels: number } {
  const [, first, last = first, valueText = ''] = /^(\d+)(?::(\d+))?=(.+)$/.exec(setting) ?? [];
  const value = parseQuantity(valueText, NO_UNITS);
  if (value === undefined) throw new Refusal(`"${setting}" is not PIN=LEVEL, such as 3=1 or 15:8=0xa5`);
  const [high, low] = [Number(first), Number(last)];
  if (Math.max(high, low) > LAST_PIN) throw new Refusal(`${setting}: the pins are 0 to ${LAST_PIN}`);
  if (high < low) throw new Refusal(`${setting}: the higher pin comes first, as in ${low}:${high}`);
  const largest = 2 ** (high - low + 1) - 1;
  if (!Number.isInteger(value) || value > largest) throw new Refusal(`${setting}: give a level from 0 to ${largest}`);
  return { mask: largest << low, levels: value << low };
}
