import { CsvWriter, DIALECT_FIELD } from "../base/csv/writer.js";
import { frozen } from "../base/frozen.js";
import { CSV_TYPE, download, jsonResponse } from "../http/response.js";
import type { Route } from "../http/route.js";
import { upload } from "../http/upload.js";
import type { Logger } from "../logger/logger.js";
import { meterListCsv } from "../logger/meters/csv-export.js";
import { CsvImport } from "../logger/meters/csv-import.js";

const SAVE_QUERY = frozen({ dialect: DIALECT_FIELD });
const LOAD_QUERY = frozen({ replace: { type: "boolean", default: false } });

export const METER_LIST_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/meters.csv",
    access: "read",
    handle(request, { logger }) {
      const csv = new CsvWriter(request.query(SAVE_QUERY).dialect);
      return download(CSV_TYPE, "meters.csv", meterListCsv(logger.meters, logger.history, csv));
    },
  },
  {
    method: "PUT",
    path: "/api/meters.csv",
    access: "admin",
    takesQuery: true,
    async handle(request, { logger }) {
      return jsonResponse(await upload(request, new CsvImport(logger.meters, request.query(LOAD_QUERY).replace)));
    },
  },
] satisfies Route<{ logger: Logger }>[]);
