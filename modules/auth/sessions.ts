import { fromHex, toHex } from "../base/hex.js";
import { DAY } from "../base/time.js";
import type { SystemContext } from "../system/context.js";
import { TOKEN_BYTES, timingSafeEqual } from "./secrets.js";

const MAX_SESSIONS = 8;
const IDLE_LIMIT = 7 * DAY;

/** The browsers that are logged in. They live in RAM, so a restart ends them. */
export class Sessions {
  readonly #context: SystemContext;
  readonly #ids = new Uint8Array(MAX_SESSIONS * TOKEN_BYTES);
  /** In uptime; 0 for a free entry. */
  readonly #endsAt = new Float64Array(MAX_SESSIONS);

  constructor(context: SystemContext) {
    this.#context = context;
  }

  /** Returns the new session's id. It replaces the least recently used one. */
  open(): string {
    const index = this.#endsAt.indexOf(Math.min(...this.#endsAt));
    const id = this.#context.crypto.randomBytes(TOKEN_BYTES);
    this.#ids.set(id, index * TOKEN_BYTES);
    this.#endsAt[index] = this.#context.clock.uptime() + IDLE_LIMIT;
    return toHex(id);
  }

  /** Whether the session is open. Using it extends it. */
  use(id: string): boolean {
    const index = this.#find(id);
    if (index >= 0) this.#endsAt[index] = this.#context.clock.uptime() + IDLE_LIMIT;
    return index >= 0;
  }

  end(id: string): void {
    const index = this.#find(id);
    if (index >= 0) this.#endsAt[index] = 0;
  }

  endAll(): void {
    this.#endsAt.fill(0);
  }

  #find(id: string): number {
    const bytes = fromHex(id) ?? [];
    const now = this.#context.clock.uptime();
    return this.#endsAt.findIndex(
      (endsAt, index) =>
        endsAt > now && timingSafeEqual(this.#ids.subarray(index * TOKEN_BYTES, (index + 1) * TOKEN_BYTES), bytes),
    );
  }
}
