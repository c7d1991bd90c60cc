import { frozen } from "../base/frozen.js";
import type { Request } from "../http/request.js";
import { jsonResponse, noContent } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { HttpResponse } from "../platform/http.js";
import { notSupported, type System } from "../system/system.js";

interface Services {
  readonly system: System;
}

export const UPDATE_ROUTES = frozen([
  { method: "PUT", path: "/api/update", access: "admin", handle: update },
  { method: "POST", path: "/api/restart", access: "admin", handle: restart },
]) satisfies readonly Route<Services>[];

async function update({ http }: Request, { system }: Services): Promise<HttpResponse> {
  if (!system.updater) throw notSupported("update itself");
  const image = await system.updater.install(http);
  system.restartSoon();
  return jsonResponse(image);
}

function restart(_: Request, { system }: Services): HttpResponse {
  system.updater?.requireIdle();
  system.restartSoon();
  return noContent();
}
