import { Failure } from "../base/failure.js";
import { frozen } from "../base/frozen.js";
import type { History } from "../logger/history/history.js";
import type { PausableIterator } from "../logger/history/sample.js";
import { SourceList } from "../logger/history/source-list.js";
import type { Logger } from "../logger/logger.js";
import type { TimeZone } from "../logger/time/zone.js";
import type { Clock } from "../platform/clock.js";

export interface HistoryServices {
  readonly logger: Pick<Logger, "history" | "meters" | "zone">;
  readonly clock: Clock;
}

export const TIME_FIELD = frozen({ type: "text", maxLength: 40, optional: true });
export const ID_FIELD = frozen({
  type: "text",
  maxLength: 8,
  pattern: "[0-9A-Fa-f]{8}",
  expected: "a meter's id of 8 digits",
  optional: true,
});
export const KEY_FIELD = frozen({
  type: "text",
  maxLength: 120,
  pattern: "[a-z0-9_]+",
  expected: "a record's key, such as volume",
  optional: true,
});

/** How many steps of a search that show nothing go by between two turns of the event loop. */
export const STEPS_PER_TURN = 32;

/** Reads `from` and `to`, either of which may be missing. */
export function requestedRange(
  zone: TimeZone,
  query: { from: string | null; to: string | null },
): { from: number | undefined; to: number | undefined } {
  const from = requestedTime(zone, "from", query.from);
  const to = requestedTime(zone, "to", query.to);
  if (from === undefined || to === undefined || from < to) return { from, to };
  throw new Failure("invalid-range", '"to" must be later than "from". The range ends just before "to".');
}

/** Removed and discarded meters are found too. */
export function sourcesWithId(history: History, asked: string, among?: Uint16Array): Uint16Array {
  const id = asked.toUpperCase();
  const sources = new SourceList();
  for (const info of history.physicalMeters(true)) {
    if (info.id === id && (among?.includes(info.source) ?? true)) sources.add(info.source);
  }
  if (sources.finish().length) return sources.finish();
  throw new Failure("no-history", `There is no history of a meter with the id ${id}. Check the id.`, { id });
}

/** For a request that leaves it to the clock which time it means. */
export function currentTime(clock: Clock, parameter: string): number {
  const now = clock.utc();
  if (now !== undefined) return now;
  throw new Failure("clock-unknown", `The time is not known yet. Set the clock, or give "${parameter}".`);
}

/** A search's results as a response's body, with turns of the event loop in between. */
export function formatResults<Item>(
  search: PausableIterator<Item>,
  format: (item: Item, index: number) => string,
  opening = "",
  closing = "",
): IterableIterator<string, void> {
  return new FormattedResults(search, format, opening, closing);
}

/** Not a generator, since each of those holds its stack in the heap for as long as the response lasts. */
class FormattedResults<Item> implements IterableIterator<string, void> {
  readonly #search: PausableIterator<Item>;
  readonly #format: (item: Item, index: number) => string;
  #opening: string;
  #closing: string;
  #index = 0;

  constructor(
    search: PausableIterator<Item>,
    format: (item: Item, index: number) => string,
    opening: string,
    closing: string,
  ) {
    this.#search = search;
    this.#format = format;
    this.#opening = opening;
    this.#closing = closing;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<string, void> {
    const opening = this.#opening;
    this.#opening = "";
    if (opening) return { done: false, value: opening };
    for (let steps = 0; steps < STEPS_PER_TURN; steps++) {
      const step = this.#search.next();
      if (step.done) return this.#end();
      if (step.value) return { done: false, value: this.#format(step.value, this.#index++) };
    }
    return { done: false, value: "" };
  }

  return(): IteratorResult<string, void> {
    this.#search.return();
    this.#closing = "";
    return this.#end();
  }

  #end(): IteratorResult<string, void> {
    const closing = this.#closing;
    this.#closing = "";
    return closing ? { done: false, value: closing } : { done: true, value: undefined };
  }
}

function requestedTime(zone: TimeZone, field: string, text: string | null): number | undefined {
  const utc = text === null ? undefined : zone.parseLocal(text);
  if (text === null || utc !== undefined) return utc;
  const expected = "a month, date or time in ISO 8601, such as 2026-01-31 or 2026-01-31T12:00Z";
  throw new Failure("invalid-field", `"${field}" must be ${expected}.`, { field, expected });
}
