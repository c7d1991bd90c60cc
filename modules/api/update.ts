import { frozen } from "../base/frozen.js";
import type { Request } from "../http/request.js";
import { HttpError, jsonResponse, noContent } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { HttpResponse } from "../platform/http.js";
import { notSupported, type System } from "../system/system.js";

interface Services {
  readonly system: System;
}

/** An estimate for the restart, the check of the slot and joining the network. */
const RECOVERY_START_SECONDS = 20;

export const UPDATE_ROUTES = frozen([
  { method: "PUT", path: "/api/update", access: "admin", cost: "medium", handle: update },
  { method: "POST", path: "/api/restart", access: "admin", handle: restart },
]) satisfies readonly Route<Services>[];

async function update({ http }: Request, { system }: Services): Promise<HttpResponse> {
  if (!system.updater) throw notSupported("update itself");
  const { updater, recovery } = system;
  const image = await (recovery ? updater.prepareRecovery(http, recovery) : updater.install(http));
  system.restartSoon();
  if (!recovery) return jsonResponse(image);
  const message =
    "The image is good, but not installed yet. The device restarts into its recovery application: " +
    `send the same request again in ${RECOVERY_START_SECONDS} s.`;
  // HTTP clients with a retry option, such as curl, repeat a request after this status by themselves.
  throw new HttpError(503, "update-needs-recovery", message, { "retry-after": String(RECOVERY_START_SECONDS) });
}

function restart(_: Request, { system }: Services): HttpResponse {
  system.updater?.requireIdle();
  system.restartSoon();
  return noContent();
}
