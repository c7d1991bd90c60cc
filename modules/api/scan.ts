import { frozen } from "../base/frozen.js";
import { jsonArray, jsonMembers } from "../base/json.js";
import { content, JSON_TYPE, jsonResponse } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { DiscoveredMeter, Discovery, DiscoveryStatus } from "../logger/discovery.js";
import { MAX_FOUND } from "../mbus/scan/findings.js";
import type { HttpResponse } from "../platform/http.js";

export interface ScanResponse extends DiscoveryStatus {
  /** Without the first `skip`. */
  readonly meters: readonly DiscoveredMeter[];
}

const SCAN_QUERY = frozen({ skip: { type: "integer", min: 0, max: MAX_FOUND, default: 0 } });

export const SCAN_ROUTES = frozen([
  {
    method: "POST",
    path: "/api/scan",
    access: "admin",
    async handle(request, { discovery }) {
      discovery.start(await request.json());
      return scanResponse(discovery, 0, 202);
    },
  },
  {
    method: "GET",
    path: "/api/scan",
    access: "read",
    handle: (request, { discovery }) => scanResponse(discovery, request.query(SCAN_QUERY).skip),
  },
  {
    method: "DELETE",
    path: "/api/scan",
    access: "admin",
    async handle(_, { discovery }) {
      await discovery.stop();
      return scanResponse(discovery, 0);
    },
  },
  {
    method: "POST",
    path: "/api/scan/add",
    access: "admin",
    handle: async (request, { discovery }) => jsonResponse(await discovery.add(await request.json())),
  },
] satisfies Route<{ discovery: Discovery }>[]);

function scanResponse(discovery: Discovery, skip: number, status = 200): HttpResponse {
  return content(JSON_TYPE, scanJson(discovery, skip), status);
}

function* scanJson(discovery: Discovery, skip: number): Generator<string, void> {
  yield `{${jsonMembers(discovery.status())},"meters":`;
  yield* jsonArray(discovery.meters(skip));
  yield "}";
}
