import type { Decimal } from "../base/decimal.js";
import { Failure } from "../base/failure.js";
import type { Values } from "../base/fields.js";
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
import { distinctSeries, isConsumption, keyAndUnit, seriesOf } from "../logger/history/series.js";
import type { HttpResponse } from "../platform/http.js";
import {
  currentTime,
  formatResults,
  type HistoryServices,
  ID_FIELD,
  KEY_FIELD,
  requestedRange,
  STEPS_PER_TURN,
  sourcesWithId,
  TIME_FIELD,
} from "./history-query.js";

/** A value of which a meter has history. Only a counter has consumption. */
export type SeriesInfo = Omit<Series, "rollover" | "redefined">;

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
  unit: { type: "text", maxLength: 40, optional: true },
  period: { type: "choice", choices: ["hour", "day", "month"], default: "day" },
  from: TIME_FIELD,
  to: TIME_FIELD,
});
const ID_QUERY = frozen({ id: { ...ID_FIELD, optional: false } });
const SERIES_QUERY = frozen({ perUnit: { type: "boolean", default: false } });
const SERIES_BY_ID_QUERY = frozen({ ...ID_QUERY, ...SERIES_QUERY });
const CONSUMPTION_BY_ID_QUERY = frozen({ ...CONSUMPTION_QUERY, ...ID_QUERY });
const USUAL_COUNT = frozen({ hour: 24, day: 31, month: 12 });
const MAX_PERIODS = 1500;
const MAX_NAMED_COUNTERS = 16;

export const CONSUMPTION_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/meters/{number}/series",
    access: "read",
    cost: "medium",
    handle: (request, { logger }) =>
      content(JSON_TYPE, seriesJson(logger.history, requestedSources(request, logger), request.query(SERIES_QUERY))),
  },
  {
    method: "GET",
    path: "/api/meters/{number}/consumption",
    access: "read",
    cost: "medium",
    handle: (request, services) =>
      consumptionResponse(services, requestedSources(request, services.logger), request.query(CONSUMPTION_QUERY)),
  },
  {
    method: "GET",
    path: "/api/series",
    access: "read",
    cost: "medium",
    handle(request, { logger: { history } }) {
      const query = request.query(SERIES_BY_ID_QUERY);
      return content(JSON_TYPE, seriesJson(history, sourcesWithId(history, query.id), query));
    },
  },
  {
    method: "GET",
    path: "/api/consumption",
    access: "read",
    cost: "medium",
    handle(request, services) {
      const query = request.query(CONSUMPTION_BY_ID_QUERY);
      return consumptionResponse(services, sourcesWithId(services.logger.history, query.id), query);
    },
  },
] satisfies Route<HistoryServices>[]);

async function consumptionResponse(
  services: HistoryServices,
  sources: Uint16Array,
  query: Values<typeof CONSUMPTION_QUERY>,
): Promise<HttpResponse> {
  const { zone } = services.logger;
  const period = PERIODS[query.period];
  const { from, to = currentTime(services.clock, "to") + 1 } = requestedRange(zone, query);
  const end = period.index(zone, to - 1) + 1;
  const first = from === undefined ? end - USUAL_COUNT[query.period] : period.index(zone, from);
  if (end - first > MAX_PERIODS) throw tooMany(end - first);
  const series = await requestedCounter(services, sources, query);
  return content(JSON_TYPE, consumptionJson(services, query.period, { sources, series, period, first, end }));
}

function requestedSources(request: Request, { history, meters }: HistoryServices["logger"]): Uint16Array {
  return history.withPredecessors(meters.require(request.parameter("number")).source);
}

/** Without a key, the meter's first counter. Without a unit, its present one. */
async function requestedCounter(
  { logger: { history }, clock }: HistoryServices,
  sources: Uint16Array,
  { key, unit }: Values<typeof CONSUMPTION_QUERY>,
): Promise<Series> {
  const known: string[] = [];
  const find = async (search: PausableIterator<Series>): Promise<Series | undefined> => {
    let steps = 0;
    for (const series of search) {
      if (series && isConsumption(series)) {
        if ((key === null || series.key === key) && (unit === null || series.unit === unit)) return series;
        if (known.length < MAX_NAMED_COUNTERS && !known.includes(series.key)) known.push(series.key);
      }
      if (++steps % STEPS_PER_TURN === 0) await delay(clock, 0);
    }
    return undefined;
  };
  const latest = (): PausableIterator<StoredSample> => history.searchLatest(sources.at(-1)!);
  const current = sources.length ? await find(distinctSeries(history, latest, keyAndUnit)) : undefined;
  const series = current ?? (await find(seriesOf(history, sources, unit !== null)));
  if (series) return series;
  const counters = known.join(", ") || "none yet";
  const message = `This meter has no history of a counter${key ? ` "${key}"` : ""}${unit ? ` in ${unit}` : ""}. Its counters: ${counters}.`;
  throw new Failure("no-history", message, { counters });
}

function* seriesJson(
  history: History,
  sources: Uint16Array,
  { perUnit }: Values<typeof SERIES_QUERY>,
): Generator<string, void> {
  yield "[";
  yield* formatResults(
    seriesOf(history, sources, perUnit),
    (series, index) => (index ? "," : "") + json(infoOf(series)),
  );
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

function infoOf(series: Series): SeriesInfo {
  const { key, name, quantity, unit } = series;
  return { key, name, quantity, unit, counter: isConsumption(series) };
}

function tooMany(count: number): Failure {
  const message = `The range has ${count} periods, and at most ${MAX_PERIODS} are given at once. Ask for it in parts.`;
  return new Failure("range-too-long", message, { count, max: MAX_PERIODS });
}
