import { joinBytes } from "../bytes.js";
import { fromUtf8, fromValidUtf8, toUtf8 } from "../utf8.js";

type Encoding = "bytes" | "utf-16le" | "utf-16be";

const SNIFFED_BYTES = 3;

/** Turns a text file that arrives in pieces into 8-bit text: drops a byte-order mark, and makes UTF-8 of UTF-16. */
export class Transcoder {
  #encoding: Encoding | undefined;
  /** Bytes that mean nothing without the next piece. */
  #held = new Uint8Array(0);

  push(piece: Uint8Array): Uint8Array {
    let bytes = this.#held.length ? joinBytes([this.#held, piece]) : piece;
    if (!this.#encoding && bytes.length >= SNIFFED_BYTES) bytes = this.#sniff(bytes);
    const usable = this.#usableLength(bytes);
    this.#held = Uint8Array.from(bytes.subarray(usable));
    return this.#encoding === "bytes" ? bytes : this.#fromUtf16(bytes, usable);
  }

  #sniff(bytes: Uint8Array): Uint8Array {
    const start = (bytes[0]! << 8) | bytes[1]!;
    if (start === 0xfeff || bytes[0] === 0) this.#encoding = "utf-16be";
    else if (start === 0xfffe || bytes[1] === 0) this.#encoding = "utf-16le";
    else this.#encoding = "bytes";
    if (start === 0xfeff || start === 0xfffe) return bytes.subarray(2);
    return start === 0xefbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  }

  #usableLength(bytes: Uint8Array): number {
    if (!this.#encoding) return 0;
    if (this.#encoding === "bytes") return bytes.length;
    const even = bytes.length & ~1;
    return even > 0 && startsPair(this.#unitAt(bytes, even - 2)) ? even - 2 : even;
  }

  #fromUtf16(bytes: Uint8Array, length: number): Uint8Array {
    let text = "";
    for (let index = 0; index < length; index += 2) {
      let code = this.#unitAt(bytes, index);
      // XS keeps code points, and would not join the halves of a pair.
      if (startsPair(code)) {
        index += 2;
        code = 0x10000 + ((code & 0x3ff) << 10) + (this.#unitAt(bytes, index) & 0x3ff);
      }
      text += String.fromCodePoint(code);
    }
    return toUtf8(text);
  }

  #unitAt(bytes: Uint8Array, index: number): number {
    const high = this.#encoding === "utf-16be" ? 0 : 1;
    return (bytes[index + high]! << 8) | bytes[index + 1 - high]!;
  }
}

function startsPair(unit: number): boolean {
  return unit >= 0xd800 && unit < 0xdc00;
}

/** 80–9F; the rest is Latin-1. */
const WINDOWS_1252 = "€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

/** Reads UTF-8, or else Windows-1252, whose letters practically never form valid UTF-8. A mixture is undefined. */
export function decodeText(bytes: Uint8Array): string | undefined {
  const utf8 = fromValidUtf8(bytes);
  if (utf8 !== undefined) return utf8;
  if (/[\u0080-\uFFFC]/.test(fromUtf8(bytes))) return undefined;
  let text = "";
  for (const byte of bytes) text += WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
  return text;
}
