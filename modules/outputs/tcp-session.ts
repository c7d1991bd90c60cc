import type { Clock, Timer } from "../platform/clock.js";
import type { Connection, ConnectionListener } from "../platform/tcp.js";

/** One client of a TCP output. What it sends stays in the network stack until the session is ready for it. */
export abstract class TcpSession implements ConnectionListener {
  open = true;
  /** The uptime of its last request. */
  usedAt: number;
  protected readonly connection: Connection;
  protected readonly clock: Clock;
  #pause: Timer | undefined;

  constructor(connection: Connection, clock: Clock) {
    this.connection = connection;
    this.clock = clock;
    this.usedAt = clock.uptime();
  }

  readable(): void {
    if (this.open && !this.#pause) this.proceed();
  }

  writable(): void {
    this.readable();
  }

  closed(): void {
    this.open = false;
    this.#pause?.cancel();
  }

  close(): void {
    this.closed();
    this.connection.close();
  }

  protected abstract proceed(): void;

  /** `proceed` is called after this time, and not before. */
  protected pause(milliseconds: number): void {
    this.#pause?.cancel();
    this.#pause = this.clock.after(milliseconds, () => {
      this.#pause = undefined;
      this.readable();
    });
  }
}
