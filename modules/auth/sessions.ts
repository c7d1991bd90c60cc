import { fromHex, toHex } from "../base/hex.js";
import { DAY } from "../base/time.js";
import type { Context } from "../system/context.js";
import { sameSecret, TOKEN_BYTES } from "./secrets.js";

const MAX_SESSIONS = 8;
const IDLE_LIMIT = 7 * DAY;

/** The browsers that are logged in. They live in RAM, so a restart ends them. */
export class Sessions {
  readonly #context: Context;
  readonly #ids = new Uint8Array(MAX_SESSIONS * TOKEN_BYTES);
  /** In uptime; 0 for a free place. */
  readonly #endsAt = new Float64Array(MAX_SESSIONS);

  constructor(context: Context) {
    this.#context = context;
  }

  /** Returns the new session's id. It takes the place of the one unused for longest. */
  open(): string {
    const place = this.#endsAt.indexOf(Math.min(...this.#endsAt));
    const id = this.#context.crypto.randomBytes(TOKEN_BYTES);
    this.#ids.set(id, place * TOKEN_BYTES);
    this.#endsAt[place] = this.#context.clock.uptime() + IDLE_LIMIT;
    return toHex(id);
  }

  /** Whether the session is open. Using it keeps it so. */
  use(id: string): boolean {
    const place = this.#find(id);
    if (place >= 0) this.#endsAt[place] = this.#context.clock.uptime() + IDLE_LIMIT;
    return place >= 0;
  }

  end(id: string): void {
    const place = this.#find(id);
    if (place >= 0) this.#endsAt[place] = 0;
  }

  endAll(): void {
    this.#endsAt.fill(0);
  }

  #find(id: string): number {
    const bytes = fromHex(id) ?? [];
    const now = this.#context.clock.uptime();
    return this.#endsAt.findIndex(
      (endsAt, place) =>
        endsAt > now && sameSecret(this.#ids.subarray(place * TOKEN_BYTES, (place + 1) * TOKEN_BYTES), bytes),
    );
  }
}
