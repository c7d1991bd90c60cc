import type { Decimal } from "../base/decimal.js";
import { Failure } from "../base/failure.js";
import { frozen } from "../base/frozen.js";
import { json, jsonMembers } from "../base/json.js";
import { delay } from "../base/time.js";
import { type ConsumptionQuery, consumption } from "../billing/consumption.js";
import type { Note } from "../billing/period-total.js";
import type { Request } from "../http/request.js";
import { content, JSON_TYPE } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { Series } from "../logger/history/catalog.js";
import type { History } from "../logger/history/history.js";
import { PERIODS } from "../logger/history/periods.js";
import type { PausableIterator, StoredSample } from "../logger/history/sample.js";
import { distinctSeries, keyAndUnit, seriesOf } from "../logger/history/series.js";
import {
  currentTime,
  formatResults,
  type HistoryServices,
  KEY_FIELD,
  requestedRange,
  STEPS_PER_TURN,
  TIME_FIELD,
} from "./history-query.js";

/** A value of which a meter has history. Only a counter has consumption. */
export type SeriesInfo = Omit<Series, "rollover">;

export interface ConsumptionPeriod {
  /** Local times with their offsets. */
  readonly start: string;
  readonly end: string;
  /** Null is a gap. */
  readonly value: Decimal | null;
  /** Whether the period is over, and the value covers it from end to end. */
  readonly complete: boolean;
  readonly notes: readonly Note[];
}

export interface ConsumptionResponse extends SeriesInfo {
  readonly period: keyof typeof PERIODS;
  readonly periods: readonly ConsumptionPeriod[];
}

const CONSUMPTION_QUERY = frozen({
  key: KEY_FIELD,
  period: { type: "choice", choices: ["hour", "day", "month"], default: "day" },
  from: TIME_FIELD,
  to: TIME_FIELD,
});
const USUAL_COUNT = frozen({ hour: 24, day: 31, month: 12 });
const MAX_PERIODS = 1500;
const MAX_NAMED_COUNTERS = 16;

export const CONSUMPTION_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/meters/{number}/series",
    access: "read",
    cost: "medium",
    handle: (request, { logger }) => content(JSON_TYPE, seriesJson(logger.history, requestedSources(request, logger))),
  },
  {
    method: "GET",
    path: "/api/meters/{number}/consumption",
    access: "read",
    cost: "medium",
    async handle(request, services) {
      const { logger, clock } = services;
      const sources = requestedSources(request, logger);
      const query = request.query(CONSUMPTION_QUERY);
      const period = PERIODS[query.period];
      const { from, to = currentTime(clock, "to") + 1 } = requestedRange(logger.zone, query);
      const end = period.index(logger.zone, to - 1) + 1;
      const first = from === undefined ? end - USUAL_COUNT[query.period] : period.index(logger.zone, from);
      if (end - first > MAX_PERIODS) throw tooMany(end - first);
      const series = await requestedCounter(services, sources, query.key);
      return content(JSON_TYPE, consumptionJson(services, query.period, { sources, series, period, first, end }));
    },
  },
] satisfies Route<HistoryServices>[]);

function requestedSources(request: Request, { history, meters }: HistoryServices["logger"]): Uint16Array {
  return history.withPredecessors(meters.require(request.parameter("number")).source);
}

/** Without a key, the meter's first counter. */
async function requestedCounter(
  { logger: { history }, clock }: HistoryServices,
  sources: Uint16Array,
  key: string | null,
): Promise<Series> {
  const known: string[] = [];
  const find = async (search: PausableIterator<Series>): Promise<Series | undefined> => {
    let steps = 0;
    for (const series of search) {
      if (series?.counter && (key === null || series.key === key)) return series;
      if (series?.counter && known.length < MAX_NAMED_COUNTERS && !known.includes(series.key)) known.push(series.key);
      if (++steps % STEPS_PER_TURN === 0) await delay(clock, 0);
    }
    return undefined;
  };
  const latest = (): PausableIterator<StoredSample> => history.searchLatest(sources.at(-1)!);
  const current = sources.length ? await find(distinctSeries(history, latest, keyAndUnit)) : undefined;
  const series = current ?? (await find(seriesOf(history, sources)));
  if (series) return series;
  const counters = known.join(", ") || "none yet";
  const message = `This meter has no history of ${key ? `a counter "${key}"` : "a counter"}. Its counters: ${counters}.`;
  throw new Failure("no-history", message, { counters });
}

function* seriesJson(history: History, sources: Uint16Array): Generator<string, void> {
  yield "[";
  yield* formatResults(seriesOf(history, sources), (series, index) => (index ? "," : "") + json(infoOf(series)));
  yield "]";
}

function* consumptionJson(
  { logger: { history, zone }, clock }: HistoryServices,
  period: string,
  query: ConsumptionQuery,
): Generator<string, void> {
  yield `{${jsonMembers({ ...infoOf(query.series), period })},"periods":[`;
  yield* formatResults(consumption(history, zone, query), ({ from, to, amount, complete, notes }, index) => {
    const over = to <= (clock.utc() ?? Infinity);
    const entry = { start: zone.iso(from), end: zone.iso(to), value: amount, complete: complete && over, notes };
    return (index ? "," : "") + json(entry satisfies ConsumptionPeriod);
  });
  yield "]}";
}

function infoOf({ rollover, ...info }: Series): SeriesInfo {
  return info;
}

function tooMany(count: number): Failure {
  const message = `The range has ${count} periods, and at most ${MAX_PERIODS} are given at once. Ask for it in parts.`;
  return new Failure("range-too-long", message, { count, max: MAX_PERIODS });
}
