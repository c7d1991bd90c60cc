import { SECOND } from "../base/time.js";
import { toUtf8 } from "../base/utf8.js";
import type { Connection, ConnectionListener } from "../platform/tcp.js";
import { malformed, type RequestHead } from "./head.js";
import { HeadReader } from "./head-reader.js";
import { CROWDED_HEAD_TIMEOUT, IDLE_TIMEOUT, QUEUE_TIMEOUT } from "./limits.js";
import { type Outcome, Passage } from "./passage.js";
import { errorResponse, HttpError } from "./response.js";

/**
 * Hands one request to the server. The connection yields `head.framing()` and then the body. The server must
 * close it, even after `closed`, once its handler has settled: until then the request keeps its place.
 */
export type Serve = (connection: Connection, head: RequestHead) => ConnectionListener;

interface Host {
  readonly serve: Serve;
  admit(): void;
  admitSoon(): void;
  forget(visit: Visit): void;
}

/** `leaving` discards input: to close a socket with unread bytes resets it, and the client loses the response. */
type Stage = "silent" | "queued" | "head" | "served" | "leaving" | "gone";

const PIECE_BYTES = 512;
const LINGER_TIMEOUT = 2 * SECOND;
/** A browser reads a refusal only once it has sent its whole upload. */
const LONGEST_LINGER = 60 * SECOND;

/** One connection on its way past the guard. */
export class Visit implements ConnectionListener {
  readonly #host: Host;
  readonly #connection: Connection;
  #stage: Stage = "silent";
  #timeInStage = 0;
  #timeOfLastInput = 0;
  #reader: HeadReader | undefined;
  #passage: Passage | undefined;
  #refusal: HttpError | undefined;

  constructor(host: Host, connection: Connection) {
    this.#host = host;
    this.#connection = connection;
  }

  get queued(): boolean {
    return this.#stage === "queued";
  }

  get admitted(): boolean {
    return this.#stage === "head" || this.#stage === "served";
  }

  /** Browsers open connections in advance, and open another if one of those is closed. */
  get dispensable(): boolean {
    return (this.#stage === "silent" || this.#stage === "leaving") && this.#timeInStage >= SECOND;
  }

  readable(): void {
    if (this.#stage === "served") this.#passage!.server?.readable();
    else if (this.#stage === "head") this.#readHead();
    else if (this.#stage === "leaving") this.#discardInput();
    else if (this.#stage === "silent") {
      this.#enter("queued");
      this.#host.admit();
    }
  }

  writable(): void {
    if (this.#stage === "served") this.#passage!.notifyWritable();
    else if (this.#stage === "leaving") this.#sendRefusal();
  }

  closed(): void {
    this.drop();
  }

  admit(): void {
    this.#enter("head");
    this.#reader = new HeadReader();
    this.#readHead();
  }

  turnAway(): void {
    this.#leave(
      new HttpError(503, "too-many-connections", "The logger is busy with other clients. Try again shortly."),
    );
  }

  drop(): void {
    if (this.#stage === "served") this.#passage!.cut();
    else if (this.#stage !== "gone") {
      this.#connection.close();
      this.#end();
    }
  }

  tick(elapsed: number, crowded: boolean): void {
    this.#timeInStage += elapsed;
    const time = this.#timeInStage;
    if (this.#stage === "served") this.#passage!.tick(elapsed);
    else if (this.#stage === "silent" && time > IDLE_TIMEOUT) this.drop();
    else if (this.#stage === "queued" && time > QUEUE_TIMEOUT) this.turnAway();
    else if (this.#stage === "head" && time > (crowded ? CROWDED_HEAD_TIMEOUT : IDLE_TIMEOUT)) {
      this.#leave(new HttpError(408, "request-timeout", "The request arrived too slowly. Send it again."));
    } else if (this.#stage === "leaving" && (time > LONGEST_LINGER || time - this.#timeOfLastInput > LINGER_TIMEOUT)) {
      this.drop();
    }
  }

  /** The server is done with the request. */
  served(outcome: Outcome): void {
    if (outcome === "unanswered") this.#leave(malformed("The chunks of its body are damaged."));
    else if (outcome === "body-unread") this.#leave(undefined);
    else {
      if (outcome === "complete") this.#connection.close();
      this.#end();
    }
  }

  #readHead(): void {
    const piece = new Uint8Array(PIECE_BYTES);
    let request: ReturnType<HeadReader["feed"]>;
    try {
      while (!request) {
        const count = this.#connection.read(piece);
        if (!count) return;
        request = this.#reader!.feed(piece.subarray(0, count));
      }
    } catch (refusal) {
      this.#leave(refusal as HttpError);
      return;
    }
    this.#enter("served");
    this.#passage = new Passage(this, this.#connection, request.head, request.rest);
    this.#passage.open(this.#host.serve(this.#passage, request.head));
  }

  #leave(refusal: HttpError | undefined): void {
    this.#enter("leaving");
    this.#refusal = refusal;
    this.#sendRefusal();
    this.#discardInput();
    this.#host.admitSoon();
  }

  #sendRefusal(): void {
    if (!this.#refusal) return;
    const bytes = wireFormat(this.#refusal);
    if (this.#connection.writable < bytes.length) return;
    this.#refusal = undefined;
    this.#connection.write(bytes);
  }

  #discardInput(): void {
    const piece = new Uint8Array(PIECE_BYTES);
    while (this.#connection.read(piece)) this.#timeOfLastInput = this.#timeInStage;
  }

  #end(): void {
    this.#enter("gone");
    this.#host.forget(this);
  }

  #enter(stage: Stage): void {
    this.#stage = stage;
    this.#timeInStage = 0;
    this.#reader = undefined;
    this.#passage = undefined;
  }
}

function wireFormat(refusal: HttpError): Uint8Array {
  const { status, headers, body } = errorResponse(refusal);
  const retry = status === 503 ? "retry-after: 2\r\n" : "";
  const framing = `content-type: ${headers["content-type"]}\r\ncontent-length: ${(body as string).length}`;
  return toUtf8(`HTTP/1.1 ${status} Refused\r\nconnection: close\r\n${retry}${framing}\r\n\r\n${body}`);
}
