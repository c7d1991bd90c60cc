import { MAX_BODY_BYTES, METHODS } from "./limits.js";
import { HttpError } from "./response.js";

/** The request line and the kept headers of a well-formed request. */
export class RequestHead {
  readonly method: string;
  readonly target: string;
  /** HTTP/1.0, which some proxies still speak, has no chunked responses. */
  readonly version: string;
  /** "\nname:value" for each header: one string costs far less heap than a map. */
  readonly #headers: string;

  /** Throws an HttpError unless the head is valid. */
  constructor(requestLine: string, headers: string) {
    const match = /^([A-Z-]+) (\/[!-~]*) (HTTP\/1\.[01])$/.exec(requestLine);
    if (!match) throw malformed("The first line must be a method, a percent-encoded path and HTTP/1.1.");
    this.method = match[1]!;
    this.target = match[2]!;
    this.version = match[3]!;
    this.#headers = `${headers}\n`;
    if (!(METHODS as readonly string[]).includes(this.method)) {
      throw new HttpError(501, "unknown-method", `The method must be one of ${METHODS.join(", ")}.`);
    }
    if (this.version === "HTTP/1.1" && this.header("host") === undefined) throw malformed("It has no Host header.");
    this.#checkFraming();
  }

  header(name: string): string | undefined {
    const found = this.#headers.indexOf(`\n${name}:`);
    if (found < 0) return undefined;
    const start = found + name.length + 2;
    return this.#headers.slice(start, this.#headers.indexOf("\n", start));
  }

  /** Undefined for a chunked body. */
  get bodyLength(): number | undefined {
    return this.header("transfer-encoding") === undefined ? Number(this.header("content-length") ?? 0) : undefined;
  }

  #checkFraming(): void {
    const length = this.header("content-length");
    const coding = this.header("transfer-encoding");
    if (coding !== undefined && (coding.toLowerCase() !== "chunked" || length !== undefined)) {
      throw malformed("A body needs either Content-Length or Transfer-Encoding: chunked.");
    }
    if (length !== undefined && !/^\d+$/.test(length)) throw malformed("Content-Length must be one whole number.");
    if (Number(length) > MAX_BODY_BYTES) throw bodyTooLarge();
  }
}

export function bodyTooLarge(): HttpError {
  return new HttpError(413, "too-large", `The body is larger than ${MAX_BODY_BYTES} bytes.`);
}

export function malformed(cause: string): HttpError {
  return new HttpError(400, "malformed-request", `The request is not valid HTTP. ${cause}`);
}
