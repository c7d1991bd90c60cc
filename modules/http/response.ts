import { Failure } from "../base/failure.js";
import { json } from "../base/json.js";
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

/** The status for each code of a Failure that is no HttpError. */
export type StatusByCode = Readonly<Record<string, number>>;

export function errorResponse(thrown: unknown, statusByCode?: StatusByCode): HttpResponse {
  const error = Failure.from(thrown);
  const own = error instanceof HttpError ? error : undefined;
  return {
    status: own?.status ?? statusByCode?.[error.code] ?? (error.code === "internal" ? 500 : 400),
    headers: { "content-type": JSON_TYPE, ...own?.headers },
    body: json({ error }),
  };
}
