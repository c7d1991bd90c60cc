import { json, jsonMembers } from "../base/json.js";
import { isoTime } from "../base/time.js";
import type { Logger } from "../logger/logger.js";
import type { MeterConfig, MeterEntry } from "../logger/meters/entry.js";
import type { Health } from "../logger/polling/health.js";
import type { LatestValues } from "../logger/polling/recorder.js";
import { readingJson } from "../mbus/records/reading.js";

/** A listed meter. Once it has been read, the members of its latest reading follow. */
export interface ListedMeter extends Omit<MeterConfig, "key"> {
  number: number;
  hasKey: boolean;
  primary: number | null;
  /** A reading brings its own. */
  secondary?: string | null | undefined;
  identity: string | null;
  replaces: string | null;
  revision: number;
  health: Health;
  readAt: string | null;
  /** Whether the store had no room for the last telegrams of the reading. */
  partial: boolean;
  /** The keys of the values that are logged now. */
  logging: readonly string[];
  /** The keys in `logged` for which the meter has sent no number. */
  missing: readonly string[];
  /** The keys in `logging` that the last readout lacked. */
  stale: readonly string[];
}

export type Records = "all" | "headline" | "none";

export function* listJson(logger: Logger, records: Records, since: number): Generator<string, void> {
  let opening = "[";
  for (const number of logger.meters.numbers()) {
    if (logger.revision(number) <= since) continue;
    const entry = logger.meters.require(number);
    if (records === "all") yield* meterJson(logger, entry, records, opening);
    else yield opening + summaryJson(logger, entry, records);
    opening = ",";
  }
  yield opening === "[" ? "[]" : "]";
}

export function* meterJson(logger: Logger, entry: MeterEntry, records: Records, opening = ""): Generator<string, void> {
  const reading = records === "all" ? logger.latest(entry)?.reading : undefined;
  if (!reading) return yield opening + summaryJson(logger, entry, records);
  yield `${opening}{${jsonMembers(
    listed(
      logger,
      entry,
      logger.logged(entry, ({ key }) => key),
    ),
  )},`;
  yield* readingJson(reading, records);
  yield "}";
}

/** Needs no telegram. */
function summaryJson(logger: Logger, entry: MeterEntry, records: Records): string {
  const summary = logger.summary(entry);
  const meter = listed(logger, entry, summary && { ...summary, logged: summary.logged.map(({ key }) => key) });
  if (!summary) return json(meter);
  const headlines = records === "none" ? "" : `,${jsonMembers({ records: summary.headlines, error: summary.error })}`;
  return `{${jsonMembers(meter)},${jsonMembers(summary.head)}${headlines}}`;
}

/** `summary` has the keys of the logged records. */
function listed(logger: Logger, entry: MeterEntry, summary: LatestValues<string> | undefined): ListedMeter {
  const logging = summary?.logged ?? [];
  // Member by member, so that the key and the internal fields stay out.
  return {
    number: entry.number,
    name: entry.name,
    address: entry.address,
    baud: entry.baud,
    interval: entry.interval,
    timeout: entry.timeout,
    extraRequest: entry.extraRequest,
    extraRequestInstead: entry.extraRequestInstead,
    furtherRequests: entry.furtherRequests,
    wakeUp: entry.wakeUp,
    msbFirst: entry.msbFirst,
    fabricationNumber: entry.fabricationNumber,
    logged: entry.logged,
    channels: entry.channels,
    building: entry.building,
    flat: entry.flat,
    mainMeter: entry.mainMeter,
    overrides: entry.overrides,
    primary: entry.primary,
    identity: entry.identity,
    replaces: entry.replaces,
    secondary: summary ? undefined : entry.secondary,
    hasKey: entry.key !== null,
    revision: logger.revision(entry.number),
    health: logger.health(entry.number),
    readAt: summary?.utc === undefined ? null : isoTime(summary.utc),
    partial: summary?.partial ?? false,
    logging,
    missing: summary ? entry.logged.filter((key) => !logging.includes(key)) : [],
    stale: summary?.stale ?? [],
  };
}
