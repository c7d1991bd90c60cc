import type { Access, Role } from "../auth/access.js";
import type { PasswordSource } from "../auth/credential-store.js";
import { sessionCookie, sessionId } from "../auth/headers.js";
import { NEW_PASSWORD_FIELD } from "../auth/password.js";
import type { Setup, SetupStatus } from "../auth/setup.js";
import { isRecord, validate } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import type { Request } from "../http/request.js";
import { jsonResponse, noContent } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { HttpResponse } from "../platform/http.js";
import type { System } from "../system/system.js";
import { isPlausible } from "../system/time/time-sync.js";
import type { FirstRun } from "./first-run.js";

interface Services {
  readonly access: Access;
  readonly setup: Setup;
  /** Absent in an application without a logger. */
  readonly firstRun?: FirstRun | undefined;
  readonly system: System;
  readonly features: { names(): string[] };
  readonly demo?: boolean | undefined;
}

export interface SessionResponse {
  readonly name: string;
  readonly setupRequired: boolean;
  readonly role: Role | null;
  readonly passwordSource: PasswordSource;
  readonly hasWifi: boolean;
  readonly canUpdate: boolean;
  readonly canRestart: boolean;
  readonly demo: boolean;
  /** The optional parts that this image has. */
  readonly features: readonly string[];
  /** Present while set-up is open, and until its access point has closed. */
  readonly setup?: (SetupStatus & { readonly timeZoneName?: string | undefined }) | undefined;
}

export interface TokenStatusResponse {
  readonly exists: boolean;
}

export interface NewTokenResponse {
  readonly token: string;
}

const GIVEN_PASSWORD = frozen({ type: "text", maxLength: 1024, secret: true });
const LOGIN_FIELDS = frozen({ password: GIVEN_PASSWORD });
const CHANGE_FIELDS = frozen({ current: GIVEN_PASSWORD, password: NEW_PASSWORD_FIELD });
const SETUP_FIELDS = frozen({
  password: NEW_PASSWORD_FIELD,
  /** Checked by set-up, against the stored settings. */
  network: { type: "group", fields: {}, optional: true },
  /** Checked by `FirstRun`. */
  zone: { type: "group", fields: {}, optional: true },
  scan: { type: "boolean", default: false },
  unchecked: { type: "boolean", default: false },
  time: { type: "integer", min: 0, max: Number.MAX_SAFE_INTEGER, unit: "ms", optional: true },
});

export const ACCESS_ROUTES = frozen([
  { method: "GET", path: "/api/session", access: "public", handle: showSession },
  { method: "POST", path: "/api/session", access: "public", handle: logIn },
  { method: "DELETE", path: "/api/session", access: "public", handle: logOut },
  { method: "POST", path: "/api/setup", access: "public", handle: setUp },
  { method: "PUT", path: "/api/password", access: "admin", handle: changePassword },
  { method: "GET", path: "/api/token", access: "admin", handle: showToken },
  { method: "POST", path: "/api/token", access: "admin", handle: issueToken },
  { method: "DELETE", path: "/api/token", access: "admin", handle: revokeToken },
]) satisfies readonly Route<Services>[];

async function showSession(request: Request, services: Services): Promise<HttpResponse> {
  return jsonResponse(describeSession(services, await services.access.role(request)));
}

async function logIn(request: Request, services: Services): Promise<HttpResponse> {
  const { password } = validate(LOGIN_FIELDS, await request.json());
  const session = await services.access.logIn(request, password);
  return withSession(jsonResponse(describeSession(services, "admin")), session);
}

function logOut({ http }: Request, { access }: Services): HttpResponse {
  access.sessions.end(sessionId(http) ?? "");
  return withSession(noContent(), undefined);
}

async function setUp(request: Request, services: Services): Promise<HttpResponse> {
  const { setup } = services;
  const { timeSync } = services.system;
  const body = await request.json();
  setup.requireIdle();
  const { network, zone } = isRecord(body) ? body : {};
  const others = isRecord(body) ? { ...body, network: null, zone: null } : body;
  const { password, unchecked, scan, time } = validate(SETUP_FIELDS, others);
  const onSave = services.firstRun?.prepare(zone ?? undefined, scan);
  if (time !== null && isPlausible(time) && timeSync.source === "none") timeSync.setFromBrowser(time);
  const session = await setup.submit({ password, unchecked, network, onSave });
  const done = !services.access.credentials.setupRequired;
  return withSession(jsonResponse(describeSession(services, done ? "admin" : null), done ? 200 : 202), session);
}

async function changePassword(request: Request, { access }: Services): Promise<HttpResponse> {
  const { current, password } = validate(CHANGE_FIELDS, await request.json());
  return withSession(noContent(), await access.changePassword(request, current, password));
}

function showToken(_: Request, { access }: Services): HttpResponse {
  return jsonResponse({ exists: access.credentials.hasToken } satisfies TokenStatusResponse);
}

function issueToken(_: Request, { access }: Services): HttpResponse {
  return jsonResponse({ token: access.credentials.issueToken() } satisfies NewTokenResponse, 201);
}

function revokeToken(_: Request, { access }: Services): HttpResponse {
  access.credentials.revokeToken();
  return noContent();
}

function describeSession(
  { access, setup, firstRun, system, features, demo = false }: Services,
  role: Role | null,
): SessionResponse {
  const status = setup.status();
  return {
    name: system.name,
    setupRequired: access.credentials.setupRequired,
    role,
    passwordSource: access.credentials.source,
    hasWifi: system.network !== undefined,
    canUpdate: system.updater !== undefined,
    canRestart: system.canRestart,
    demo,
    features: features.names(),
    setup: status && { ...status, timeZoneName: firstRun?.timeZoneName },
  };
}

function withSession(response: HttpResponse, id: string | undefined): HttpResponse {
  return { ...response, headers: { ...response.headers, "set-cookie": sessionCookie(id) } };
}
