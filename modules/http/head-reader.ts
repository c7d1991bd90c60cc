import { fromUtf8 } from "../base/utf8.js";
import { malformed, RequestHead } from "./head.js";
import {
  KEPT_COOKIE_PREFIX,
  KEPT_HEADERS,
  MAX_HEAD_BYTES,
  MAX_HEADERS,
  MAX_KEPT_HEADER_BYTES,
  MAX_REQUEST_LINE_BYTES,
} from "./limits.js";
import { HttpError } from "./response.js";

const LINE_FEED = 0x0a;
const COLON = 0x3a;
const SEMICOLON = 0x3b;
/** Longer than any kept name, so that a name cut off here is never mistaken for one. */
const NAME_ROOM = 32;

/** Reads the head of a request as it arrives, and holds on to no more of it than the application asks for. */
export class HeadReader {
  #requestLine: string | undefined;
  #headers = "";
  /** The header whose value is arriving: undefined during its name, and empty if it is not kept. */
  #name: string | undefined;
  /** The part of the present line, name, value or cookie that has arrived. */
  #token = "";
  #cookies = "";
  #size = 0;
  #headerCount = 0;
  /** Members, since XS compiles a regular expression each time it evaluates the literal. */
  readonly #validName = /^[!-~]+$/;
  readonly #unprintable = /[^\t -~]/;

  /** Returns the head once it is complete, with the bytes that follow it. Throws an HttpError past a limit. */
  feed(bytes: Uint8Array): { head: RequestHead; rest: Uint8Array } | undefined {
    for (let start = 0; start < bytes.length; ) {
      const end = this.#findDelimiter(bytes, start);
      this.#size += Math.min(end + 1, bytes.length) - start;
      if (this.#size > MAX_HEAD_BYTES) throw headersTooLarge();
      if (this.#name !== "") this.#extendToken(fromUtf8(bytes.subarray(start, end)));
      if (end < bytes.length && this.#endToken(bytes[end] === LINE_FEED)) {
        const cookies = this.#cookies && `\ncookie:${this.#cookies.slice(2)}`;
        return { head: new RequestHead(this.#requestLine!, this.#headers + cookies), rest: bytes.slice(end + 1) };
      }
      start = end + 1;
    }
    return undefined;
  }

  #findDelimiter(bytes: Uint8Array, start: number): number {
    const lineEnd = find(bytes, LINE_FEED, start);
    if (this.#requestLine === undefined) return lineEnd;
    if (this.#name === undefined) return Math.min(lineEnd, find(bytes, COLON, start));
    return this.#name === "cookie" ? Math.min(lineEnd, find(bytes, SEMICOLON, start)) : lineEnd;
  }

  #extendToken(text: string): void {
    const token = this.#token + text;
    if (this.#requestLine === undefined) this.#token = checkRequestLine(token);
    else if (this.#name === undefined) this.#token = token.slice(0, NAME_ROOM);
    else if (this.#name === "cookie" && !isOwnCookie(token)) this.#token = token.trimStart().slice(0, NAME_ROOM);
    else if (this.#headers.length + this.#cookies.length + token.length <= MAX_KEPT_HEADER_BYTES) this.#token = token;
    else throw headersTooLarge();
  }

  /** True at the empty line that ends the head. */
  #endToken(atLineEnd: boolean): boolean {
    const token = atLineEnd && this.#token.endsWith("\r") ? this.#token.slice(0, -1) : this.#token;
    this.#token = "";
    if (this.#requestLine === undefined) {
      if (token) this.#requestLine = token;
    } else if (this.#name !== undefined) {
      this.#endValue(token.trim());
      if (atLineEnd) this.#name = undefined;
    } else if (atLineEnd && !token) return true;
    else this.#endName(atLineEnd ? "" : token.toLowerCase());
    return false;
  }

  #endName(name: string): void {
    if (!this.#validName.test(name)) throw malformed("Each header must be a name, a colon and a value on one line.");
    if (++this.#headerCount > MAX_HEADERS) throw headersTooLarge();
    if (this.#headers.includes(`\n${name}:`)) throw malformed(`It has two ${name} headers.`);
    this.#name = (KEPT_HEADERS as readonly string[]).includes(name) ? name : "";
  }

  #endValue(value: string): void {
    if (!this.#name || (this.#name === "cookie" && !isOwnCookie(value))) return;
    if (this.#unprintable.test(value)) throw malformed(`Its ${this.#name} header is not printable ASCII.`);
    if (this.#name === "cookie") this.#cookies += `; ${value}`;
    else this.#headers += `\n${this.#name}:${value}`;
  }
}

function find(bytes: Uint8Array, byte: number, start: number): number {
  const index = bytes.indexOf(byte, start);
  return index < 0 ? bytes.length : index;
}

function isOwnCookie(cookie: string): boolean {
  return cookie.trimStart().startsWith(KEPT_COOKIE_PREFIX);
}

/** Looks at the start of the line too, so that a client that speaks TLS is told at once. */
function checkRequestLine(start: string): string {
  if (!/^(?:[A-Z\r]|$)/.test(start)) throw malformed("Use http://, not https://.");
  if (start.length - (start.endsWith("\r") ? 1 : 0) <= MAX_REQUEST_LINE_BYTES) return start;
  throw new HttpError(414, "url-too-long", `The request line is longer than ${MAX_REQUEST_LINE_BYTES} bytes.`);
}

function headersTooLarge(): HttpError {
  return new HttpError(431, "headers-too-large", "The headers are too many or too long. Clear this site's cookies.");
}
