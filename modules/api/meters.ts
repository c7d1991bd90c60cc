import { Failure } from "../base/failure.js";
import { validate } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import type { Request } from "../http/request.js";
import { content, JSON_TYPE, jsonResponse, noContent } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { Logger } from "../logger/logger.js";
import { METER_FIELDS, type MeterConfig, type MeterEntry } from "../logger/meters/entry.js";
import type { HttpResponse } from "../platform/http.js";
import type { Store } from "../storage/store.js";
import { framesJson } from "./frames.js";
import { listJson, meterJson, type Records } from "./meter-json.js";

export type { ListedMeter } from "./meter-json.js";

export interface EditPreview {
  readonly warnings: readonly ReturnType<Failure["toJSON"]>[];
}

const RECORDS_FIELD = frozen({ type: "choice", choices: ["all", "headline", "none"], default: "all" });
const METER_QUERY = frozen({ records: RECORDS_FIELD });
const LIST_QUERY = frozen({ records: RECORDS_FIELD, since: { type: "integer", min: 0, max: 0xffffffff, default: 0 } });
const EDIT_QUERY = frozen({ dryRun: { type: "boolean", default: false } });
const UNDO_FIELDS = frozen({ address: { ...METER_FIELDS.address, optional: true } });

export const METER_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/meters",
    access: "read",
    cost: "medium",
    handle(request, { logger }) {
      const { records, since } = request.query(LIST_QUERY);
      return content(JSON_TYPE, listJson(logger, records, since));
    },
  },
  {
    method: "POST",
    path: "/api/meters",
    access: "admin",
    async handle(request, { logger, store }) {
      const entry = logger.meters.add(await request.json());
      const { number, address } = entry;
      store.events.add("meter-added", `Meter ${number} was added, at ${address}.`, { number, address });
      return meterResponse(logger, entry, "all", 201);
    },
  },
  {
    method: "GET",
    path: "/api/meters/{number}",
    access: "read",
    cost: "medium",
    handle: (request, { logger }) => meterResponse(logger, asked(request, logger), request.query(METER_QUERY).records),
  },
  {
    method: "PATCH",
    path: "/api/meters/{number}",
    access: "admin",
    takesQuery: true,
    async handle(request, { logger, store }) {
      const { dryRun } = request.query(EDIT_QUERY);
      const patch = await request.json();
      const before = asked(request, logger);
      if (dryRun) return jsonResponse({ warnings: await logger.editWarnings(before.number, patch) });
      const entry = logger.meters.update(before.number, patch);
      logChange(store, before, entry);
      return meterResponse(logger, entry, "all");
    },
  },
  {
    method: "DELETE",
    path: "/api/meters/{number}",
    access: "admin",
    handle(request, { logger, store }) {
      const { number, address } = asked(request, logger);
      logger.meters.remove(number);
      store.events.add("meter-removed", `Meter ${number} at ${address} was removed.`, { number, address });
      return noContent();
    },
  },
  {
    method: "POST",
    path: "/api/meters/{number}/undo-exchange",
    access: "admin",
    async handle(request, { logger }) {
      const { address } = validate(UNDO_FIELDS, await request.json());
      return meterResponse(logger, logger.undoExchange(asked(request, logger).number, address ?? undefined), "all");
    },
  },
  {
    method: "POST",
    path: "/api/meters/{number}/read",
    access: "admin",
    cost: "medium",
    async handle(request, { logger }) {
      await logger.readNow(asked(request, logger).number);
      return meterResponse(logger, asked(request, logger), "all");
    },
  },
  {
    method: "GET",
    path: "/api/meters/{number}/telegram",
    access: "read",
    cost: "medium",
    handle(request, { logger }) {
      const latest = logger.latest(asked(request, logger));
      if (!latest) throw new Failure("no-reading", "This meter has not been read yet.");
      return content(JSON_TYPE, framesJson("telegrams", latest.readout));
    },
  },
  { method: "GET", path: "/api/meter-fields", access: "read", handle: () => jsonResponse(METER_FIELDS) },
] satisfies Route<{ logger: Logger; store: Store }>[]);

function asked(request: Request, logger: Logger): MeterEntry {
  return logger.meters.require(request.parameter("number"));
}

function meterResponse(logger: Logger, entry: MeterEntry, records: Records, status = 200): HttpResponse {
  return content(JSON_TYPE, meterJson(logger, entry, records), status);
}

/** The event names the fields and not their values, one of which is a secret. */
function logChange({ events }: Store, before: MeterEntry, after: MeterEntry): void {
  const { number } = after;
  const fields = (Object.keys(METER_FIELDS) as (keyof MeterConfig)[])
    .filter((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]))
    .join(", ");
  if (fields) events.add("meter-changed", `Meter ${number} was changed: ${fields}.`, { number, fields });
}
