import { once } from "node:events";
import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { Failure } from "../../modules/base/failure.js";
import { MINUTE } from "../../modules/base/time.js";
import { UsageError } from "../command.js";
import { passwordFromEnvironment } from "../password.js";

/** `total` is undefined for a download, whose length the logger does not know in advance. */
export type OnProgress = (bytes: number, total: number | undefined) => void;

/** A request may wait five minutes for its turn at the logger. */
const SILENCE_LIMIT = 6 * MINUTE;
const PIECE_BYTES = 8192;

/** The HTTP API of a running logger, as the admin. */
export class LoggerClient {
  readonly host: string;
  readonly #base: URL;
  readonly #password = passwordFromEnvironment();

  /** `address` is a URL, or a host with or without a port. */
  constructor(address: string) {
    const url = /^\w+:\/\//.test(address) ? address : `http://${address}`;
    const base = URL.canParse(url) ? new URL(url.replace(/\/?$/, "/")) : undefined;
    if (!base || !/^https?:$/.test(base.protocol) || base.username) {
      throw new UsageError(
        "Give the logger as HOST[:PORT] or as an http(s):// URL, and its password in TALLYBUS_PASSWORD.",
      );
    }
    this.#base = base;
    this.host = base.host;
  }

  get(path: string, onProgress?: OnProgress): Promise<Buffer> {
    return this.#exchange("GET", path, undefined, onProgress);
  }

  async getJson<Answer>(path: string): Promise<Answer> {
    return this.#parse(await this.get(path));
  }

  async put<Answer>(path: string, body: Uint8Array, onProgress: OnProgress): Promise<Answer> {
    return this.#parse(await this.#exchange("PUT", path, body, onProgress));
  }

  /** Rejects with the logger's own Failure, or with `unreachable`. */
  async #exchange(method: string, path: string, body?: Uint8Array, onProgress?: OnProgress): Promise<Buffer> {
    const pieces: Buffer[] = [];
    let response: IncomingMessage;
    try {
      response = await this.#send(method, path, body, onProgress);
      let received = 0;
      for await (const piece of response) {
        pieces.push(piece);
        received += piece.length;
        if (!body) onProgress?.(received, undefined);
      }
    } catch (error) {
      const message = `The connection to ${this.host} failed (${Failure.from(error).message}). Check its address and the network.`;
      throw new Failure("unreachable", message);
    }
    const content = Buffer.concat(pieces);
    if (response.statusCode === 200) return content;
    const { error } = this.#parse<{ error?: Failure }>(content);
    if (!error) throw this.#notALogger();
    const advice = response.statusCode === 401 ? " Put the admin's password in TALLYBUS_PASSWORD." : "";
    throw new Failure(error.code, `${this.host}: ${error.message}${advice}`, error.details);
  }

  async #send(method: string, path: string, body?: Uint8Array, onProgress?: OnProgress): Promise<IncomingMessage> {
    const request = (this.#base.protocol === "https:" ? httpsRequest : httpRequest)(new URL(path, this.#base), {
      method,
      agent: false,
      auth: this.#password && `admin:${this.#password}`,
      headers: body && { "content-length": body.length },
      timeout: SILENCE_LIMIT,
    });
    request.on("timeout", () => request.destroy(new Error("no answer")));
    // A logger that refuses an upload answers before it has all of it. A write that fails then says nothing more.
    const sendFrom = (start: number): void => {
      if (!body || start >= body.length) return void request.end();
      const end = Math.min(start + PIECE_BYTES, body.length);
      request.write(body.subarray(start, end), (error) => {
        if (error || request.destroyed) return;
        onProgress?.(end, body.length);
        sendFrom(end);
      });
    };
    sendFrom(0);
    const [response] = await once(request, "response");
    request.on("error", (error) => response.complete || response.destroy(error));
    return response;
  }

  #parse<Answer>(content: Buffer): Answer {
    try {
      return JSON.parse(content.toString());
    } catch {
      throw this.#notALogger();
    }
  }

  #notALogger(): Failure {
    return new Failure(
      "not-a-logger",
      `${this.host} does not answer like a Tallybus logger. Check the address and the port.`,
    );
  }
}
