import { SECOND } from "../base/time.js";
import type { Clock } from "../platform/clock.js";
import type { HttpHandler, HttpResponse } from "../platform/http.js";
import type { Connection, ConnectionListener } from "../platform/tcp.js";
import type { RequestHead } from "./head.js";
import { HeadReader } from "./head-reader.js";
import { IncomingRequest } from "./incoming-request.js";
import { BUSY_HEAD_TIMEOUT, IDLE_TIMEOUT, MIN_BYTES_PER_SECOND, QUEUE_TIMEOUT } from "./limits.js";
import { errorResponse, HttpError } from "./response.js";
import { ResponseWriter } from "./response-writer.js";

interface Server {
  readonly clock: Clock;
  readonly handler: HttpHandler;
  readonly onBodyError: ((error: unknown) => void) | undefined;
  startQueued(): void;
  startQueuedSoon(): void;
  remove(client: ClientConnection): void;
}

/**
 * "aborted": the socket is closed, but the handler still runs and so still counts against MAX_REQUESTS.
 * "lingering": input is discarded, since to close a socket with unread bytes resets it and can destroy the response.
 */
type State = "idle" | "queued" | "head" | "handling" | "aborted" | "responding" | "lingering" | "closed";

const READ_BYTES = 512;
const LINGER_TIMEOUT = 2 * SECOND;
/** A browser reads an error response only once it has sent its whole upload. */
const MAX_LINGER = 60 * SECOND;

/** One client's connection, from accept to close. It carries one request. */
export class ClientConnection implements ConnectionListener {
  readonly #server: Server;
  readonly #socket: Connection;
  #state: State = "idle";
  #timeInState = 0;
  /** Runs down while the server waits for the client, and is earned back by the bytes that are transferred. */
  #timeLeft = IDLE_TIMEOUT;
  #headReader: HeadReader | undefined;
  #request: IncomingRequest | undefined;
  #writer: ResponseWriter | undefined;

  constructor(server: Server, socket: Connection) {
    this.#server = server;
    this.#socket = socket;
  }

  get queued(): boolean {
    return this.#state === "queued";
  }

  /** Whether it counts against MAX_REQUESTS. */
  get active(): boolean {
    return this.#headReader !== undefined || this.#request !== undefined;
  }

  /** Browsers open connections in advance, and open another if one of those is closed. */
  get evictable(): boolean {
    return (this.#state === "idle" || this.#state === "lingering") && this.#timeInState >= SECOND;
  }

  readable(): void {
    if (this.#state === "handling") this.#request!.readable();
    else if (this.#state === "head") this.#readHead();
    else if (this.#state === "responding" || this.#state === "lingering") this.#discardInput();
    else if (this.#state === "idle") {
      this.#enter("queued");
      this.#server.startQueued();
    }
  }

  writable(): void {
    this.#writer?.write();
  }

  closed(): void {
    this.close();
  }

  start(): void {
    this.#enter("head");
    this.#headReader = new HeadReader();
    this.#readHead();
  }

  rejectAsBusy(): void {
    const message = "The logger is busy with other clients. Try again shortly.";
    this.#reject(new HttpError(503, "too-many-connections", message, { "retry-after": "2" }));
  }

  close(reset = false): void {
    if (this.#state === "closed" || this.#state === "aborted") return;
    this.#socket.close(reset);
    this.#writer?.cancel();
    if (this.#state !== "handling") this.#release();
    else {
      this.#enter("aborted");
      this.#request!.abort();
    }
  }

  checkTimeouts(elapsed: number, othersWait: boolean): void {
    const state = this.#state;
    this.#timeInState += elapsed;
    const time = this.#timeInState;
    if (state === "idle" || state === "lingering" || this.#request?.waiting || this.#writer?.waiting) {
      this.#timeLeft -= elapsed;
    }
    // Without a reset, the network stack would keep the unsent bytes of a client that does not read.
    if (this.#timeLeft < 0 || (state === "lingering" && time > MAX_LINGER)) this.close(state === "responding");
    else if (state === "queued" && time > QUEUE_TIMEOUT) this.rejectAsBusy();
    else if (state === "head" && time > (othersWait ? BUSY_HEAD_TIMEOUT : IDLE_TIMEOUT)) {
      this.#reject(new HttpError(408, "request-timeout", "The request arrived too slowly. Send it again."));
    } else if (state === "responding") this.#writer!.flush();
  }

  /** Called by the request and the writer for the bytes of a body. */
  transferred(byteCount: number): void {
    this.#timeLeft = Math.min(IDLE_TIMEOUT, this.#timeLeft + (byteCount * SECOND) / MIN_BYTES_PER_SECOND);
  }

  /** Called by the writer. */
  bodyFailed(error: unknown): void {
    this.#server.onBodyError?.(error);
  }

  /** Called by the writer after the response's last byte. */
  responded(): void {
    if (this.#request?.fullyReceived) {
      this.close();
      return;
    }
    this.#enter("lingering");
    this.#timeLeft = LINGER_TIMEOUT;
    this.#request = this.#writer = undefined;
    this.#server.startQueuedSoon();
  }

  #readHead(): void {
    const buffer = new Uint8Array(READ_BYTES);
    let parsed: ReturnType<HeadReader["feed"]>;
    try {
      while (!parsed) {
        const count = this.#socket.read(buffer);
        if (!count) return;
        parsed = this.#headReader!.feed(buffer.subarray(0, count));
      }
    } catch (error) {
      this.#reject(error);
      return;
    }
    this.#handle(parsed.head, parsed.rest);
  }

  #handle(head: RequestHead, bodyStart: Uint8Array): void {
    this.#enter("handling");
    this.#request = new IncomingRequest(this, this.#socket, head, bodyStart);
    this.#writer = new ResponseWriter(this, this.#socket, this.#server.clock);
    if (head.header("expect")?.toLowerCase() === "100-continue") this.#writer.sendContinue();
    // The handler gets a stack of its own.
    void Promise.resolve(this.#request).then((request) => this.#callHandler(request));
  }

  /** One `then` and no chain: each link would hold its slots for as long as the handler runs. */
  #callHandler(request: IncomingRequest): void {
    const failed = (error: unknown): void => this.#handled(errorResponse(error));
    try {
      Promise.resolve(this.#server.handler(request)).then((response) => this.#handled(response), failed);
    } catch (error) {
      failed(error);
    }
  }

  #handled(response: HttpResponse): void {
    const { head, framingError } = this.#request!;
    if (this.#state === "aborted" || framingError) this.#writer!.discard(response.body);
    if (this.#state === "aborted") this.#release();
    else this.#respond(framingError ? errorResponse(framingError) : response, head);
  }

  #reject(error: unknown): void {
    this.#writer = new ResponseWriter(this, this.#socket, this.#server.clock);
    this.#respond(errorResponse(error), undefined);
    this.#server.startQueuedSoon();
  }

  #respond(response: HttpResponse, head: RequestHead | undefined): void {
    this.#enter("responding");
    if (!this.#request?.fullyReceived) this.#discardInput();
    this.#writer!.send(response, head);
  }

  #discardInput(): void {
    const buffer = new Uint8Array(READ_BYTES);
    while (this.#socket.read(buffer)) if (this.#state === "lingering") this.#timeLeft = LINGER_TIMEOUT;
  }

  #release(): void {
    this.#enter("closed");
    this.#request = this.#writer = undefined;
    this.#server.remove(this);
  }

  #enter(state: State): void {
    this.#state = state;
    this.#timeInState = 0;
    this.#timeLeft = IDLE_TIMEOUT;
    this.#headReader = undefined;
  }
}
