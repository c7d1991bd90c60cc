import type { CsvWriter } from "../../base/csv/writer.js";
import type { Decimal } from "../../base/decimal.js";
import { frozen } from "../../base/frozen.js";
import { json, jsonMembers } from "../../base/json.js";
import { DAY } from "../../base/time.js";
import { CATALOG_KEYS } from "../../storage/store.js";
import type { TimeZone } from "../time/zone.js";
import type { PhysicalMeter } from "./catalog.js";
import { CellCache } from "./cell-cache.js";
import type { History } from "./history.js";
import type { TierName } from "./periods.js";
import type { StoredSample, TimeRange } from "./sample.js";

export interface Selection {
  /** `all` gives each value once, from the finest tier that has it. */
  readonly tier: TierName | "all";
  /** Undefined means all. */
  readonly sources: Iterable<number> | undefined;
  readonly key: string | undefined;
  readonly range: TimeRange | undefined;
  /** In seconds. Of a meter's samples that have the key, only the first in each such span is given. */
  readonly step: number | undefined;
  /** Adds each meter's first sample from the end of the range on, if there is one within a day. */
  readonly closing?: boolean;
}

/** One value of the history, as JSON has it. */
export interface HistoryRow {
  /** Local, with its offset. Null if the clock was not known; `uptime` then has the seconds since that start-up. */
  readonly time: string | null;
  readonly uptime?: number;
  /** Null for a meter that has left the list. */
  readonly meter: number | null;
  readonly name: string;
  readonly id: string;
  readonly tier: TierName;
  readonly key: string;
  readonly unit: string | null;
  /** Null where the meter had no valid value. */
  readonly value: Decimal | null;
}

/** A row is its sample's part, its series' part, the value and an end. Each is formatted as rarely as possible. */
interface Format {
  readonly opening: string;
  readonly separator: string;
  readonly closing: string;
  meter(meter: PhysicalMeter | undefined): string;
  sample(sample: StoredSample, meter: string, tier: TierName): string;
  series(key: string, unit: string | null): string;
  value(value: Decimal | null): string;
  end(sample: StoredSample): string;
}

const CSV_COLUMNS = frozen(["time", "meter", "name", "id", "medium", "tier", "key", "unit", "value", "note"]);
const COARSEST_FIRST = frozen(["monthly", "daily", "readings"]);
/** About so many characters make a piece of the response. A row has its sample's part and about ROW_REST more. */
const PIECE_LENGTH = 280;
const ROW_REST = 30;
const METER_CACHE_BYTES = 640;
const LAYOUT_CACHE_BYTES = 1536;

export function historyJson(history: History, zone: TimeZone, selection: Selection): Generator<string, void> {
  return formatted(history, selection, {
    opening: "[",
    separator: ",",
    closing: "]",
    meter: (meter) => jsonMembers({ meter: meter?.meter || null, name: meter?.name, id: meter?.id }),
    sample({ utc, seconds }, meter, tier) {
      const time = utc === undefined ? `null,"uptime":${seconds}` : `"${zone.iso(utc)}"`;
      return `{"time":${time},${meter},"tier":"${tier}",`;
    },
    series: (key, unit) => `${jsonMembers({ key, unit })},"value":`,
    value: json,
    end: () => "}",
  });
}

export function historyCsv(
  history: History,
  zone: TimeZone,
  selection: Selection,
  csv: CsvWriter,
): Generator<string, void> {
  const { separator: comma } = csv;
  return formatted(history, selection, {
    opening: csv.header(CSV_COLUMNS),
    separator: "",
    closing: "",
    meter: (meter) =>
      [csv.number(meter?.meter || null), csv.text(meter?.name), csv.id(meter?.id), csv.text(meter?.medium)].join(comma),
    sample: ({ utc }, meter, tier) => [utc === undefined ? "" : csv.time(zone.iso(utc)), meter, tier, ""].join(comma),
    series: (key, unit) => csv.text(key) + comma + csv.text(unit) + comma,
    value: (value) => csv.number(value),
    end: ({ utc }) => comma + (utc === undefined ? "untimed\r\n" : "\r\n"),
  });
}

