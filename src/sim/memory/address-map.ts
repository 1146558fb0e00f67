/** Where the areas start (manual, tables 3-1 and 5-1). */
export const Area = {
  prom: 0x00000000,
  io: 0x20000000,
  ram: 0x40000000,
  upperRam: 0x60000000,
  onChip: 0x80000000,
} as const;

export const isCacheable = (address: number): boolean =>
  address < Area.io || (address >= Area.ram && address < Area.onChip);
