import { Failure } from "../base/failure.js";
import { isRecord, validate } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import { isoTime } from "../base/time.js";
import type { Request } from "../http/request.js";
import { jsonResponse } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { HttpResponse } from "../platform/http.js";
import type { System } from "../system/system.js";
import type { ClockSource } from "../system/time/time-sync.js";

interface Services {
  readonly system: System;
}

export interface ClockResponse {
  readonly time: string;
  readonly source: ClockSource;
}

const EXPECTED = "milliseconds since 1970, or an ISO 8601 time with its offset, such as 2026-03-01T12:00:00Z";
const CLOCK_FIELDS = frozen({
  time: {
    type: "text",
    maxLength: 40,
    // Without an offset the time could be anywhere's.
    pattern: "\\d+|\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?(?:Z|[+-]\\d\\d:\\d\\d)",
    expected: EXPECTED,
  },
});

export const CLOCK_ROUTES = frozen([
  { method: "PUT", path: "/api/clock", access: "admin", handle: setClock },
]) satisfies readonly Route<Services>[];

async function setClock(request: Request, { system }: Services): Promise<HttpResponse> {
  const body = await request.json();
  const asText = isRecord(body) && typeof body.time === "number" ? { ...body, time: body.time.toFixed() } : body;
  const utc = parseTime(validate(CLOCK_FIELDS, asText).time);
  system.timeSync.setFromBrowser(utc);
  return jsonResponse({ time: isoTime(utc), source: system.timeSync.source } satisfies ClockResponse);
}

function parseTime(text: string): number {
  if (!text.includes("T")) return Number(text);
  const utc = Date.parse(text);
  const day = text.slice(0, 10);
  // The parser carries a 30 February over into March.
  if (!Number.isNaN(utc) && isoTime(Date.parse(day)).startsWith(day)) return utc;
  throw new Failure("invalid-time", `There is no such time. "time" must be ${EXPECTED}.`);
}
