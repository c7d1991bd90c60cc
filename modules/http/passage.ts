import { joinBytes } from "../base/bytes.js";
import { Failure } from "../base/failure.js";
import { SECOND } from "../base/time.js";
import { toUtf8 } from "../base/utf8.js";
import type { Connection, ConnectionListener } from "../platform/tcp.js";
import type { RequestHead } from "./head.js";
import { IDLE_TIMEOUT, MAX_BODY_BYTES, MIN_BYTES_PER_SECOND } from "./limits.js";

/** A server gives up without an answer only on a body that it cannot parse. */
export type Outcome = "complete" | "body-unread" | "unanswered" | "cut";

interface Owner {
  served(outcome: Outcome): void;
}

/** Ends a chunked response that has failed. Node.js's fetch would take a mere close for its regular end. */
export const BROKEN_CHUNK = "!\r\n";

const CONTINUE = "HTTP/1.1 100 Continue\r\n\r\n";
/** With less room than this, a server may be waiting for the client to read. */
const BLOCKED_BELOW = 64;

/** A connection as the server sees it: one request, from a client that keeps up or is cut off. */
export class Passage implements Connection {
  /** Undefined once the connection is cut or closed. */
  server: ConnectionListener | undefined;
  readonly #owner: Owner;
  #connection: Connection | undefined;
  readonly remoteAddress: string;
  /** Read ahead of the socket's own bytes. */
  #pending: Uint8Array | undefined;
  /** What may still be taken from the socket. A second request on the connection is never read. */
  #unread: number;
  #owesContinue: boolean;
  #answered = false;
  #starved = false;
  /** Runs down while the client is waited for, and is earned back by bytes. */
  #patience = IDLE_TIMEOUT;

  constructor(owner: Owner, connection: Connection, head: RequestHead, bodyStart: Uint8Array) {
    const framing = toUtf8(head.framing());
    const length = head.bodyLength ?? MAX_BODY_BYTES;
    const body = bodyStart.subarray(0, length);
    this.#owner = owner;
    this.#connection = connection;
    this.remoteAddress = connection.remoteAddress;
    this.#pending = joinBytes([framing, body]);
    this.#unread = length - body.length;
    this.#owesContinue = head.header("expect")?.toLowerCase() === "100-continue";
  }

  get writable(): number {
    return this.#owesContinue ? 0 : (this.#connection?.writable ?? 0);
  }

  read(into: Uint8Array): number {
    if (this.#pending) return this.#readPending(this.#pending, into);
    const count = this.#unread && this.#connection ? this.#connection.read(into.subarray(0, this.#unread)) : 0;
    this.#unread -= count;
    this.#starved = count === 0;
    this.#credit(count);
    return count;
  }

  write(bytes: Uint8Array): void {
    this.#answered = true;
    this.#starved = false;
    this.#credit(bytes.length);
    this.#connection?.write(bytes);
  }

  close(): void {
    this.server = undefined;
    if (!this.#connection) this.#owner.served("cut");
    else if (!this.#answered) this.#owner.served("unanswered");
    else this.#owner.served(this.#unread ? "body-unread" : "complete");
  }

  open(server: ConnectionListener): void {
    this.server = server;
    this.notifyWritable();
    this.server?.readable();
  }

  notifyWritable(): void {
    if (this.#owesContinue && this.#connection && this.#connection.writable >= CONTINUE.length) {
      this.#owesContinue = false;
      this.#connection.write(toUtf8(CONTINUE));
    }
    this.server?.writable();
  }

  tick(elapsed: number): void {
    if (this.#starved || this.writable < BLOCKED_BELOW) this.#patience -= elapsed;
    if (this.#patience < 0) this.cut();
  }

  cut(): void {
    const server = this.server;
    this.#connection?.close();
    this.#connection = undefined;
    this.server = undefined;
    server?.closed();
  }

  #readPending(pending: Uint8Array, into: Uint8Array): number {
    const count = Math.min(pending.length, into.length);
    into.set(pending.subarray(0, count));
    this.#pending = count < pending.length ? pending.subarray(count) : undefined;
    return count;
  }

  #credit(byteCount: number): void {
    this.#patience = Math.min(IDLE_TIMEOUT, this.#patience + (byteCount * SECOND) / MIN_BYTES_PER_SECOND);
  }
}

/** What `HttpRequest.read` rejects with. */
export function clientGone(): Failure {
  return new Failure("request-cut-off", "The request ended before its body was complete. Send it again.");
}
