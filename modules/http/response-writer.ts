import { joinBytes } from "../base/bytes.js";
import { frozen } from "../base/frozen.js";
import { toUtf8 } from "../base/utf8.js";
import type { Clock, Timer } from "../platform/clock.js";
import type { HttpResponse, Piece } from "../platform/http.js";
import type { Connection } from "../platform/tcp.js";
import type { RequestHead } from "./head.js";

interface Client {
  transferred(byteCount: number): void;
  bodyFailed(error: unknown): void;
  responded(): void;
}

/** Small pieces are joined up to this length, since each write is a TCP segment and a call into the network task. */
const BATCH_LENGTH = 1024;
/** Each piece of a batch takes heap of its own until they are joined. */
const BATCH_PIECES = 16;
/** Milliseconds after which the bus and the other clients get a turn. */
const TIME_SLICE = 10;
const LAST_CHUNK = "0\r\n\r\n";
/** Ends a chunked response that has failed. Node.js's fetch would take a mere close for its regular end. */
const INVALID_CHUNK = "!\r\n";

/** A reason phrase means nothing to clients (RFC 9112, section 4), so it only names the status's class. */
const REASONS = frozen(["OK", "Redirection", "Client Error", "Server Error"]);

/** Writes one response as fast as the client reads it. */
export class ResponseWriter {
  readonly #client: Client;
  readonly #socket: Connection;
  readonly #clock: Clock;
  /** Encoded, and waiting for room in the socket. */
  #output: Uint8Array | undefined;
  /** The status line and headers, until they go out with the start of the body. */
  #head = "";
  /** What is left of the body. */
  #body: Uint8Array | Iterator<Piece, void> | undefined;
  /** The text of the next chunk. */
  #batch: string[] = [];
  #batchLength = 0;
  #chunked = false;
  #responding = false;
  #pause: Timer | undefined;

  constructor(client: Client, socket: Connection, clock: Clock) {
    this.#client = client;
    this.#socket = socket;
    this.#clock = clock;
  }

  /** Lets a body that will not be read to its end release what it holds. */
  discard(body: HttpResponse["body"]): void {
    try {
      if (typeof body === "object" && "next" in body) body.return?.();
    } catch (error) {
      this.#client.bodyFailed(error);
    }
  }

  /** Whether the client has yet to make room for what is ready. */
  get waiting(): boolean {
    return this.#output !== undefined;
  }

  sendContinue(): void {
    this.#append(toUtf8("HTTP/1.1 100 Continue\r\n\r\n"));
    this.write();
  }

  /** `request` is undefined if its head could not be read. */
  send({ status, headers, body = "" }: HttpResponse, request: RequestHead | undefined): void {
    const content = typeof body === "string" ? toUtf8(body) : body;
    const headOnly = request?.method === "HEAD";
    let head = `HTTP/1.1 ${status} ${REASONS[Math.floor(status / 100) - 2]}\r\nconnection: close\r\n`;
    for (const name in headers) head += `${name}: ${oneLine(headers[name]!)}\r\n`;
    if (!(content instanceof Uint8Array)) this.#chunked = request?.version === "HTTP/1.1" && !headOnly;
    else if (status !== 204 && status !== 304) head += `content-length: ${content.length}\r\n`;
    this.#head = `${head}${this.#chunked ? "transfer-encoding: chunked\r\n" : ""}\r\n`;
    if (headOnly) this.discard(content);
    else this.#body = content;
    this.#responding = true;
    this.write();
  }

  /** Goes on until the socket is full, the time slice is over or the response is complete. */
  write(): void {
    const deadline = this.#clock.uptime() + TIME_SLICE;
    while (this.#drain() && this.#responding && !this.#pause) {
      const body = this.#body;
      if (body instanceof Uint8Array) this.#encodeBytes(body);
      else if (body) this.#pull(body, deadline);
      else if (this.#head) this.#encodeBatch();
      else {
        this.#responding = false;
        this.#client.responded();
      }
    }
  }

  /** Sends an incomplete batch, so that the client of a slow body sees that it is alive. */
  flush(): void {
    if (this.#output || !(this.#head || this.#batchLength)) return;
    this.#encodeBatch();
    this.#drain();
  }

  cancel(): void {
    this.#pause?.cancel();
    this.#responding = false;
    this.discard(this.#body);
    this.#body = this.#output = undefined;
  }

  /** True once all output is in the socket. */
  #drain(): boolean {
    for (let output = this.#output; output; output = this.#output) {
      const count = Math.min(output.length, this.#socket.writable);
      if (!count) return false;
      this.#output = count < output.length ? output.subarray(count) : undefined;
      this.#socket.write(this.#output ? output.subarray(0, count) : output);
      this.#client.transferred(count);
    }
    return true;
  }

  /** Only the start is copied, to join the head. The rest may be the page, which is larger than the heap. */
  #encodeBytes(body: Uint8Array): void {
    const count = this.#head ? BATCH_LENGTH : body.length;
    const isLast = count >= body.length;
    this.#body = isLast ? undefined : body.subarray(count);
    this.#append(this.#head ? joinBytes([toUtf8(this.#head), isLast ? body : body.subarray(0, count)]) : body);
    this.#head = "";
  }

  #pull(pieces: Iterator<Piece, void>, deadline: number): void {
    try {
      while (!this.#output && !this.#pause) {
        const { done, value } = pieces.next();
        if (done) {
          this.#end(LAST_CHUNK);
          return;
        }
        if (!value.length || this.#clock.uptime() > deadline) this.#yield();
        if (value.length) this.#collect(value);
      }
    } catch (error) {
      this.#end(INVALID_CHUNK);
      this.#client.bodyFailed(error);
    }
  }

  #collect(piece: Piece): void {
    if (typeof piece !== "string") this.#encodeBatch(piece);
    else {
      this.#batch.push(piece);
      this.#batchLength += piece.length;
      if (this.#batchLength >= BATCH_LENGTH) this.#encodeBatch();
      else if (this.#batch.length >= BATCH_PIECES) this.#batch = [this.#batch.join("")];
    }
  }

  #end(lastChunk: string): void {
    this.#body = undefined;
    this.#encodeBatch(undefined, this.#chunked ? lastChunk : "");
  }

  /** Makes one write of the head if it is still due, the batch with `bytes` as a chunk, and `end`. */
  #encodeBatch(bytes: ArrayLike<number> = [], end = ""): void {
    const text = toUtf8(this.#batch.join(""));
    const size = text.length + bytes.length;
    const isChunk = this.#chunked && size > 0;
    const before = isChunk ? `${this.#head}${size.toString(16)}\r\n` : this.#head;
    this.#head = "";
    this.#batch = [];
    this.#batchLength = 0;
    this.#append(joinBytes([toUtf8(before), text, bytes, toUtf8(isChunk ? `\r\n${end}` : end)]));
  }

  #append(bytes: Uint8Array): void {
    if (bytes.length) this.#output = this.#output ? joinBytes([this.#output, bytes]) : bytes;
  }

  #yield(): void {
    this.#pause = this.#clock.after(0, () => {
      this.#pause = undefined;
      this.write();
    });
  }
}

/** A line break in a value would start a header of its own. XS would compile a regular expression at each call. */
function oneLine(value: string): string {
  return value.replaceAll("\r", " ").replaceAll("\n", " ");
}
