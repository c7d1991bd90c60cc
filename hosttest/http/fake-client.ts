import assert from "node:assert/strict";
import { HttpServer } from "../../modules/http/server.js";
import { VirtualClock } from "../../simulator/virtual-clock.js";

export const GET = "GET / HTTP/1.1\r\nHost: logger\r\n\r\n";
export const head = (...lines) => `${["POST / HTTP/1.1", "Host: logger", ...lines].join("\r\n")}\r\n\r\n`;

/** Both ends of a connection: the server uses the port's members, the test the others. */
class FakeClient {
  remoteAddress = "192.0.2.1";
  writable = 4096;
  received = "";
  writes = 0;
  closed = false;
  wasReset = false;
  unread = Buffer.alloc(0);
  /** The most that successive reads return, in a cycle. */
  pieceSizes = [Number.POSITIVE_INFINITY];
  #reads = 0;

  send(text) {
    this.unread = Buffer.concat([this.unread, Buffer.from(text, "latin1")]);
    if (!this.closed) this.listener.readable();
    return this;
  }

  sendSplit(text, sizes) {
    for (let start = 0, turn = 0; start < text.length; turn++) {
      const end = start + sizes[turn % sizes.length];
      this.send(text.slice(start, end));
      start = end;
    }
  }

  /** The status and code of the error response that has arrived. */
  get error() {
    const [, status, body] = /^HTTP\/1\.1 (\d+) .*?\r\n\r\n(.*)$/s.exec(this.received) ?? [];
    return status && `${status} ${JSON.parse(body).error.code}`;
  }

  read(into) {
    const count = this.unread.copy(into.subarray(0, this.pieceSizes[this.#reads++ % this.pieceSizes.length]));
    this.unread = this.unread.subarray(count);
    return count;
  }

  write(bytes) {
    assert.ok(bytes.length <= this.writable && !this.closed);
    this.writes++;
    this.received += Buffer.from(bytes);
  }

  close(reset) {
    this.closed = true;
    this.wasReset = reset;
  }
}

/** The server on a virtual clock. Its handler lists each request in `served`, and answers when the test says so. */
export function startServer({ readsBody = true } = {}) {
  const clock = new VirtualClock();
  const served = [];
  const bodyErrors = [];
  const handler = (request) => {
    const exchange = { request, body: "", complete: false, cutOff: false };
    served.push(exchange);
    if (readsBody) readBody(exchange);
    return new Promise((resolve) => {
      exchange.respond = (body = "", headers = {}) => {
        resolve({ status: 200, headers, body });
        return new Promise(setImmediate);
      };
    });
  };
  const server = new HttpServer(clock, handler, (error) => bodyErrors.push(error.message));
  const connect = () => {
    const client = new FakeClient();
    client.listener = server.accept(client);
    return client;
  };
  const connectMany = (count, text) => Array.from({ length: count }, () => (text ? connect().send(text) : connect()));
  return { clock, server, served, bodyErrors, connect, connectMany };
}

async function readBody(exchange) {
  try {
    for (let piece = await exchange.request.read(); piece; piece = await exchange.request.read()) {
      exchange.body += Buffer.from(piece);
    }
    exchange.complete = true;
  } catch {
    exchange.cutOff = true;
  }
}
