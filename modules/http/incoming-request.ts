import { Failure } from "../base/failure.js";
import type { HttpRequest } from "../platform/http.js";
import type { Connection } from "../platform/tcp.js";
import { ChunkedDecoder } from "./chunked-decoder.js";
import type { RequestHead } from "./head.js";

interface Client {
  transferred(byteCount: number): void;
}

const READ_BYTES = 1024;

/** A request as the handler gets it. The body is taken from the socket only as the handler asks for it. */
export class IncomingRequest implements HttpRequest {
  readonly head: RequestHead;
  /** Set if the chunks of the body are malformed. It is then the response, whatever the handler returns. */
  framingError: unknown;
  readonly #client: Client;
  readonly #socket: Connection;
  readonly #chunks: ChunkedDecoder | undefined;
  /** Bytes of the body that are still to be taken from the socket. A second request is never read. */
  #unread: number;
  /** What arrived together with the head. */
  #buffered: Uint8Array | undefined;
  #aborted = false;
  #wake: (() => void) | undefined;

  constructor(client: Client, socket: Connection, head: RequestHead, bodyStart: Uint8Array) {
    const length = head.bodyLength ?? Number.POSITIVE_INFINITY;
    this.head = head;
    this.#client = client;
    this.#socket = socket;
    if (head.bodyLength === undefined) this.#chunks = new ChunkedDecoder();
    if (length && bodyStart.length) this.#buffered = bodyStart.subarray(0, length);
    this.#unread = Math.max(0, length - bodyStart.length);
  }

  get method(): string {
    return this.head.method;
  }

  get target(): string {
    return this.head.target;
  }

  get remoteAddress(): string {
    return this.#socket.remoteAddress;
  }

  /** Whether the handler is waiting for the client. The time that it spends on anything else is not the client's. */
  get waiting(): boolean {
    return this.#wake !== undefined;
  }

  get fullyReceived(): boolean {
    return this.#unread === 0;
  }

  header(name: string): string | undefined {
    return this.head.header(name);
  }

  async read(): Promise<Uint8Array | undefined> {
    while (this.#buffered || this.#unread) {
      if (this.#aborted) {
        throw new Failure("request-cut-off", "The request ended before its body was complete. Send it again.");
      }
      const piece = this.#takePiece();
      if (piece?.length) return piece;
      if (piece) continue;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    return undefined;
  }

  readable(): void {
    const wake = this.#wake;
    this.#wake = undefined;
    wake?.();
  }

  abort(): void {
    this.#aborted = true;
    this.readable();
  }

  /** Undefined if nothing has arrived, and empty if it was only the framing of chunks. */
  #takePiece(): Uint8Array | undefined {
    if (this.framingError) throw this.framingError;
    const bytes = this.#buffered ?? this.#receive();
    this.#buffered = undefined;
    if (!bytes || !this.#chunks) return bytes;
    try {
      const data = this.#chunks.decode(bytes);
      if (this.#chunks.done) this.#unread = 0;
      return data;
    } catch (error) {
      this.framingError = error;
      throw error;
    }
  }

  #receive(): Uint8Array | undefined {
    const buffer = new Uint8Array(Math.min(READ_BYTES, this.#unread));
    const count = this.#socket.read(buffer);
    this.#unread -= count;
    this.#client.transferred(count);
    return count ? buffer.subarray(0, count) : undefined;
  }
}
