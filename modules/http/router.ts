import { frozen } from "../base/frozen.js";
import type { HttpHandler, HttpRequest, HttpResponse } from "../platform/http.js";
import { HeapBudget, type Release, releaseAfter } from "./heap-cost.js";
import { Request } from "./request.js";
import { errorResponse, HttpError, type StatusByCode } from "./response.js";
import type { AccessLevel, Route } from "./route.js";

const COMMON_HEADERS = frozen({ "cache-control": "no-store", "x-content-type-options": "nosniff" });

type Endpoint = Pick<Route<never>, "method" | "path">;

type Done = (response: HttpResponse) => void;

interface Authorizer {
  /** Throws an HttpError unless the request may go on. */
  admit(request: Request, level: AccessLevel): Promise<void> | void;
}

/** Answers each request by the route that matches. HEAD is GET without the body. */
export function router<Services extends { access: Authorizer }>(
  routes: readonly Route<Services>[],
  services: Services,
  statusByCode?: StatusByCode,
  budget = new HeapBudget(),
): HttpHandler {
  const respond = async (route: Route<Services>, request: Request, done: Done, release?: Release): Promise<void> => {
    let response: HttpResponse;
    try {
      response = await route.handle(request, services);
    } catch (error) {
      response = errorResponse(error, statusByCode);
    }
    done(withCommonHeaders(release ? releaseAfter(response, release) : response));
  };
  // It ends before the request waits for its turn: XS keeps a suspended function's variables in the heap.
  const admit = async (http: HttpRequest, done: Done): Promise<void> => {
    try {
      const request = new Request(http);
      const route = findRoute(routes, http.method === "HEAD" ? "GET" : http.method, request.path);
      await services.access.admit(request, route?.access ?? "public");
      if (!route) throw noRoute(routes, request.path);
      if (route.method !== "GET" && !route.takesQuery) refuseQuery(request);
      request.routePath = route.path;
      if (route.cost) void budget.reserve(route.cost).then((release) => void respond(route, request, done, release));
      else void respond(route, request, done);
    } catch (error) {
      done(withCommonHeaders(errorResponse(error, statusByCode)));
    }
  };
  return (http) => new Promise((done) => void admit(http, done));
}

function withCommonHeaders(response: HttpResponse): HttpResponse {
  return { ...response, headers: { ...COMMON_HEADERS, ...response.headers } };
}

/** A literal path goes before a pattern, and is much cheaper to compare. */
function findRoute<R extends Endpoint>(routes: readonly R[], method: string, path: string): R | undefined {
  return (
    routes.find((route) => route.path === path && route.method === method) ??
    routes.find((route) => route.method === method && matches(route.path, path))
  );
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

function noRoute(routes: readonly Endpoint[], path: string): HttpError {
  const allow = routes
    .filter((route) => matches(route.path, path))
    .map(({ method }) => method)
    .join(", ");
  if (!allow) return new HttpError(404, "not-found", "There is nothing at this path. The page is at /.");
  return new HttpError(405, "method-not-allowed", `This path takes only ${allow}.`, { allow });
}
