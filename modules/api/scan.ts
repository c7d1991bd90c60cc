import { frozen } from "../base/frozen.js";
import { jsonArray, jsonMembers } from "../base/json.js";
import { content, JSON_TYPE, jsonResponse } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { ScannedMeter, ScanSession, ScanStatus } from "../logger/scan-session.js";
import { MAX_FOUND } from "../mbus/scan/findings.js";
import type { HttpResponse } from "../platform/http.js";
import type { Store } from "../storage/store.js";

export interface ScanResponse extends ScanStatus {
  /** Without the first `skip`. */
  readonly meters: readonly ScannedMeter[];
}

const SCAN_QUERY = frozen({ skip: { type: "integer", min: 0, max: MAX_FOUND, default: 0 } });

export const SCAN_ROUTES = frozen([
  {
    method: "POST",
    path: "/api/scan",
    access: "admin",
    cost: "medium",
    async handle(request, { scanSession }) {
      scanSession.start(await request.json());
      return scanResponse(scanSession, 0, 202);
    },
  },
  {
    method: "GET",
    path: "/api/scan",
    access: "read",
    handle: (request, { scanSession }) => scanResponse(scanSession, request.query(SCAN_QUERY).skip),
  },
  {
    method: "DELETE",
    path: "/api/scan",
    access: "admin",
    async handle(_, { scanSession }) {
      await scanSession.stop();
      return scanResponse(scanSession, 0);
    },
  },
  {
    method: "POST",
    path: "/api/scan/add",
    access: "admin",
    cost: "medium",
    async handle(request, { scanSession, store }) {
      const result = await scanSession.add(await request.json());
      const { added } = result;
      if (added) store.events.add("scan-added", `${added} meters from the scan were added to the list.`, { added });
      return jsonResponse(result);
    },
  },
] satisfies Route<{ scanSession: ScanSession; store: Store }>[]);

function scanResponse(scanSession: ScanSession, skip: number, status = 200): HttpResponse {
  return content(JSON_TYPE, scanJson(scanSession, skip), status);
}

function* scanJson(scanSession: ScanSession, skip: number): Generator<string, void> {
  yield `{${jsonMembers(scanSession.status())},"meters":`;
  yield* jsonArray(scanSession.meters(skip));
  yield "}";
}
