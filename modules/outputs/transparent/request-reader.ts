import { toHex } from "../../base/hex.js";
import { isFromMaster } from "../../mbus/link/frames.js";
import { Receiver } from "../../mbus/link/receiver.js";
import type { Connection } from "../../platform/tcp.js";

/** Any web page can make its visitor's browser post bytes of its choice to any port. This is "POST". */
const HTTP_POST = "504F5354";
const READS_PER_TURN = 64;
/** The rest of a long frame is read in pieces of this size. */
const PIECE_LENGTH = 32;

/** Picks a master's valid frames out of what a client sends, one at a time, and discards everything else. */
export class RequestReader {
  readonly #source: Pick<Connection, "read">;
  readonly #receiver = new Receiver((frame) => this.#found(frame));
  readonly #piece = new Uint8Array(PIECE_LENGTH);
  /** The first bytes of the connection, in hex. */
  #opening = "";
  #next: Uint8Array | undefined;

  constructor(source: Pick<Connection, "read">) {
    this.#source = source;
  }

  /** Reads as far as the end of the next request. "busy" says that there is more to read in another turn. */
  fetch(): "ready" | "empty" | "incomplete" | "busy" | "http" {
    for (let reads = 0; !this.#next; reads++) {
      if (reads === READS_PER_TURN) return "busy";
      const count = this.#source.read(this.#piece.subarray(0, this.#receiver.missing || 1));
      if (!count) return this.#receiver.pending ? "incomplete" : "empty";
      if (this.#opening.length < HTTP_POST.length) this.#opening += toHex(this.#piece.subarray(0, count));
      if (this.#opening === HTTP_POST) return "http";
      this.#receiver.push(this.#piece, count);
    }
    return "ready";
  }

  /** Only when `fetch` said "ready". */
  take(): Uint8Array {
    const frame = this.#next!;
    this.#next = undefined;
    return frame;
  }

  /** Gives up a frame whose rest has not come. */
  abandon(): void {
    this.#receiver.idle();
  }

  #found(frame: Uint8Array): void {
    if (isFromMaster(frame)) this.#next ??= frame;
  }
}
