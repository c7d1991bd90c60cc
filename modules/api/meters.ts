import { Failure } from "../base/failure.js";
import { frozen } from "../base/frozen.js";
import { jsonMembers } from "../base/json.js";
import { isoTime } from "../base/time.js";
import type { Request } from "../http/request.js";
import { content, JSON_TYPE, jsonResponse, noContent } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { Logger } from "../logger/logger.js";
import { METER_FIELDS, type MeterConfig, type MeterEntry } from "../logger/meters/entry.js";
import type { Health } from "../logger/polling/health.js";
import type { LatestReading } from "../logger/polling/recorder.js";
import { readingJson } from "../mbus/records/reading.js";
import type { HttpResponse } from "../platform/http.js";
import { framesJson } from "./frames.js";

/** A listed meter. Once it has been read, the members of its latest reading follow. */
export interface ListedMeter extends Omit<MeterConfig, "key"> {
  number: number;
  hasKey: boolean;
  primary: number | null;
  /** A reading brings its own. */
  secondary?: string | null | undefined;
  identity: string | null;
  replaces: string | null;
  revision: number;
  health: Health;
  readAt: string | null;
  /** Whether the store had no room for the last telegrams of the reading. */
  partial: boolean;
}

const RECORDS_FIELD = frozen({ type: "choice", choices: ["all", "headline", "none"], default: "all" });
const METER_QUERY = frozen({ records: RECORDS_FIELD });
const LIST_QUERY = frozen({ records: RECORDS_FIELD, since: { type: "integer", min: 0, max: 0xffffffff, default: 0 } });

type Records = (typeof RECORDS_FIELD.choices)[number];

export const METER_ROUTES = frozen([
  {
    method: "GET",
    path: "/api/meters",
    access: "read",
    handle(request, { logger }) {
      const { records, since } = request.query(LIST_QUERY);
      return content(JSON_TYPE, listJson(logger, records, since));
    },
  },
  {
    method: "POST",
    path: "/api/meters",
    access: "admin",
    handle: async (request, { logger }) => meterResponse(logger, logger.meters.add(await request.json()), "all", 201),
  },
  {
    method: "GET",
    path: "/api/meters/{number}",
    access: "read",
    handle: (request, { logger }) => meterResponse(logger, asked(request, logger), request.query(METER_QUERY).records),
  },
  {
    method: "PATCH",
    path: "/api/meters/{number}",
    access: "admin",
    async handle(request, { logger }) {
      const patch = await request.json();
      return meterResponse(logger, logger.meters.update(asked(request, logger).number, patch), "all");
    },
  },
  {
    method: "DELETE",
    path: "/api/meters/{number}",
    access: "admin",
    handle(request, { logger }) {
      logger.meters.remove(asked(request, logger).number);
      return noContent();
    },
  },
  {
    method: "POST",
    path: "/api/meters/{number}/read",
    access: "admin",
    async handle(request, { logger }) {
      await logger.readNow(asked(request, logger).number);
      return meterResponse(logger, asked(request, logger), "all");
    },
  },
  {
    method: "GET",
    path: "/api/meters/{number}/telegram",
    access: "read",
    handle(request, { logger }) {
      const latest = logger.latest(asked(request, logger));
      if (!latest) throw new Failure("no-reading", "This meter has not been read yet.");
      return content(JSON_TYPE, framesJson("telegrams", latest.readout));
    },
  },
  { method: "GET", path: "/api/meter-fields", access: "read", handle: () => jsonResponse(METER_FIELDS) },
] satisfies Route<{ logger: Logger }>[]);

function asked(request: Request, logger: Logger): MeterEntry {
  return logger.meters.require(request.parameter("number"));
}

function meterResponse(logger: Logger, entry: MeterEntry, records: Records, status = 200): HttpResponse {
  return content(JSON_TYPE, meterJson(logger, entry, records), status);
}

function* listJson(logger: Logger, records: Records, since: number): Generator<string, void> {
  let opening = "[";
  for (const number of logger.meters.numbers()) {
    if (logger.revision(number) <= since) continue;
    yield* meterJson(logger, logger.meters.require(number), records, opening);
    opening = ",";
  }
  yield opening === "[" ? "[]" : "]";
}

function* meterJson(logger: Logger, entry: MeterEntry, records: Records, opening = ""): Generator<string, void> {
  const latest = logger.latest(entry);
  yield `${opening}{${jsonMembers(listed(logger, entry, latest))}${latest ? "," : ""}`;
  if (latest) yield* readingJson(latest.reading, records);
  yield "}";
}

function listed(
  logger: Logger,
  { key, source, move, ...shown }: MeterEntry,
  latest: LatestReading | undefined,
): ListedMeter {
  return {
    ...shown,
    secondary: latest ? undefined : shown.secondary,
    hasKey: key !== null,
    revision: logger.revision(shown.number),
    health: logger.health(shown.number),
    readAt: latest?.utc === undefined ? null : isoTime(latest.utc),
    partial: latest?.partial ?? false,
  };
}
