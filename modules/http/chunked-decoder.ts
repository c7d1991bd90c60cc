import { bodyTooLarge, malformed } from "./head.js";
import { MAX_BODY_BYTES } from "./limits.js";

const LINE_FEED = 0x0a;
/** Of a chunk's size with its extensions, or of a trailer field. */
const MAX_LINE_BYTES = 256;

/** Decodes the chunked transfer coding (RFC 9112, section 7.1). Extensions and trailer fields are ignored. */
export class ChunkedDecoder {
  #expected: "size" | "data-end" | "trailer" | "nothing" = "size";
  #line = "";
  /** Bytes that are left of the present chunk's data. */
  #remaining = 0;
  #total = 0;

  get done(): boolean {
    return this.#expected === "nothing";
  }

  /** Moves the data among the bytes to their start and returns it. Throws an HttpError if the framing is wrong. */
  decode(bytes: Uint8Array): Uint8Array {
    this.#total += bytes.length;
    if (this.#total > MAX_BODY_BYTES) throw bodyTooLarge();
    let length = 0;
    for (let at = 0; at < bytes.length && !this.done; ) {
      const count = Math.min(this.#remaining, bytes.length - at);
      if (count) bytes.copyWithin(length, at, at + count);
      else this.#takeFraming(bytes[at]!);
      this.#remaining -= count;
      length += count;
      at += count || 1;
    }
    return bytes.subarray(0, length);
  }

  #takeFraming(byte: number): void {
    const line = this.#line;
    if (line.length > MAX_LINE_BYTES) throw damaged();
    this.#line = byte === LINE_FEED ? "" : line + String.fromCharCode(byte);
    if (byte !== LINE_FEED) return;
    if (this.#expected === "size") {
      if (!/^[\da-f]+[ \t]*(;.*)?\r$/i.test(line)) throw damaged();
      this.#remaining = Number.parseInt(line, 16);
      this.#expected = this.#remaining ? "data-end" : "trailer";
    } else if (line === "\r") this.#expected = this.#expected === "trailer" ? "nothing" : "size";
    else if (this.#expected === "data-end") throw damaged();
  }
}

function damaged(): Error {
  return malformed("The chunks of its body are damaged.");
}
