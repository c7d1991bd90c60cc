import { frozen } from "../base/frozen.js";
import type { Route } from "../http/route.js";
import type { Page } from "../platform/platform.js";

/** The page is one file, and talks to nothing but the device. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'; " +
  "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

export const PAGE_ROUTES = frozen([
  {
    method: "GET",
    path: "/",
    // It holds no data, and it is where one logs in.
    access: "public",
    handle(request, { page }) {
      const cached = { etag: `"${page.etag}"`, "cache-control": "no-cache" };
      if (request.http.header("if-none-match")?.includes(cached.etag)) return { status: 304, headers: cached };
      const described = { "content-type": "text/html; charset=utf-8", "content-encoding": "gzip" };
      return { status: 200, headers: { ...cached, ...described, "content-security-policy": POLICY }, body: page.bytes };
    },
  },
] satisfies Route<{ page: Page }>[]);
