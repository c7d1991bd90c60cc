import { toUtf8 } from "../base/utf8.js";
import type { Request } from "../http/request.js";
import { HttpError } from "../http/response.js";
import type { AccessLevel } from "../http/route.js";
import type { HttpRequest } from "../platform/http.js";
import { logEvent, type SystemContext } from "../system/context.js";
import { CredentialStore } from "./credential-store.js";
import { setupRequired } from "./errors.js";
import { adminPassword, authorization, sessionId } from "./headers.js";
import { isCrossSite, isOwnHost } from "./origin.js";
import { hashPassword } from "./password.js";
import { Sessions } from "./sessions.js";
import { ACCESS_SECTION } from "./settings.js";

export type Role = "admin" | "reader";

/** Decides who may do what. */
export class Access {
  readonly credentials: CredentialStore;
  readonly sessions: Sessions;
  readonly #context: SystemContext;
  readonly #portalAddress: () => string | undefined;

  /** `portalAddress` is the device's address in the set-up access point, while that is open. */
  constructor(context: SystemContext, portalAddress: () => string | undefined) {
    this.credentials = new CredentialStore(context);
    this.sessions = new Sessions(context);
    this.#context = context;
    this.#portalAddress = portalAddress;
  }

  /** Rejects with an HttpError unless the request may go on. Requests that match no route come here as "public". */
  async admit({ http }: Request, level: AccessLevel): Promise<void> {
    if (!isOwnHost(this.#context, http)) throw this.#foreignHost();
    if (isCrossSite(this.#context, http)) {
      throw new HttpError(
        403,
        "cross-site",
        "The request comes from a page of another site. Use the device's own page.",
      );
    }
    if (level === "public") return;
    if (this.credentials.setupRequired) throw setupRequired();
    const role = await this.#authenticate(http);
    if (role === "admin" || (level === "read" && (role || this.#anyoneMayRead()))) return;
    if (role) throw new HttpError(403, "read-only", "The token only allows reading. This needs the admin's password.");
    throw unauthorized(
      http,
      "login-required",
      'Log in on the page, or send user "admin" and the password by HTTP Basic.',
    );
  }

  /** What the sender of a request may do. Rejects if it sent a wrong password or token. */
  async role({ http }: Request): Promise<Role | null> {
    if (this.credentials.setupRequired) return null;
    return (await this.#authenticate(http)) ?? (this.#anyoneMayRead() ? "reader" : null);
  }

  /** Returns the id of a new session. */
  async logIn({ http }: Request, password: string): Promise<string> {
    if (this.credentials.setupRequired) throw setupRequired();
    if (await this.credentials.isPassword(toUtf8(password), http.remoteAddress)) return this.sessions.open();
    throw unauthorized(http, "wrong-password", WRONG_PASSWORD);
  }

  /** Ends every session, and returns the id of a new one. */
  async changePassword({ http }: Request, current: string, password: string): Promise<string> {
    this.credentials.requireStored();
    if (!(await this.credentials.isPassword(toUtf8(current), http.remoteAddress))) {
      throw new HttpError(403, "wrong-password", WRONG_PASSWORD);
    }
    const hash = await hashPassword(this.#context, password);
    // The button may have been held meanwhile.
    if (this.credentials.setupRequired) throw setupRequired();
    this.credentials.setPassword(hash, password);
    this.sessions.endAll();
    logEvent(this.#context, "password-changed", "The password was changed.");
    return this.sessions.open();
  }

  async #authenticate(http: HttpRequest): Promise<Role | undefined> {
    const session = sessionId(http);
    if (session && this.sessions.use(session)) return "admin";
    const token = authorization(http, "bearer");
    if (token !== undefined) {
      if (this.credentials.isToken(token)) return "reader";
      throw unauthorized(http, "invalid-token", "The token is wrong or was revoked. Issue a new one on the page.");
    }
    // After the token, which only ever allows reading.
    if (this.credentials.source === "none") return "admin";
    const basic = authorization(http, "basic");
    if (basic === undefined) return undefined;
    const password = adminPassword(basic);
    if (password && (await this.credentials.isPassword(password, http.remoteAddress))) return "admin";
    throw unauthorized(http, "wrong-password", `The user is "admin". ${WRONG_PASSWORD}`);
  }

  #anyoneMayRead(): boolean {
    return this.#context.settings.get(ACCESS_SECTION).publicRead;
  }

  #foreignHost(): HttpError {
    const portal = this.#portalAddress();
    // Phones ask for a known page after joining a network, and show the one that they are sent to instead.
    if (portal) return new HttpError(302, "setup-required", "Set the device up.", { location: `http://${portal}/` });
    const message = 'The device does not know this name. Use its IP address, and add the name to "allowedHosts".';
    return new HttpError(403, "unknown-host", message);
  }
}

const WRONG_PASSWORD = "The password is wrong. If it is lost, the device's button resets it.";

/** The page has its own log-in form, over which a challenge would make the browser open a dialog. */
function unauthorized(http: HttpRequest, code: string, message: string): HttpError {
  const fromPage = http.header("x-requested-with") === "tallybus" || sessionId(http) !== undefined;
  const challenge = fromPage ? 'Cookie realm="Tallybus"' : 'Basic realm="Tallybus", charset="UTF-8"';
  return new HttpError(401, code, message, { "www-authenticate": challenge });
}
