import { Failure } from "../base/failure.js";
import { frozen } from "../base/frozen.js";
import { json } from "../base/json.js";
import { FAULT_CODES } from "../mbus/records/faults.js";
import type { HttpResponse } from "../platform/http.js";

type Body = NonNullable<HttpResponse["body"]>;

export const JSON_TYPE = "application/json; charset=utf-8";
export const CSV_TYPE = "text/csv; charset=utf-8";

/** A failure that chooses its own HTTP status and headers. */
export class HttpError extends Failure {
  readonly status: number;
  readonly headers: HttpResponse["headers"] | undefined;

  constructor(status: number, code: string, message: string, headers?: HttpResponse["headers"]) {
    super(code, message);
    this.status = status;
    this.headers = headers;
  }
}

/** The layers below know nothing of HTTP. Their other codes mean that the request was wrong. */
const STATUS_BY_CODE: Readonly<Record<string, number>> = frozen({
  "no-such-meter": 404,
  "no-such-command": 404,
  "no-such-finding": 404,
  "no-reading": 404,
  "no-history": 404,
  "clock-unknown": 409,
  "address-in-use": 409,
  "duplicate-meter": 409,
  "list-full": 409,
  "list-busy": 409,
  "meter-exchanged": 409,
  "scan-running": 409,
  "confirmation-required": 409,
  "write-protected": 409,
  "number-in-use": 409,
  "other-devices": 409,
  "command-running": 409,
  "ambiguous-sensors": 409,
  "fixed-baud": 409,
  "value-unknown": 409,
  "time-unknown": 409,
  "too-large": 413,
  "image-too-large": 413,
  internal: 500,
  "cut-short": 502,
  garbled: 502,
  collision: 502,
  "wrong-meter": 502,
  "bus-noise": 502,
  ...Object.fromEntries(FAULT_CODES.map((code) => [code, 502])),
  "line-down": 503,
  "bus-busy": 503,
  "store-unavailable": 503,
  "no-answer": 504,
  "store-full": 507,
});

export function content(type: string, body: Body, status = 200): HttpResponse {
  return { status, headers: { "content-type": type }, body };
}

export function jsonResponse(value: unknown, status = 200): HttpResponse {
  return content(JSON_TYPE, json(value), status);
}

/** The file name is the program's own, never a user's. */
export function download(type: string, fileName: string, body: Body): HttpResponse {
  return {
    status: 200,
    headers: { "content-type": type, "content-disposition": `attachment; filename="${fileName}"` },
    body,
  };
}

export function noContent(): HttpResponse {
  return { status: 204, headers: {} };
}

export function errorResponse(thrown: unknown): HttpResponse {
  const error = Failure.from(thrown);
  const refusal = error instanceof HttpError ? error : undefined;
  return {
    status: refusal?.status ?? STATUS_BY_CODE[error.code] ?? 400,
    headers: { "content-type": JSON_TYPE, ...refusal?.headers },
    body: json({ error }),
  };
}
