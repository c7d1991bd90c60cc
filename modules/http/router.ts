import { frozen } from "../base/frozen.js";
import type { HttpHandler, HttpResponse } from "../platform/http.js";
import { Request } from "./request.js";
import { errorResponse, HttpError, type StatusByCode } from "./response.js";
import type { AccessLevel, Route } from "./route.js";

const COMMON_HEADERS = frozen({ "cache-control": "no-store", "x-content-type-options": "nosniff" });

interface Authorizer {
  /** Throws an HttpError unless the request may go on. */
  admit(request: Request, level: AccessLevel): Promise<void> | void;
}

/** Answers each request by the first route that matches. HEAD is GET without the body. */
export function router<Services extends { access: Authorizer }>(
  routes: readonly Route<Services>[],
  services: Services,
  statusByCode?: StatusByCode,
): HttpHandler {
  return async (http) => {
    let response: HttpResponse;
    try {
      const request = new Request(http);
      const atPath = routes.filter((route) => matches(route.path, request.path));
      const route = atPath.find(({ method }) => method === (http.method === "HEAD" ? "GET" : http.method));
      await services.access.admit(request, route?.access ?? "public");
      if (!route) throw noRoute(atPath.map(({ method }) => method).join(", "));
      if (route.method !== "GET" && !route.takesQuery) refuseQuery(request);
      request.routePath = route.path;
      response = await route.handle(request, services);
    } catch (error) {
      response = errorResponse(error, statusByCode);
    }
    return { ...response, headers: { ...COMMON_HEADERS, ...response.headers } };
  };
}

function matches(pattern: string, path: string): boolean {
  const open = pattern.indexOf("{");
  if (open < 0) return pattern === path;
  if (!path.startsWith(pattern.slice(0, open))) return false;
  const wanted = pattern.split("/");
  const given = path.split("/", wanted.length + 1);
  return given.length === wanted.length && wanted.every((part, index) => part === given[index] || part.startsWith("{"));
}

/** Ignoring a query such as ?dryRun=true would do what the sender meant to prevent. */
function refuseQuery({ http, path }: Request): void {
  if (http.target.length <= `${path}?`.length) return;
  const message = "This request takes no query, and nothing was done. Put its values, if it has any, in the body.";
  throw new HttpError(400, "unexpected-query", message);
}

function noRoute(allow: string): HttpError {
  if (!allow) return new HttpError(404, "not-found", "There is nothing at this path. The page is at /.");
  return new HttpError(405, "method-not-allowed", `This path takes only ${allow}.`, { allow });
}
