import type { Server } from "./tcp.js";

export interface HttpRequest {
  /** In upper case. */
  readonly method: string;
  /** Path and query as sent, still percent-encoded. */
  readonly target: string;
  readonly remoteAddress: string;
  /** By lower-case name. */
  header(name: string): string | undefined;
  /** The next piece of the body, valid until the next call; undefined at its end. Rejects if the client vanishes. */
  read(): Promise<Uint8Array | undefined>;
}

/** Text is sent as UTF-8. An empty piece says "still working" and gives the event loop a turn. */
export type Piece = string | Uint8Array;

export interface HttpResponse {
  readonly status: number;
  /** Names in lower case. The server adds what frames the body. */
  readonly headers: Readonly<Record<string, string>>;
  /**
   * An iterator is pulled only as fast as the client reads, with turns of the event loop in between.
   * It is returned if the client leaves; if it throws, the response is cut off so that it cannot pass as complete.
   */
  readonly body?: Piece | Iterator<Piece, void>;
}

/** Never rejects. */
export type HttpHandler = (request: HttpRequest) => Promise<HttpResponse>;

/** `onBodyError` gets what a body's iterator throws, which no response can carry any more. */
export type ListenHttp = (handler: HttpHandler, onBodyError?: (error: unknown) => void) => Promise<Server>;
