import { CsvWriter, DIALECT_FIELD } from "../base/csv/writer.js";
import { frozen } from "../base/frozen.js";
import { json, jsonMembers } from "../base/json.js";
import { Report, type ReportRow } from "../billing/report.js";
import { CSV_TYPE, content, download, JSON_TYPE } from "../http/response.js";
import type { Route } from "../http/route.js";
import { currentTime, formatResults, type HistoryServices } from "./history-query.js";

export interface ReportResponse {
  /** As in 2026-01. */
  readonly month: string;
  readonly rows: readonly ReportRow[];
}

const REPORT_QUERY = frozen({
  month: {
    type: "text",
    maxLength: 7,
    pattern: "[2-9]\\d{3}-(?:0[1-9]|1[0-2])",
    expected: "a month such as 2026-01",
    optional: true,
  },
});
const CSV_QUERY = frozen({ ...REPORT_QUERY, dialect: DIALECT_FIELD });

// biome-ignore format: a row
const COLUMNS = frozen([
  "meter", "name", "id", "manufacturer", "medium", "key", "unit",
  "start_time", "start", "end_time", "end", "consumption", "complete", "notes",
]);

export const REPORT_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/report",
    access: "read",
    cost: "large",
    handle(request, services) {
      const { month, report } = requestedReport(request.query(REPORT_QUERY).month, services);
      return content(JSON_TYPE, reportJson(month, report));
    },
  },
  {
    method: "GET",
    path: "/api/report.csv",
    access: "read",
    cost: "large",
    handle(request, services) {
      const query = request.query(CSV_QUERY);
      const { month, report } = requestedReport(query.month, services);
      return download(CSV_TYPE, `report-${month}.csv`, reportCsv(report, new CsvWriter(query.dialect)));
    },
  },
] satisfies Route<HistoryServices>[]);

/** Without a month, the last one that is over. */
function requestedReport(asked: string | null, { logger, clock }: HistoryServices): { month: string; report: Report } {
  const { history, meters, zone } = logger;
  const index = asked ? zone.monthOf(zone.parseLocal(asked)!) : zone.monthOf(currentTime(clock, "month")) - 1;
  const month = zone.iso(zone.monthStart(index)).slice(0, "2026-01".length);
  return { month, report: new Report({ history, meters, zone, now: clock.utc() }, index) };
}

function* reportJson(month: string, report: Report): Generator<string, void> {
  yield `{${jsonMembers({ month })},"rows":[`;
  yield* formatResults(report.rows(), (row, index) => (index ? "," : "") + json(row));
  yield "]}";
}

function* reportCsv(report: Report, csv: CsvWriter): Generator<string, void> {
  yield csv.header(COLUMNS);
  yield* formatResults(report.rows(), (row) =>
    csv.row([
      csv.number(row.meter),
      csv.text(row.name),
      csv.id(row.id),
      csv.text(row.manufacturer),
      csv.text(row.medium),
      csv.text(row.key),
      csv.text(row.unit),
      row.startTime ?? "",
      csv.number(row.start),
      row.endTime ?? "",
      csv.number(row.end),
      csv.number(row.consumption),
      row.complete ? "yes" : "no",
      row.notes.join(" "),
    ]),
  );
}
