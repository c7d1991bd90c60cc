import { SECOND } from "../base/time.js";
import type { Clock, Timer } from "../platform/clock.js";
import type { Connection, ConnectionListener } from "../platform/tcp.js";
import { MAX_CONNECTIONS, MAX_REQUESTS, MAX_TURNED_AWAY } from "./limits.js";
import { type Serve, Visit } from "./visit.js";

const SWEEP_INTERVAL = SECOND / 2;

/**
 * Stands between the sockets and an HTTP server that has no limits of its own. The server gets at most
 * MAX_REQUESTS connections at a time, each with one well-formed request; stalled clients are dropped.
 */
export class Guard {
  readonly serve: Serve;
  readonly #clock: Clock;
  /** In order of arrival. */
  readonly #visits: Visit[] = [];
  #sweeper: Timer | undefined;

  constructor(clock: Clock, serve: Serve) {
    this.#clock = clock;
    this.serve = serve;
  }

  accept(connection: Connection): ConnectionListener | undefined {
    if (this.#visits.length >= MAX_CONNECTIONS) this.#visits.find((visit) => visit.dispensable)?.drop();
    if (this.#visits.length >= MAX_CONNECTIONS + MAX_TURNED_AWAY) return undefined;
    const visit = new Visit(this, connection);
    this.#visits.push(visit);
    this.#keepSweeping();
    if (this.#visits.length > MAX_CONNECTIONS) visit.turnAway();
    return visit;
  }

  /** Gives free places to those who have waited longest. */
  admit(): void {
    for (;;) {
      const next = this.#visits.find((visit) => visit.queued);
      if (!next || this.#visits.filter((visit) => visit.admitted).length >= MAX_REQUESTS) return;
      next.admit();
    }
  }

  /** From a timer, so that a queue of short requests does not nest on the stack. */
  admitSoon(): void {
    if (this.#visits.some((visit) => visit.queued)) this.#clock.after(0, () => this.admit());
  }

  forget(visit: Visit): void {
    this.#visits.splice(this.#visits.indexOf(visit), 1);
    this.admitSoon();
  }

  close(): void {
    for (const visit of this.#visits.slice()) visit.drop();
    this.#sweeper?.cancel();
  }

  /** Time is counted in sweeps, so that a busy event loop does not count against the clients. */
  #keepSweeping(): void {
    this.#sweeper ??= this.#clock.after(SWEEP_INTERVAL, () => {
      this.#sweeper = undefined;
      const crowded = this.#visits.some((visit) => visit.queued);
      for (const visit of this.#visits.slice()) visit.tick(SWEEP_INTERVAL, crowded);
      if (this.#visits.length) this.#keepSweeping();
    });
  }
}
