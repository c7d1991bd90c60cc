import { HttpError } from "../http/response.js";
import type { Route } from "../http/route.js";
import { SAFE_MODE_MESSAGE } from "../system/start.js";

/** For the routes of features, which do not run in safe mode and would claim to be switched off. */
export function refusedInSafeMode<Services>(route: Route<Services>): Route<Services> {
  return { ...route, takesQuery: true, handle: refuse };
}

function refuse(): never {
  throw new HttpError(503, "safe-mode", SAFE_MODE_MESSAGE);
}
