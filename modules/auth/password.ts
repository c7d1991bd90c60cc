import { frozen } from "../base/frozen.js";
import { fromHex, toHex } from "../base/hex.js";
import { SECOND } from "../base/time.js";
import { toUtf8 } from "../base/utf8.js";
import type { SystemContext } from "../system/context.js";
import type { PasswordHash } from "./credentials.js";
import { tooManyAttempts } from "./errors.js";
import { pbkdf2 } from "./pbkdf2.js";
import { sha256, timingSafeEqual } from "./secrets.js";
import { Throttle } from "./throttle.js";

export const NEW_PASSWORD_FIELD = frozen({
  type: "text",
  maxLength: 128,
  pattern: "[^\\x00-\\x1f\\x7f]{8,}",
  expected: "8 to 128 characters on one line",
  secret: true,
});

/** What an ESP32 can afford at a log-in. Each hash names its own count, so a later version can raise it. */
export const ROUNDS = 2048;
const SALT_BYTES = 16;
const MAX_WAITING = 6;

export async function hashPassword(context: SystemContext, password: string): Promise<PasswordHash> {
  const salt = context.crypto.randomBytes(SALT_BYTES);
  const hash = await pbkdf2(context, toUtf8(password), salt, ROUNDS);
  return { salt: toHex(salt), rounds: ROUNDS, hash: toHex(hash) };
}

/**
 * Checks passwords against one that never changes. HTTP Basic sends the password with every request, so
 * PBKDF2 runs only until it has once been right; later requests are compared with a fast hash that stays in RAM.
 */
export class PasswordVerifier {
  readonly #context: SystemContext;
  readonly #throttle: Throttle;
  readonly #pepper: Uint8Array;
  readonly #stored: () => PasswordHash;
  #correct: Uint8Array | undefined;
  /** A script that keeps sending an old password must not keep the device busy with PBKDF2. */
  #lastWrong: Uint8Array | undefined;
  #running: Promise<unknown> | undefined;
  #waiting = 0;

  constructor(context: SystemContext, stored: () => PasswordHash, known: string | undefined) {
    this.#context = context;
    this.#throttle = new Throttle(context.clock);
    this.#pepper = context.crypto.randomBytes(SALT_BYTES);
    this.#stored = stored;
    if (known) this.#correct = this.#fingerprint(toUtf8(known));
  }

  /** Rejects with 429 when the client has to wait, whether the password is right or not. */
  async matches(password: Uint8Array, address: string): Promise<boolean> {
    // One at a time, or guesses sent together would all pass the throttle.
    while (this.#running) await this.#waitForRunning();
    const wait = this.#throttle.wait(address);
    if (wait > 0) throw tooManyAttempts(wait);
    const fingerprint = this.#fingerprint(password);
    const repeated = this.#lastWrong !== undefined && timingSafeEqual(fingerprint, this.#lastWrong);
    if (this.#correct || repeated) return this.#compare(fingerprint, address);
    const running = this.#hashAndCompare(password, fingerprint, address).finally(() => {
      this.#running = undefined;
    });
    this.#running = running;
    return running;
  }

  async #waitForRunning(): Promise<void> {
    if (this.#waiting >= MAX_WAITING) throw tooManyAttempts(SECOND);
    this.#waiting++;
    // Its own caller gets the error.
    await this.#running?.catch(() => undefined);
    this.#waiting--;
  }

  async #hashAndCompare(password: Uint8Array, fingerprint: Uint8Array, address: string): Promise<boolean> {
    const { salt, rounds, hash } = this.#stored();
    const derived = await pbkdf2(this.#context, password, fromHex(salt)!, rounds);
    if (timingSafeEqual(derived, fromHex(hash)!)) this.#correct = fingerprint;
    else this.#lastWrong = fingerprint;
    return this.#compare(fingerprint, address);
  }

  #compare(fingerprint: Uint8Array, address: string): boolean {
    const correct = this.#correct !== undefined && timingSafeEqual(fingerprint, this.#correct);
    if (correct) this.#throttle.succeeded(address);
    else this.#throttle.failed(address, new DataView(fingerprint.buffer, fingerprint.byteOffset).getInt32(0));
    return correct;
  }

  #fingerprint(password: Uint8Array): Uint8Array {
    return sha256(this.#context.crypto, this.#pepper, password);
  }
}
