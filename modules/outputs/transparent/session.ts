import { SECOND } from "../../base/time.js";
import { MAX_FRAME_LENGTH } from "../../mbus/link/frames.js";
import { responseWindow, wireTime } from "../../mbus/link/timing.js";
import type { Bus, Lease } from "../../mbus/master/bus.js";
import type { Clock, Timer } from "../../platform/clock.js";
import type { Connection } from "../../platform/tcp.js";
import { TcpSession } from "../tcp-session.js";
import { RequestReader } from "./request-reader.js";

export interface TransparentParts {
  readonly clock: Clock;
  readonly bus: Pick<Bus, "lease">;
}

interface Timing {
  readonly baud: number;
  /** In seconds. */
  readonly idleTimeout: number;
}

/** How long the rest of a frame may take to cross the network. */
const FRAME_TIMEOUT = SECOND;
/** Between pieces of a flood that is not M-Bus. */
const JUNK_PAUSE = 10;

/** Leases the bus to a client from its first request until it disconnects or times out. */
export class TransparentSession extends TcpSession {
  readonly #bus: TransparentParts["bus"];
  readonly #timing: Timing;
  readonly #requests: RequestReader;
  #lease: Lease | undefined;
  #awaitingLease = false;
  /** The uptime until which an answer may still begin; 0 once one has. */
  #answerBy = 0;
  /** Whether the client sent the next request without waiting for the answer to the last. */
  #pipelined = false;
  #release: Timer | undefined;
  #frameTimer: Timer | undefined;

  constructor(connection: Connection, { clock, bus }: TransparentParts, timing: Timing) {
    super(connection, clock);
    this.#bus = bus;
    this.#timing = timing;
    this.#requests = new RequestReader(connection);
  }

  /** A poll must not run into an answer that is still to come. */
  override closed(): void {
    super.closed();
    this.#frameTimer?.cancel();
    if (this.#lease) this.#releaseAfter(Math.max(0, this.#answerBy - this.clock.uptime()));
  }

  protected proceed(): void {
    this.#frameTimer?.cancel();
    const state = this.#requests.fetch();
    if (state === "http") this.close();
    else if (state === "busy") this.pause(JUNK_PAUSE);
    else if (state === "incomplete") this.#frameTimer = this.clock.after(FRAME_TIMEOUT, () => this.#abandon());
    else if (state === "ready" && this.#lease) this.#send(this.#lease, this.#requests.take());
    else if (state === "ready" && !this.#awaitingLease) this.#requestLease();
  }

  #abandon(): void {
    this.#requests.abandon();
    this.readable();
  }

  /** A line that is down ends the connection, which is the one way to tell the client. */
  #requestLease(): void {
    const end = (): void => this.close();
    this.#awaitingLease = true;
    this.#bus
      .lease(this.#timing.baud, (bytes, count) => this.#forward(bytes, count), end)
      .then((lease) => this.#granted(lease), end);
  }

  #granted(lease: Lease): void {
    this.#awaitingLease = false;
    this.#lease = lease;
    if (this.open) this.readable();
    else this.#releaseAfter(0);
  }

  #send(lease: Lease, frame: Uint8Array): void {
    const { baud, idleTimeout } = this.#timing;
    const sending = wireTime(baud, frame.length);
    const waiting = sending + responseWindow(baud);
    this.usedAt = this.clock.uptime();
    this.#answerBy = this.usedAt + waiting;
    this.#pipelined = this.#requests.fetch() === "ready";
    this.pause(this.#pipelined ? waiting : sending);
    this.#releaseAfter(waiting + wireTime(baud, MAX_FRAME_LENGTH) + idleTimeout * SECOND);
    lease.write(frame);
  }

  #forward(bytes: Uint8Array, count: number): void {
    if (!this.open) return;
    this.#answerBy = 0;
    if (this.#pipelined) this.pause(responseWindow(this.#timing.baud));
    // The bus cannot wait for a client that does not read.
    if (this.connection.writable < count) this.close();
    else this.connection.write(bytes.subarray(0, count));
  }

  #releaseAfter(milliseconds: number): void {
    this.#release?.cancel();
    this.#release = this.clock.after(milliseconds, () => {
      this.#lease?.release();
      this.#lease = undefined;
    });
  }
}
