import type { HttpConnection } from "embedded:network/http/server";
import { joinBytes } from "../../base/bytes.js";
import { toUtf8 } from "../../base/utf8.js";
import type { RequestHead } from "../../http/head.js";
import { BROKEN_CHUNK } from "../../http/passage.js";
import type { Clock, Timer } from "../../platform/clock.js";
import type { HttpResponse, Piece } from "../../platform/http.js";
import type { SdkSocket } from "./sdk-server.js";

/** Small pieces are joined up to this length, since each write is a call into the network task. */
const JOINED_LENGTH = 400;
/** Milliseconds after which the bus and the other clients get a turn. */
const TIME_SLICE = 10;
const LAST_CHUNK = "0\r\n\r\n";

/** Hands a response to the SDK's server as fast as the client takes it. */
export class ResponseWriter {
  readonly #clock: Clock;
  readonly #chunked: boolean;
  readonly #headOnly: boolean;
  #head: { status: number; headers: Map<string, string | number> } | undefined;
  #pieces: Iterator<Piece, void> | undefined;
  #unsent: Uint8Array | undefined;
  #sdk: HttpConnection | undefined;
  #socket: SdkSocket | undefined;
  #room = 0;
  #pause: Timer | undefined;

  constructor({ status, headers, body }: HttpResponse, request: RequestHead, clock: Clock) {
    const fields = new Map<string, string | number>(Object.entries(headers)).set("connection", "close");
    if (typeof body === "string") this.#unsent = toUtf8(body);
    else if (body instanceof Uint8Array) this.#unsent = body;
    else this.#pieces = body;
    this.#headOnly = request.method === "HEAD";
    this.#chunked = this.#pieces !== undefined && request.version === "HTTP/1.1" && !this.#headOnly;
    if (this.#chunked) fields.set("transfer-encoding", "chunked");
    else if (!this.#pieces && status !== 204 && status !== 304) fields.set("content-length", this.#unsent?.length ?? 0);
    this.#head = { status, headers: fields };
    this.#clock = clock;
  }

  attach(sdk: HttpConnection, socket: SdkSocket): void {
    this.#sdk = sdk;
    this.#socket = socket;
  }

  /** The server has sent the head, and would take so many bytes of the body. */
  offer(room: number): void {
    this.#room = room;
  }

  proceed(): void {
    if (this.#pause || !this.#sdk) return;
    try {
      if (this.#head) this.#sdk.respond(this.#head);
      this.#head = undefined;
      this.#room = 0;
      if (this.#sdk) this.#socket!.announceWritable();
      this.#writeBody(this.#clock.uptime() + TIME_SLICE);
    } catch {
      if (this.#sdk) this.#end(this.#sdk, BROKEN_CHUNK);
    }
  }

  stop(): void {
    const pieces = this.#pieces;
    this.#sdk = undefined;
    this.#pieces = undefined;
    this.#pause?.cancel();
    try {
      pieces?.return?.();
    } catch {
      // Nobody is left to be told.
    }
  }

  #writeBody(deadline: number): void {
    while (this.#sdk && this.#room > 0) {
      if (this.#headOnly || !(this.#unsent || this.#pieces)) this.#end(this.#sdk, LAST_CHUNK);
      else if (this.#unsent) this.#write(this.#sdk, this.#unsent);
      else if (this.#pause) return;
      else this.#pull(this.#pieces!, deadline);
    }
  }

  #write(sdk: HttpConnection, bytes: Uint8Array): void {
    const count = Math.min(bytes.length, this.#room);
    this.#unsent = count < bytes.length ? bytes.subarray(count) : undefined;
    if (count) this.#room = sdk.write(bytes.subarray(0, count));
  }

  #pull(pieces: Iterator<Piece, void>, deadline: number): void {
    let text = "";
    while (text.length < JOINED_LENGTH && !this.#pause) {
      const { done, value } = pieces.next();
      if (done) {
        this.#pieces = undefined;
        break;
      }
      if (!value.length || this.#clock.uptime() > deadline) this.#yieldTurn();
      if (typeof value === "string") text += value;
      else {
        this.#unsent = text ? joinBytes([toUtf8(text), value]) : value;
        return;
      }
    }
    if (text) this.#unsent = toUtf8(text);
  }

  #yieldTurn(): void {
    this.#pause = this.#clock.after(0, () => {
      this.#pause = undefined;
      this.proceed();
    });
  }

  /** The server's own last chunk lacks its first two bytes. It keeps eight bytes of room for chunk framing. */
  #end(sdk: HttpConnection, lastChunk: string): void {
    if (this.#chunked) this.#socket!.write(toUtf8(lastChunk));
    sdk.close();
  }
}
