import type { HttpConnection } from "embedded:network/http/server";
import { frozen } from "../../base/frozen.js";
import type { RequestHead } from "../../http/head.js";
import { clientGone } from "../../http/passage.js";
import type { Clock } from "../../platform/clock.js";
import type { HttpHandler, HttpRequest, HttpResponse } from "../../platform/http.js";
import type { Connection, ConnectionListener } from "../../platform/tcp.js";
import { ResponseWriter } from "./response-writer.js";
import type { SdkServer, SdkSocket, SocketOwner } from "./sdk-server.js";

type Accepted = HttpConnection & { exchange: Exchange };

/** Shared by all requests, where closures would cost each of them 20 slots. */
const CALLBACKS = frozen({
  onReadable(this: Accepted, count: number): void {
    this.exchange.offered = count;
  },
  onWritable(this: Accepted, room: number): void {
    this.exchange.writer?.offer(room);
  },
  onResponse(this: Accepted): void {
    this.exchange.endBody();
  },
});

/** One request and its response on the SDK's server. */
export class Exchange implements HttpRequest, ConnectionListener, SocketOwner {
  readonly connection: Connection;
  socket: SdkSocket | undefined;
  /** What the server last offered of the body. */
  offered = 0;
  writer: ResponseWriter | undefined;
  readonly #head: RequestHead;
  readonly #clock: Clock;
  /** Undefined once the exchange is over. */
  #sdk: HttpConnection | undefined;
  #handling = true;
  /** NaN for a chunked body. */
  #unread: number;
  #bodyEnded = false;
  #wakeReader: (() => void) | undefined;

  constructor(connection: Connection, head: RequestHead, clock: Clock) {
    this.connection = connection;
    this.#head = head;
    this.#clock = clock;
    this.#unread = head.bodyLength ?? Number.NaN;
  }

  get method(): string {
    return this.#head.method;
  }

  get target(): string {
    return this.#head.target;
  }

  get remoteAddress(): string {
    return this.connection.remoteAddress;
  }

  header(name: string): string | undefined {
    return this.#head.header(name);
  }

  start(server: SdkServer, handler: HttpHandler): this {
    this.#sdk = server.connect(this);
    Object.assign(this.#sdk, { exchange: this }).accept(CALLBACKS);
    this.socket!.announceReadable(this.#head.framing().length);
    // On a stack of its own, not on top of the guard's.
    Promise.resolve(this)
      .then(handler)
      .then((response) => this.#respond(response));
    return this;
  }

  async read(): Promise<Uint8Array | undefined> {
    for (;;) {
      const piece = this.#takePiece();
      if (piece || this.#bodyEnded) return piece;
      if (!this.#sdk) throw clientGone();
      await new Promise<void>((resolve) => {
        this.#wakeReader = resolve;
      });
    }
  }

  readable(): void {
    const wake = this.#wakeReader;
    this.#wakeReader = undefined;
    wake?.();
  }

  writable(): void {
    if (this.#mayRespond()) this.writer?.proceed();
  }

  closed(): void {
    this.#sdk?.close();
  }

  finish(): void {
    if (!this.#sdk) return;
    this.#sdk = undefined;
    this.writer?.stop();
    this.readable();
    if (!this.#handling) this.connection.close();
  }

  #takePiece(): Uint8Array | undefined {
    try {
      while (this.#sdk && this.#unread !== 0 && !this.#bodyEnded) {
        this.offered = 0;
        if (!this.socket!.announceReadable()) break;
        if (this.offered === 0) continue;
        if (!(this.offered > 0)) throw new RangeError("invalid chunk size");
        // With bytes left over after a chunk, the server would come back to them from a timer, at any later stage.
        this.socket!.announceReadable(this.offered);
        this.#unread -= this.offered;
        return this.#sdk.read(this.offered);
      }
    } catch {
      this.closed();
    }
    return undefined;
  }

  endBody(): void {
    this.#bodyEnded = true;
    this.readable();
    this.writable();
  }

  /** After the last byte of a body, the server resets its state from a timer. A response must wait for that. */
  #mayRespond(): boolean {
    return this.#bodyEnded || this.#unread !== 0;
  }

  #respond(response: HttpResponse): void {
    this.#handling = false;
    this.writer = new ResponseWriter(response, this.#head, this.#clock);
    if (this.#sdk) {
      this.writer.attach(this.#sdk, this.socket!);
      this.writable();
    } else {
      this.writer.stop();
      this.connection.close();
    }
  }
}
