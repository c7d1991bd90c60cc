import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { Duplex, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Guard } from "../../modules/http/guard.js";
import type { RequestHead } from "../../modules/http/head.js";
import { BROKEN_CHUNK, clientGone } from "../../modules/http/passage.js";
import type { HttpHandler, HttpRequest, HttpResponse, ListenHttp, Piece } from "../../modules/platform/http.js";
import type { Connection, ConnectionListener } from "../../modules/platform/tcp.js";
import { HostClock } from "./clock.js";
import { hostTcp } from "./tcp.js";

/** As on the device, so that routes meet bodies in pieces here too. */
const PIECE_BYTES = 1024;

/** node:http behind the firmware's own guard, so that both have the same limits and refusals. */
export function hostHttp(host: string, port: number): ListenHttp {
  return async (handler) => {
    const guard = new Guard(new HostClock(), (connection, head) => serve(connection, head, handler));
    const listener = await hostTcp(host)(port, (connection) => guard.accept(connection));
    return {
      port: listener.port,
      close(): void {
        listener.close();
        guard.close();
      },
    };
  };
}

function serve(connection: Connection, head: RequestHead, handler: HttpHandler): ConnectionListener {
  const stream = new ConnectionStream(connection);
  const server = createServer({ requireHostHeader: false });
  let answered = Promise.resolve();
  server.once("request", (incoming, outgoing) => {
    answered = handler(toRequest(head, connection, incoming)).then((response) => send(response, head, outgoing));
  });
  server.on("clientError", () => stream.destroy());
  stream.once("close", () => answered.finally(() => connection.close()));
  server.emit("connection", stream);
  return stream.listener;
}

function toRequest(head: RequestHead, connection: Connection, incoming: IncomingMessage): HttpRequest {
  const pieces: AsyncIterator<Uint8Array, undefined> = incoming[Symbol.asyncIterator]();
  return {
    method: head.method,
    target: head.target,
    remoteAddress: connection.remoteAddress,
    header: (name) => head.header(name),
    read: () =>
      pieces.next().then(
        ({ value }) => value,
        () => Promise.reject(clientGone()),
      ),
  };
}

async function send({ status, headers, body }: HttpResponse, head: RequestHead, out: ServerResponse): Promise<void> {
  const isWhole = body === undefined || typeof body === "string" || body instanceof Uint8Array;
  try {
    out.useChunkedEncodingByDefault = head.version === "HTTP/1.1";
    const length = isWhole && body !== undefined ? { "content-length": Buffer.byteLength(body) } : {};
    out.writeHead(status, { ...headers, ...length, connection: "close" });
    if (isWhole) out.end(body);
    else {
      if (head.method !== "HEAD") {
        await pipeline(Readable.from(paced(body), { objectMode: false }), out, { end: false });
      }
      out.end();
    }
  } catch {
    out.socket?.end(out.chunkedEncoding ? BROKEN_CHUNK : "");
  } finally {
    if (!isWhole) body.return?.();
  }
}

async function* paced(pieces: Iterator<Piece, void>): AsyncGenerator<Piece> {
  for (let next = pieces.next(); !next.done; next = pieces.next()) {
    if (next.value.length) yield typeof next.value === "string" ? next.value : Buffer.from(next.value);
    await nextTurn();
  }
}

/** A connection of the TCP port in the shape that node:http expects of a socket. */
class ConnectionStream extends Duplex {
  readonly listener: ConnectionListener = {
    readable: () => this.#fill(),
    writable: () => this.#flush(),
    closed: () => this.destroy(),
  };
  readonly #connection: Connection;
  #wantsInput = false;
  #unsent: { bytes: Uint8Array; done: () => void } | undefined;

  constructor(connection: Connection) {
    super({ highWaterMark: PIECE_BYTES });
    this.#connection = connection;
    this.once("finish", () => this.destroy());
  }

  override _read(): void {
    this.#wantsInput = true;
    this.#fill();
  }

  override _write(bytes: Uint8Array, _encoding: string, done: () => void): void {
    this.#unsent = { bytes, done };
    this.#flush();
  }

  #fill(): void {
    if (!this.#wantsInput) return;
    const piece = new Uint8Array(PIECE_BYTES);
    const count = this.#connection.read(piece);
    if (!count) return;
    this.#wantsInput = false;
    this.push(piece.subarray(0, count));
  }

  #flush(): void {
    const unsent = this.#unsent;
    if (!unsent) return;
    while (unsent.bytes.length) {
      const count = Math.min(unsent.bytes.length, this.#connection.writable);
      if (!count) return;
      this.#connection.write(unsent.bytes.subarray(0, count));
      unsent.bytes = unsent.bytes.subarray(count);
    }
    this.#unsent = undefined;
    unsent.done();
  }
}
