import { joinBytes } from "../base/bytes.js";
import { Failure } from "../base/failure.js";
import { type Fields, type Values, validate } from "../base/fields.js";
import { parseJson } from "../base/parse-json.js";
import type { HttpRequest } from "../platform/http.js";
import { HttpError } from "./response.js";

/** Holds a settings section with its certificate. Larger bodies are streamed by their routes. */
export const MAX_JSON_BYTES = 4096;

/** A request as routes see it. */
export class Request {
  readonly http: HttpRequest;
  readonly path: string;
  /** Set by the router once the route is known. */
  routePath = "";

  constructor(http: HttpRequest) {
    this.http = http;
    this.path = http.target.split("?", 1)[0]!;
  }

  /** The segment that stands where the route's path has `{name}`. */
  parameter(name: string): string {
    return percentDecode(this.path.split("/")[this.routePath.split("/").indexOf(`{${name}}`)] ?? "");
  }

  /** The query's parameters, checked. A mistyped name is an error, since ignoring it would answer another question. */
  query<F extends Fields>(fields: F): Values<F> {
    const given: Record<string, string> = Object.create(null);
    const text = this.http.target.slice(this.path.length + 1).replace(/^&+/, "");
    // One pair more than there are fields is enough to find what is wrong, and bounds the heap.
    for (const pair of text.split(/&+/, Object.keys(fields).length + 1)) {
      if (!pair) continue;
      const [spelled = ""] = pair.split("=", 1);
      const name = percentDecode(spelled);
      if (name in given && Object.hasOwn(fields, name)) {
        throw new Failure("repeated-field", `"${name}" is given twice. Give it once.`, { field: name });
      }
      given[name] = percentDecode(pair.slice(spelled.length + 1).replaceAll("+", " "));
    }
    return validate(fields, given);
  }

  /** The body as JSON; no body counts as an empty object. */
  async json(): Promise<unknown> {
    return parseJson(await this.#body());
  }

  async #body(): Promise<Uint8Array> {
    if (Number(this.http.header("content-length")) > MAX_JSON_BYTES) throw tooLarge();
    let body = new Uint8Array(0);
    for (let piece = await this.http.read(); piece; piece = await this.http.read()) {
      if (body.length + piece.length > MAX_JSON_BYTES) throw tooLarge();
      body = joinBytes([body, piece]);
    }
    return body;
  }
}

function tooLarge(): HttpError {
  return new HttpError(413, "too-large", `The body is larger than ${MAX_JSON_BYTES} bytes.`);
}

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new Failure("invalid-url", "The URL has a % that does not start a UTF-8 character. Write % itself as %25.");
  }
}