function* formatted(history: History, selection: Selection, format: Format): Generator<string, void> {
  const rows = new RowFormatter(history, selection, format);
  const range =
    selection.range && selection.closing ? { ...selection.range, to: selection.range.to + DAY } : selection.range;
  yield format.opening;
  for (const tier of selection.tier === "all" ? COARSEST_FIRST : [selection.tier]) {
    for (const source of selection.sources ?? [undefined]) {
      const samples =
        selection.tier === "all"
          ? history.searchDeduplicated(tier, source, range)
          : history.search(tier, source, range);
      rows.restart();
      for (const sample of samples) {
        if (sample && rows.select(sample, tier)) for (let piece = rows.next(); piece; piece = rows.next()) yield piece;
        else yield "";
      }
    }
  }
  yield format.closing;
}

/** Writes the rows of one sample after another, a few at a time. */
class RowFormatter {
  readonly #history: History;
  readonly #format: Format;
  readonly #step: number | undefined;
  readonly #meters: CellCache<string>;
  readonly #layouts: CellCache<readonly string[]>;
  readonly #to: number;
  /** A bit for each source whose closing sample was given. */
  readonly #closed: Uint8Array | undefined;
  /** Of the last sample that was given, if there is a step. */
  #span: number | undefined;
  #separator = "";
  // The selected sample.
  #start = "";
  #end = "";
  #values: StoredSample["values"] = [];
  /** Empty for a value that is not selected. */
  #series: readonly string[] = [];
  #index = 0;

  constructor(history: History, { key, step, sources, range, closing }: Selection, format: Format) {
    this.#format = format;
    this.#step = step;
    this.#history = history;
    this.#to = range?.to ?? Infinity;
    this.#closed = closing ? new Uint8Array(CATALOG_KEYS / 8) : undefined;
    this.#meters = new CellCache(METER_CACHE_BYTES, (source) => {
      const meter = history.physicalMeter(source);
      return meter?.discarded && !sources ? "" : format.meter(meter);
    });
    this.#layouts = new CellCache(LAYOUT_CACHE_BYTES, (layout) => {
      if (!key) return history.mapLayout(layout, format.series);
      const parts = history.mapLayout(layout, (other, unit) => (other === key ? format.series(key, unit) : ""));
      return parts.some(Boolean) ? parts : [];
    });
  }

  /** The samples of another meter or tier follow. */
  restart(): void {
    this.#span = undefined;
  }

  /** False if the sample has no rows. */
  select(sample: StoredSample, tier: TierName): boolean {
    const span = this.#step && Math.floor(sample.seconds / this.#step);
    const closes = this.#closed && sample.utc! >= this.#to;
    if (closes ? this.#closed[sample.source >> 3]! & (1 << (sample.source & 7)) : this.#step && span === this.#span)
      return false;
    const layout = this.#layouts.get(this.#history.layoutId(sample));
    const meter = layout.length && this.#meters.get(sample.source);
    if (!meter) return false;
    if (closes) this.#closed[sample.source >> 3]! |= 1 << (sample.source & 7);
    this.#span = span;
    this.#start = this.#format.sample(sample, meter, tier);
    this.#end = this.#format.end(sample);
    this.#values = sample.values;
    this.#series = layout;
    this.#index = 0;
    return true;
  }

  /** Empty when the sample has no more rows. */
  next(): string {
    const series = this.#series;
    const count = series.length;
    let index = this.#index;
    if (index === count) return "";
    const { value, separator } = this.#format;
    const start = this.#start;
    let piece = "";
    for (let rows = Math.max(1, PIECE_LENGTH / (start.length + ROW_REST)); index < count && rows >= 1; index++) {
      if (!series[index]) continue;
      piece = piece.concat(this.#separator, start, series[index]!, value(this.#values[index]!), this.#end);
      this.#separator = separator;
      rows--;
    }
    this.#index = index;
    return piece;
  }
}
