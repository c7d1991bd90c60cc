import { Failure } from "../../base/failure.js";
import { MINUTE } from "../../base/time.js";
import type { Clock, Timer } from "../../platform/clock.js";
import type { OpenLine } from "../../platform/line.js";
import type { Trace } from "../link/trace.js";
import { Transceiver } from "../link/transceiver.js";
import { type Lease, LineLease } from "./lease.js";
import { Master } from "./master.js";

export type { Lease } from "./lease.js";

export type Priority = "user" | "poll" | "scan";

export interface BusStatus {
  /** `down` comes with an error. A line that is `closed` is opened by the next job. */
  readonly state: "open" | "down" | "closed";
  readonly error: Failure | undefined;
  /** Whose job has the bus. */
  readonly activity: Priority | "lease" | "idle";
  readonly queued: number;
  readonly requests: number;
  readonly answers: number;
  /** Whether the converter sent the last answered request back. */
  readonly echo: boolean;
  readonly reopened: number;
}

interface Waiter {
  readonly priority: Priority;
  readonly start: () => void;
}

/** Each waiting job holds heap. Only users' jobs are refused: there is one poller and one scan. */
const MAX_WAITING = 8;
/** Well above the longest single exchange, which is noise at 300 baud under a timeout of a minute. */
const STALL_TIME = 3 * MINUTE;
/** How long after the last job the trace keeps the extra memory of a long readout. */
const LONG_TRACE_KEPT = MINUTE;

/** The one queue for the line. A job has the bus to itself until it settles; users go first, polls and scans take turns. */
export class Bus {
  readonly #clock: Clock;
  readonly #transceiver: Transceiver;
  readonly #master: Master;
  readonly #waiting: Waiter[] = [];
  #activity: BusStatus["activity"] = "idle";
  #startedAt = 0;
  #lastBackground: Priority = "scan";
  #mustReopen = false;
  #traceTimer: Timer | undefined;

  constructor({ openLine, clock }: { openLine: OpenLine; clock: Clock }) {
    this.#clock = clock;
    this.#transceiver = new Transceiver(openLine, clock);
    this.#master = new Master(this.#transceiver);
    this.reopen();
  }

  get trace(): Trace {
    return this.#transceiver.trace;
  }

  /** Whether the line's far end sets the baud rate, so that asking for another changes nothing. */
  get fixedBaud(): boolean {
    return this.#transceiver.port.line?.fixedBaud ?? false;
  }

  async run<T>(priority: Priority, job: (master: Master) => Promise<T>): Promise<T> {
    if (this.#activity === "idle") this.#begin(priority);
    else await this.#waitForTurn(priority);
    try {
      return await job(this.#master);
    } finally {
      this.#next();
    }
  }

  /** Gives the line to another master once the running job is over. If the line is lost, the lease ends and `lost` is called. */
  lease(baud: number, received: (bytes: Uint8Array, count: number) => void, lost?: () => void): Promise<Lease> {
    return new Promise((granted, refused) => {
      this.run("user", (master) => {
        master.invalidateLinkStates();
        this.#activity = "lease";
        return new LineLease(received, lost).hold(this.#transceiver, baud, granted);
      }).catch(refused);
    });
  }

  /** Closes the line and opens it again, as soon as no job is using it. */
  reopen(): void {
    this.#mustReopen = true;
    if (this.#activity === "idle") this.#reopenNow();
  }

  status(): BusStatus {
    const { line, failure, openings } = this.#transceiver.port;
    const withoutLine = failure ? "down" : "closed";
    return {
      state: line ? "open" : withoutLine,
      error: failure,
      activity: this.#activity,
      queued: this.#waiting.length,
      ...this.#transceiver.statistics(),
      reopened: Math.max(0, openings - 1),
    };
  }

  /** Whether a job holds the bus and has not used it for minutes, which no timeout explains. */
  stalled(): boolean {
    if (this.#activity === "idle" || this.#activity === "lease") return false;
    return this.#clock.uptime() - Math.max(this.#startedAt, this.#transceiver.activeAt) > STALL_TIME;
  }

  /** The running job, and every later one, fails with `line-down`. */
  close(): void {
    this.#traceTimer?.cancel();
    this.#transceiver.port.close();
  }

  #waitForTurn(priority: Priority): Promise<void> {
    if (priority === "user" && this.#waiting.length >= MAX_WAITING) {
      throw new Failure("bus-busy", "Too many requests are waiting for the bus. Try again in a few seconds.");
    }
    return new Promise((start) => this.#waiting.push({ priority, start }));
  }

  #begin(priority: Priority): void {
    this.#traceTimer?.cancel();
    this.trace.beginJob();
    this.#activity = priority;
    this.#startedAt = this.#clock.uptime();
    if (priority !== "user") this.#lastBackground = priority;
  }

  #next(): void {
    this.trace.endJob();
    if (this.#mustReopen) this.#reopenNow();
    const waiting = this.#waiting;
    let index = waiting.findIndex(({ priority }) => priority === "user");
    if (index < 0) index = waiting.findIndex(({ priority }) => priority !== this.#lastBackground);
    const [waiter] = waiting.splice(Math.max(index, 0), 1);
    if (!waiter) {
      this.#activity = "idle";
      if (this.trace.grown) this.#traceTimer = this.#clock.after(LONG_TRACE_KEPT, () => this.trace.shrink());
      return;
    }
    this.#begin(waiter.priority);
    waiter.start();
  }

  #reopenNow(): void {
    const { port } = this.#transceiver;
    this.#mustReopen = false;
    port.drop();
    port.open().catch((error) => {
      // The port keeps `line-down` for `status`, and the next job tries again.
      if (Failure.from(error).code !== "line-down") throw error;
    });
  }
}
