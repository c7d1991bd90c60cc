import { CsvWriter, DIALECT_FIELD } from "../base/csv/writer.js";
import { frozen } from "../base/frozen.js";
import { CSV_TYPE, content, download, HttpError } from "../http/response.js";
import type { Route } from "../http/route.js";
import { METRICS_TYPE } from "../outputs/metrics/exposition.js";
import type { Outputs } from "../outputs/outputs.js";

const MAP_QUERY = frozen({ dialect: DIALECT_FIELD });

export const OUTPUT_ROUTES = frozen([
  {
    method: "GET",
    path: "/metrics",
    access: "read",
    handle(_, { outputs }) {
      if (outputs.servesMetrics) return content(METRICS_TYPE, outputs.metrics());
      throw new HttpError(404, "metrics-off", 'The metrics are switched off. Set "enabled" in the settings "metrics".');
    },
  },
  {
    method: "GET",
    path: "/api/modbus/map.csv",
    access: "read",
    handle(request, { outputs }) {
      const csv = new CsvWriter(request.query(MAP_QUERY).dialect);
      return download(CSV_TYPE, "modbus-map.csv", outputs.registerMap(csv));
    },
  },
] satisfies Route<{ outputs: Outputs }>[]);
