import { CsvWriter, DIALECT_FIELD } from "../base/csv/writer.js";
import { Failure } from "../base/failure.js";
import type { Values } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import { CSV_TYPE, content, download, JSON_TYPE } from "../http/response.js";
import type { Route } from "../http/route.js";
import { historyCsv, historyJson, type Selection } from "../logger/history/export.js";
import { TIER_NAMES } from "../logger/history/periods.js";
import { SourceList } from "../logger/history/source-list.js";
import { NUMBER_FIELD } from "../logger/meters/entry.js";
import { type HistoryServices, KEY_FIELD, requestedRange, TIME_FIELD } from "./history-query.js";

const HISTORY_QUERY = frozen({
  meter: NUMBER_FIELD,
  id: { type: "text", maxLength: 8, pattern: "[0-9A-Fa-f]{8}", expected: "a meter's id of 8 digits", optional: true },
  key: KEY_FIELD,
  tier: { type: "choice", choices: ["all", ...TIER_NAMES], default: "all" },
  from: TIME_FIELD,
  to: TIME_FIELD,
  step: { type: "integer", min: 1, max: 86400, unit: "s", optional: true },
});
const EXPORT_QUERY = frozen({ ...HISTORY_QUERY, dialect: DIALECT_FIELD });

export const EXPORT_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/history",
    access: "read",
    cost: "medium",
    handle(request, { logger }) {
      const selection = selectionOf(request.query(HISTORY_QUERY), logger);
      return content(JSON_TYPE, historyJson(logger.history, logger.zone, selection));
    },
  },
  {
    method: "GET",
    path: "/api/export.csv",
    access: "read",
    cost: "medium",
    handle(request, { logger }) {
      const query = request.query(EXPORT_QUERY);
      const rows = historyCsv(logger.history, logger.zone, selectionOf(query, logger), new CsvWriter(query.dialect));
      return download(CSV_TYPE, query.meter ? `history-${query.meter}.csv` : "history.csv", rows);
    },
  },
] satisfies Route<HistoryServices>[]);

function selectionOf(query: Values<typeof HISTORY_QUERY>, logger: HistoryServices["logger"]): Selection {
  const { from, to } = requestedRange(logger.zone, query);
  const sources = requestedSources(query.meter, query.id?.toUpperCase(), logger);
  if (query.step && !sources) {
    throw new Failure("missing-field", '"step" thins out one meter. Give "meter" or "id" too.', { field: "meter" });
  }
  return {
    tier: query.tier,
    sources,
    key: query.key ?? undefined,
    range: from === undefined && to === undefined ? undefined : { from: from ?? 0, to: to ?? Infinity },
    step: query.step ?? undefined,
  };
}

/** A number means a place in the list, with the meters that were exchanged there. An id finds removed and discarded meters too. */
function requestedSources(
  meter: number | null,
  id: string | undefined,
  { history, meters }: HistoryServices["logger"],
): Uint16Array | undefined {
  const inPlace = meter === null ? undefined : history.withPredecessors(meters.require(meter).source);
  if (!id) return inPlace;
  const sources = new SourceList();
  for (const info of history.physicalMeters(true)) {
    if (info.id === id && (inPlace?.includes(info.source) ?? true)) sources.add(info.source);
  }
  if (sources.finish().length) return sources.finish();
  throw new Failure("no-history", `There is no history of a meter with the id ${id}. Check the id.`, { id });
}
