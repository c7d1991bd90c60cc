import { SECOND } from "../base/time.js";
import type { Clock } from "../platform/clock.js";

/** A client may guess 5 times at once and then every 15 s; all unknown clients together 20 times, and then every 5 s. */
const CLIENT_BURST = 5;
const CLIENT_INTERVAL = 15 * SECOND;
const SHARED_BURST = 20;
const SHARED_INTERVAL = 5 * SECOND;

const MAX_CLIENTS = 6;
const MAX_KNOWN = 4;

interface FailedClient {
  readonly address: string;
  /** The uptime at which its failed attempts no longer count. */
  readonly clearAt: number;
  /** A hash of its last wrong password. */
  readonly guess: number;
}

/**
 * Slows down guessing, in bounded memory. Waiting never makes the wait longer, and an address from which the
 * password has come is exempt from the shared limit, so others cannot lock the owner out.
 */
export class Throttle {
  readonly #clock: Clock;
  #clients: FailedClient[] = [];
  #known: string[] = [];
  #sharedClearAt = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Milliseconds until this address may try a password; 0 if it may now. */
  wait(address: string): number {
    const own = (this.#client(address)?.clearAt ?? 0) - (CLIENT_BURST - 1) * CLIENT_INTERVAL;
    const shared = this.#known.includes(address) ? 0 : this.#sharedClearAt - (SHARED_BURST - 1) * SHARED_INTERVAL;
    return Math.max(0, Math.max(own, shared) - this.#clock.uptime());
  }

  /** The same wrong password again is no guess: it is a script with an old one, perhaps on the owner's own PC. */
  failed(address: string, guess: number): void {
    const before = this.#client(address);
    if (before?.guess === guess) return;
    const now = this.#clock.uptime();
    this.#sharedClearAt = Math.max(now, this.#sharedClearAt) + SHARED_INTERVAL;
    const clearAt = Math.max(now, before?.clearAt ?? 0) + CLIENT_INTERVAL;
    const others = this.#clients.filter((client) => client !== before).sort((a, b) => b.clearAt - a.clearAt);
    this.#clients = [{ address, clearAt, guess }, ...others.slice(0, MAX_CLIENTS - 1)];
  }

  /** Keeps the failed attempts: behind a proxy the owner and an attacker have the same address. */
  succeeded(address: string): void {
    if (this.#known[0] === address) return;
    this.#known = [address, ...this.#known.filter((known) => known !== address).slice(0, MAX_KNOWN - 1)];
  }

  #client(address: string): FailedClient | undefined {
    return this.#clients.find((client) => client.address === address);
  }
}
