import { PAGE_ROUTES } from "../api/page.js";
import type { Access } from "../auth/access.js";
import { frozen } from "../base/frozen.js";
import type { Request } from "../http/request.js";
import { HttpError, jsonResponse, noContent } from "../http/response.js";
import type { AccessLevel, Route } from "../http/route.js";
import { router } from "../http/router.js";
import type { HttpHandler, HttpResponse } from "../platform/http.js";
import type { Page } from "../platform/platform.js";
import type { Installer, InstallerStatus } from "./installer.js";

interface Services {
  readonly name: string;
  readonly page: Page;
  readonly installer: Installer;
  readonly auth: Access;
}

export interface RecoveryResponse extends InstallerStatus {
  readonly name: string;
  readonly passwordRequired: boolean;
}

const ROUTES: readonly Route<Services>[] = frozen([
  ...PAGE_ROUTES,
  { method: "GET", path: "/api/recovery", access: "public", handle: showStatus },
  { method: "PUT", path: "/api/update", access: "admin", handle: update },
  { method: "POST", path: "/api/restart", access: "admin", handle: restart },
]);

/** The application's statuses, for the codes that occur here. */
const STATUS_BY_CODE = frozen({ "update-busy": 409, "image-too-large": 413, "update-failed": 500, internal: 500 });

export function recoveryApi(services: Services): HttpHandler {
  const access = { admit: (request: Request, level: AccessLevel) => admit(services.auth, request, level) };
  return router<Services & { access: typeof access }>(ROUTES, { ...services, access }, STATUS_BY_CODE);
}

async function admit(auth: Access, request: Request, level: AccessLevel): Promise<void> {
  // Without a password, anyone in range could set the device up and then update it, so set-up is left out.
  await auth.admit(request, auth.credentials.setupRequired ? "public" : level);
  if (ROUTES.some(({ path }) => path === request.path)) return;
  const message = "The device runs its recovery application, which only takes an update. Open its page.";
  throw new HttpError(503, "in-recovery", message, { "retry-after": "60" });
}

async function showStatus(request: Request, { name, installer, auth }: Services): Promise<HttpResponse> {
  // Rejects a wrong password, so that a page can check one before it sends megabytes.
  await auth.role(request);
  const passwordRequired = !auth.credentials.setupRequired;
  return jsonResponse({ name, passwordRequired, ...installer.status() } satisfies RecoveryResponse);
}

async function update({ http }: Request, { installer }: Services): Promise<HttpResponse> {
  return jsonResponse(await installer.install(http));
}

function restart(_: Request, { installer }: Services): HttpResponse {
  installer.restartSoon();
  return noContent();
}
