import { fromHex, toHex } from "../base/hex.js";
import { toUtf8 } from "../base/utf8.js";
import { HttpError } from "../http/response.js";
import { KEY } from "../storage/keys.js";
import { logEvent, type SystemContext } from "../system/context.js";
import { type Credentials, type PasswordHash, readCredentials, writeCredentials } from "./credentials.js";
import { passwordDamaged, setupRequired } from "./errors.js";
import { PasswordVerifier } from "./password.js";
import { newToken, sha256, timingSafeEqual } from "./secrets.js";

export type PasswordSource = "stored" | "environment" | "none";

/** The admin's password and the read-only token. */
export class CredentialStore {
  readonly #context: SystemContext;
  #verifier: PasswordVerifier;
  #setupRequired = false;

  constructor(context: SystemContext) {
    this.#context = context;
    this.#verifier = this.#newVerifier(context.password);
    if (this.source !== "stored") return;
    const credentials = readCredentials(context.store.documents);
    if (credentials === "damaged") logEvent(context, "password-damaged", passwordDamaged().message);
    else if (!credentials.password) this.reset();
  }

  get source(): PasswordSource {
    if (this.#context.password) return "environment";
    return this.#context.open ? "none" : "stored";
  }

  get setupRequired(): boolean {
    return this.#setupRequired;
  }

  async isPassword(password: Uint8Array, address: string): Promise<boolean> {
    if (this.source === "none") return true;
    const verifier = this.#verifier;
    // The password may be changed or reset while it is being checked.
    return (await verifier.matches(password, address)) && verifier === this.#verifier;
  }

  /** Throws unless the password is the device's own to change. */
  requireStored(): void {
    if (this.source === "stored") return;
    throw new HttpError(409, "password-fixed", "The password comes from TALLYBUS_PASSWORD. Set that and start again.");
  }

  setPassword(hash: PasswordHash, password: string): void {
    this.#update({ password: hash });
    this.#verifier = this.#newVerifier(password);
    this.#setupRequired = false;
  }

  /** Forgets password and token. A null password is stored, so that open set-up differs from damaged credentials. */
  reset(): void {
    this.#update({ password: null, token: null });
    this.#verifier = this.#newVerifier(undefined);
    this.#setupRequired = true;
  }

  get hasToken(): boolean {
    return this.#tokenHash() !== null;
  }

  isToken(token: string): boolean {
    const hash = this.#tokenHash();
    return hash !== null && timingSafeEqual(sha256(this.#context.crypto, toUtf8(token)), fromHex(hash)!);
  }

  /** Replaces the token. It is 128 random bits, so its hash needs neither salt nor PBKDF2. */
  issueToken(): string {
    const token = newToken(this.#context.crypto);
    this.#update({ token: toHex(sha256(this.#context.crypto, toUtf8(token))) });
    logEvent(this.#context, "token-issued", "A new read-only token was issued.");
    return token;
  }

  revokeToken(): void {
    if (!this.hasToken) return;
    this.#update({ token: null });
    logEvent(this.#context, "token-revoked", "The read-only token was revoked.");
  }

  #tokenHash(): string | null {
    const credentials = readCredentials(this.#context.store.documents);
    return credentials === "damaged" ? null : credentials.token;
  }

  #update(change: Partial<Credentials>): void {
    const { documents } = this.#context.store;
    const stored = readCredentials(documents);
    // A record without a password would open set-up at the next start.
    if (stored === "damaged" && this.source === "stored" && change.password === undefined) throw passwordDamaged();
    const before = stored === "damaged" ? { password: null, token: null } : stored;
    writeCredentials(documents, { ...before, ...change });
    this.#context.settings.notify({ key: KEY.credentials });
  }

  #newVerifier(known: string | undefined): PasswordVerifier {
    return new PasswordVerifier(this.#context, () => this.#storedHash(), known);
  }

  #storedHash(): PasswordHash {
    const credentials = readCredentials(this.#context.store.documents);
    if (credentials === "damaged") throw passwordDamaged();
    if (!credentials.password) throw setupRequired();
    return credentials.password;
  }
}
