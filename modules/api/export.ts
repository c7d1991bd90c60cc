import { CsvWriter, DIALECT_FIELD } from "../base/csv/writer.js";
import { Failure } from "../base/failure.js";
import type { Values } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import { CSV_TYPE, content, download, JSON_TYPE } from "../http/response.js";
import type { Route } from "../http/route.js";
import { historyCsv, historyJson, type Selection } from "../logger/history/export.js";
import { TIER_NAMES } from "../logger/history/periods.js";
import { NUMBER_FIELD } from "../logger/meters/entry.js";
import {
  type HistoryServices,
  ID_FIELD,
  KEY_FIELD,
  requestedRange,
  sourcesWithId,
  TIME_FIELD,
} from "./history-query.js";

const HISTORY_QUERY = frozen({
  meter: NUMBER_FIELD,
  id: ID_FIELD,
  key: KEY_FIELD,
  tier: { type: "choice", choices: ["all", ...TIER_NAMES], default: "all" },
  from: TIME_FIELD,
  to: TIME_FIELD,
  closing: { type: "boolean", default: false },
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
      return download(CSV_TYPE, fileName(query), rows);
    },
  },
] satisfies Route<HistoryServices>[]);

function selectionOf(query: Values<typeof HISTORY_QUERY>, logger: HistoryServices["logger"]): Selection {
  const { from, to } = requestedRange(logger.zone, query);
  const { history, meters } = logger;
  // A number means a place in the list, with the meters that were exchanged there.
  const inPlace = query.meter === null ? undefined : history.withPredecessors(meters.require(query.meter).source);
  const sources = query.id ? sourcesWithId(history, query.id, inPlace) : inPlace;
  if (query.step && !sources) {
    throw new Failure("missing-field", '"step" thins out one meter. Give "meter" or "id" too.', { field: "meter" });
  }
  return {
    tier: query.tier,
    sources,
    key: query.key ?? undefined,
    range: from === undefined && to === undefined ? undefined : { from: from ?? 0, to: to ?? Infinity },
    step: query.step ?? undefined,
    closing: query.closing,
  };
}

/** Such as history-1-from-2026-01-01-to-2026-02-01.csv. */
function fileName({ meter, id, key, tier, from, to }: Values<typeof HISTORY_QUERY>): string {
  const parts = ["history", meter, id, key, tier !== "all" && tier, from && `from-${from}`, to && `to-${to}`];
  return `${parts
    .filter(Boolean)
    .join("-")
    .replace(/[^\w-]/g, "")}.csv`;
}
