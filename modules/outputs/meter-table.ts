/** A table with a row for each of 250 meters is too large for one document, so it takes several slots in a row. */
export interface MeterTable {
  readonly firstSlot: number;
  readonly rowsPerSlot: number;
}

export function locate({ firstSlot, rowsPerSlot }: MeterTable, number: number): { slot: number; row: number } {
  return { slot: firstSlot + Math.floor((number - 1) / rowsPerSlot), row: (number - 1) % rowsPerSlot };
}
