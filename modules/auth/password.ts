import { frozen } from "../base/frozen.js";
import { fromHex, toHex } from "../base/hex.js";
import { SECOND } from "../base/time.js";
import { toUtf8 } from "../base/utf8.js";
import type { Context } from "../system/context.js";
import type { PasswordHash } from "./credentials.js";
import { tooManyAttempts } from "./errors.js";
import { stretch } from "./pbkdf2.js";
import { sameSecret, sha256 } from "./secrets.js";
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

export async function hashPassword(context: Context, password: string): Promise<PasswordHash> {
  const salt = context.crypto.randomBytes(SALT_BYTES);
  const hash = await stretch(context, toUtf8(password), salt, ROUNDS);
  return { salt: toHex(salt), rounds: ROUNDS, hash: toHex(hash) };
}

/**
 * Checks passwords against one that never changes. HTTP Basic sends the password with every request, so it is
 * stretched only until it has once been right; from then on a quick hash that never leaves RAM stands for it.
 */
export class PasswordCheck {
  readonly #context: Context;
  readonly #throttle: Throttle;
  readonly #pepper: Uint8Array;
  readonly #stored: () => PasswordHash;
  #right: Uint8Array | undefined;
  /** A script that keeps sending an old password must not keep the device stretching it. */
  #lastWrong: Uint8Array | undefined;
  #running: Promise<unknown> | undefined;
  #waiting = 0;

  constructor(context: Context, stored: () => PasswordHash, known: string | undefined) {
    this.#context = context;
    this.#throttle = new Throttle(context.clock);
    this.#pepper = context.crypto.randomBytes(SALT_BYTES);
    this.#stored = stored;
    if (known) this.#right = this.#fingerprint(toUtf8(known));
  }

  /** Rejects with 429 when the client has to wait, whether the password is right or not. */
  async matches(password: Uint8Array, address: string): Promise<boolean> {
    // One at a time, or guesses sent together would all pass the throttle.
    while (this.#running) await this.#turn();
    const wait = this.#throttle.wait(address);
    if (wait > 0) throw tooManyAttempts(wait);
    const fingerprint = this.#fingerprint(password);
    const repeated = this.#lastWrong !== undefined && sameSecret(fingerprint, this.#lastWrong);
    if (this.#right || repeated) return this.#judge(fingerprint, address);
    const running = this.#stretchAndJudge(password, fingerprint, address).finally(() => {
      this.#running = undefined;
    });
    this.#running = running;
    return running;
  }

  async #turn(): Promise<void> {
    if (this.#waiting >= MAX_WAITING) throw tooManyAttempts(SECOND);
    this.#waiting++;
    await this.#running?.catch(() => undefined);
    this.#waiting--;
  }

  async #stretchAndJudge(password: Uint8Array, fingerprint: Uint8Array, address: string): Promise<boolean> {
    const { salt, rounds, hash } = this.#stored();
    const stretched = await stretch(this.#context, password, fromHex(salt)!, rounds);
    if (sameSecret(stretched, fromHex(hash)!)) this.#right = fingerprint;
    else this.#lastWrong = fingerprint;
    return this.#judge(fingerprint, address);
  }

  #judge(fingerprint: Uint8Array, address: string): boolean {
    const right = this.#right !== undefined && sameSecret(fingerprint, this.#right);
    if (right) this.#throttle.succeeded(address);
    else this.#throttle.failed(address, new DataView(fingerprint.buffer, fingerprint.byteOffset).getInt32(0));
    return right;
  }

  #fingerprint(password: Uint8Array): Uint8Array {
    return sha256(this.#context.crypto, this.#pepper, password);
  }
}
