import type { HttpResponse } from "../platform/http.js";
import type { HeapCost } from "./heap-cost.js";
import type { Request } from "./request.js";

/** Who may call a route: anyone, a reader (where the owner allows readers), or the admin. */
export type AccessLevel = "public" | "read" | "admin";

/** Routes are frozen tables. `Services` names the parts of the application that a route needs. */
export interface Route<Services> {
  readonly method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** A segment such as `{number}` matches anything and is found in `request.parameter`. */
  readonly path: string;
  readonly access: AccessLevel;
  /** Set where the work goes through many meters, the history or a file. Such requests take turns. */
  readonly cost?: HeapCost;
  /** Set where a route other than a GET reads the query. The others refuse one. */
  readonly takesQuery?: boolean;
  /** A Failure that is thrown becomes an error response. */
  handle(request: Request, services: Services): HttpResponse | Promise<HttpResponse>;
}
