import { frozen } from "../base/frozen.js";

/** Consecutive keys for a table with a row for each of 250 meters, which is too large for one document. */
export interface KeyRange {
  readonly first: number;
  readonly rowsPerKey: number;
}

/**
 * The key of every document in the store. The numbers are part of the format: never change or reuse one.
 * 304 to 309 and 311 to 318 are free.
 */
export const KEY = frozen({
  /** 0 to 249. */
  meters: { first: 0, rowsPerKey: 1 },
  zoneSettings: 256,
  busSettings: 257,
  credentials: 258,
  credentialsCopy: 259,
  networkSettings: 260,
  timeSettings: 261,
  accessSettings: 262,
  bootState: 263,
  mqttSettings: 264,
  modbusSettings: 265,
  metricsSettings: 266,
  transparentSettings: 267,
  mqttBacklogCursor: 268,
  mqttDestination: 269,
  /** 270 to 274. */
  mqttRetainedMeters: { first: 270, rowsPerKey: 50 },
  /** 275 to 299. */
  modbusRegisters: { first: 275, rowsPerKey: 10 },
  clockJumps: 300,
  /** Two lists: sources, and for each its layout of pairs. See logger/history/corrections.ts. */
  historyCorrections: 301,
  billingSettings: 302,
  copiedKeyDates: 303,
  silentMeters: 310,
  stagedHistory: 319,
} satisfies Record<string, number | KeyRange>);

/** Where a meter's row is. Meters are numbered from 1. */
export function locateRow({ first, rowsPerKey }: KeyRange, number: number): { key: number; row: number } {
  return { key: first + Math.floor((number - 1) / rowsPerKey), row: (number - 1) % rowsPerKey };
}
