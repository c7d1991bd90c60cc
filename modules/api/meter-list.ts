import { CsvWriter, DIALECT_FIELD } from "../base/csv/writer.js";
import { frozen } from "../base/frozen.js";
import { CSV_TYPE, download, jsonResponse } from "../http/response.js";
import type { Route } from "../http/route.js";
import { upload } from "../http/upload.js";
import type { Logger } from "../logger/logger.js";
import { meterListCsv } from "../logger/meters/csv-export.js";
import { CsvImport, LAST_HEADER_ROW } from "../logger/meters/csv-import.js";
import { CsvPreview } from "../logger/meters/csv-preview.js";
import type { Store } from "../storage/store.js";

const SAVE_QUERY = frozen({ dialect: DIALECT_FIELD });
const LOAD_QUERY = frozen({
  replace: { type: "boolean", default: false },
  dryRun: { type: "boolean", default: false },
  headerRow: { type: "integer", min: 1, max: LAST_HEADER_ROW, optional: true },
  columns: { type: "text", maxLength: 1000, optional: true },
});

export const METER_LIST_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/meters.csv",
    access: "read",
    cost: "medium",
    handle(request, { logger }) {
      const csv = new CsvWriter(request.query(SAVE_QUERY).dialect);
      return download(CSV_TYPE, "meters.csv", meterListCsv(logger.meters, logger.history, csv));
    },
  },
  {
    method: "PUT",
    path: "/api/meters.csv",
    access: "admin",
    cost: "large",
    takesQuery: true,
    async handle(request, { logger, store }) {
      const query = request.query(LOAD_QUERY);
      const csvImport = new CsvImport(logger.meters, query.replace, query);
      if (query.dryRun) return jsonResponse(await upload(request, new CsvPreview(csvImport)));
      const result = await upload(request, csvImport);
      const { added, changed, removed } = result;
      const message = `A meter list was imported: ${added} added, ${changed} changed, ${removed} removed.`;
      store.events.add("list-imported", message, { added, changed, removed });
      return jsonResponse(result);
    },
  },
] satisfies Route<{ logger: Logger; store: Store }>[]);
