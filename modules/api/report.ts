import { CsvWriter, DIALECT_FIELD } from "../base/csv/writer.js";
import { frozen } from "../base/frozen.js";
import { json, jsonMembers } from "../base/json.js";
import { Report, type ReportRow } from "../billing/report.js";
import { CSV_TYPE, content, download, JSON_TYPE } from "../http/response.js";
import type { Route } from "../http/route.js";
import { formatResults, type HistoryServices } from "./history-query.js";
import { PERIOD_QUERY, type ReportPeriod, requestedPeriod } from "./report-period.js";

export interface ReportResponse extends Omit<ReportPeriod, "range"> {
  readonly rows: readonly ReportRow[];
}

const CSV_QUERY = frozen({ ...PERIOD_QUERY, dialect: DIALECT_FIELD });

// biome-ignore format: a row
const COLUMNS = frozen([
  "meter", "name", "id", "manufacturer", "medium", "key", "unit",
  "start_time", "start", "end_time", "end", "consumption", "complete", "notes",
  "total", "basis", "start_value", "start_basis", "end_value", "end_basis", "exchange", "building", "flat",
]);

export const REPORT_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/report",
    access: "read",
    cost: "large",
    handle(request, services) {
      const period = requestedPeriod(request.query(PERIOD_QUERY), services);
      return content(JSON_TYPE, reportJson(period, reportOf(period, services)));
    },
  },
  {
    method: "GET",
    path: "/api/report.csv",
    access: "read",
    cost: "large",
    handle(request, services) {
      const query = request.query(CSV_QUERY);
      const period = requestedPeriod(query, services);
      const name = `report-${period.month ?? `${period.from}-to-${period.to}`}.csv`;
      const csv = new CsvWriter(query.dialect);
      return download(CSV_TYPE, name, reportCsv(reportOf(period, services), services.logger.meters, csv));
    },
  },
] satisfies Route<HistoryServices>[]);

function reportOf({ range }: ReportPeriod, { logger: { history, meters, zone }, clock }: HistoryServices): Report {
  return new Report({ history, meters, zone, now: clock.utc() }, range);
}

function reportJson({ month, from, to }: ReportPeriod, report: Report): Iterator<string, void> {
  const opening = `{${jsonMembers({ month, from, to })},"rows":[`;
  return formatResults(report.rows(), (row, index) => (index ? "," : "") + json(row), opening, "]}");
}

function* reportCsv(
  report: Report,
  meters: HistoryServices["logger"]["meters"],
  csv: CsvWriter,
): Generator<string, void> {
  yield csv.header(COLUMNS);
  yield* formatResults(report.rows(), (row) => {
    const entry = row.meter ? meters.get(row.meter) : undefined;
    return csv.row([
      csv.number(row.meter),
      csv.text(row.name),
      csv.id(row.id),
      csv.text(row.manufacturer),
      csv.text(row.medium),
      csv.text(row.key),
      csv.text(row.unit),
      csv.time(row.startTime),
      csv.number(row.start),
      csv.time(row.endTime),
      csv.number(row.end),
      csv.number(row.consumption),
      row.complete ? "yes" : "no",
      row.notes.join(" "),
      csv.number(row.total),
      row.basis,
      csv.number(row.startValue),
      row.startBasis,
      csv.number(row.endValue),
      row.endBasis,
      row.exchange ?? "",
      csv.text(entry?.building),
      csv.text(entry?.flat),
    ]);
  });
}
