import { SECOND } from "../base/time.js";
import type { Clock, Timer } from "../platform/clock.js";
import type { HttpHandler, ListenHttp } from "../platform/http.js";
import type { Connection, ConnectionListener, ListenTcp } from "../platform/tcp.js";
import { ClientConnection } from "./client-connection.js";
import { MAX_CONNECTIONS, MAX_REJECTED_CONNECTIONS, MAX_REQUESTS } from "./limits.js";

const TIMEOUT_CHECK_INTERVAL = SECOND / 2;

/** HTTP/1.1 on a TCP port, with one request per connection and the limits of limits.ts. */
export function httpServer(listenTcp: ListenTcp, port: number, clock: Clock): ListenHttp {
  return async (handler, onBodyError) => {
    const server = new HttpServer(clock, handler, onBodyError);
    const listener = await listenTcp(port, (connection) => server.accept(connection));
    return {
      port: listener.port,
      close(): void {
        server.close();
        listener.close();
      },
    };
  };
}

/** Keeps the open connections, and lets at most MAX_REQUESTS of them use the heap at a time. */
export class HttpServer {
  readonly clock: Clock;
  readonly handler: HttpHandler;
  readonly onBodyError: ((error: unknown) => void) | undefined;
  /** In order of arrival. */
  readonly #clients: ClientConnection[] = [];
  #timeoutCheck: Timer | undefined;

  constructor(clock: Clock, handler: HttpHandler, onBodyError?: (error: unknown) => void) {
    this.clock = clock;
    this.handler = handler;
    this.onBodyError = onBodyError;
  }

  accept(connection: Connection): ConnectionListener | undefined {
    if (this.#clients.length >= MAX_CONNECTIONS) this.#clients.find((client) => client.evictable)?.close();
    if (this.#clients.length >= MAX_CONNECTIONS + MAX_REJECTED_CONNECTIONS) return undefined;
    const client = new ClientConnection(this, connection);
    this.#clients.push(client);
    this.#scheduleTimeoutCheck();
    if (this.#clients.length > MAX_CONNECTIONS) client.rejectAsBusy();
    return client;
  }

  /** Starts the requests that have waited longest, as far as the limit allows. */
  startQueued(): void {
    for (;;) {
      const next = this.#clients.find((client) => client.queued);
      if (!next || this.#clients.filter((client) => client.active).length >= MAX_REQUESTS) return;
      next.start();
    }
  }

  /** From a timer, so that a queue of short requests does not nest on the stack. */
  startQueuedSoon(): void {
    if (this.#clients.some((client) => client.queued)) this.clock.after(0, () => this.startQueued());
  }

  remove(client: ClientConnection): void {
    this.#clients.splice(this.#clients.indexOf(client), 1);
    this.startQueuedSoon();
  }

  close(): void {
    for (const client of this.#clients.slice()) client.close();
    this.#timeoutCheck?.cancel();
  }

  /** Time is counted in checks, so that a busy event loop does not count against the clients. */
  #scheduleTimeoutCheck(): void {
    this.#timeoutCheck ??= this.clock.after(TIMEOUT_CHECK_INTERVAL, () => {
      this.#timeoutCheck = undefined;
      const othersWait = this.#clients.some((client) => client.queued);
      for (const client of this.#clients.slice()) client.checkTimeouts(TIMEOUT_CHECK_INTERVAL, othersWait);
      if (this.#clients.length) this.#scheduleTimeoutCheck();
    });
  }
}
