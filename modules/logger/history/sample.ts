import type { Decimal } from "../../base/decimal.js";

/** The logged values of one reading, as a tier holds them. */
export interface Sample {
  /** The catalog's entry that says which physical meter it comes from. */
  readonly source: number;
  /** The catalog's entry that says what the values are. */
  readonly layout: number;
  /** How often the source's counters had been rewritten. */
  readonly generation: number;
  /** 0 if `seconds` is UTC. Otherwise the clock was unknown, and `seconds` is the uptime in the run of this number. */
  readonly epoch: number;
  readonly seconds: number;
  readonly values: readonly (Decimal | null)[];
}

export interface DatedSample extends Sample {
  /** Milliseconds, or undefined if the time is still unknown. */
  readonly utc: number | undefined;
  /** Its time has since proved wrong. */
  readonly misdated?: boolean;
  /** It was sorted into the days and months of a time zone that has since been changed. */
  readonly rezoned?: boolean;
}

/** A place in a tier. It stays valid over restarts, and is greater for what was written later. */
export type Position = number;

export interface StoredSample extends DatedSample {
  /** Just behind its record. */
  readonly position: Position;
}

/** UTC in milliseconds, from `from` up to, but without, `to`. */
export interface TimeRange {
  readonly from: number;
  readonly to: number;
}

/** Yields undefined now and then during long work, so that its caller can return to the event loop. */
export type PausableIterator<Item> = Generator<Item | undefined, void>;

/** Runs without a pause. */
export function first<Item>(search: PausableIterator<Item>, accept?: (item: Item) => boolean): Item | undefined {
  for (const item of search) if (item && (!accept || accept(item))) return item;
  return undefined;
}

/** Both ends are included. */
export function around(utc: number, reach: number): TimeRange {
  return { from: utc - reach, to: utc + reach + 1 };
}

/** The closest items on both sides of a moment, as far as there are any. */
export function* neighbours<Item extends { readonly utc: number | undefined }>(
  search: PausableIterator<Item>,
  utc: number,
  skips?: (item: Item) => boolean,
): Generator<undefined, Item[]> {
  let before: Item | undefined;
  let after: Item | undefined;
  for (const item of search) {
    if (item?.utc === undefined || skips?.(item)) yield undefined;
    else if (item.utc <= utc) before = before && before.utc! > item.utc ? before : item;
    else after = after && after.utc! < item.utc ? after : item;
  }
  return [before, after].filter((item) => item !== undefined);
}
