import assert from "node:assert/strict";
import fc from "fast-check";
import { Guard } from "../../modules/http/guard.js";
import { VirtualClock } from "../../simulator/virtual-clock.js";

const GET = "GET / HTTP/1.1\r\nHost: logger\r\n\r\n";
const head = (...lines) => `${["POST / HTTP/1.1", "Host: logger", ...lines].join("\r\n")}\r\n\r\n`;

/** Both ends of a connection: the guard uses the port's members, the test the others. */
class Client {
  remoteAddress = "192.0.2.1";
  writable = 4096;
  received = "";
  closed = false;
  unread = Buffer.alloc(0);

  send(text) {
    this.unread = Buffer.concat([this.unread, Buffer.from(text, "latin1")]);
    if (!this.closed) this.listener.readable();
    return this;
  }

  get refusal() {
    const [, status, body] = /^HTTP\/1\.1 (\d+) .*?\r\n\r\n(.*)$/s.exec(this.received) ?? [];
    return status && `${status} ${JSON.parse(body).error.code}`;
  }

  read(into) {
    const count = this.unread.copy(into);
    this.unread = this.unread.subarray(count);
    return count;
  }

  write(bytes) {
    assert.ok(bytes.length <= this.writable);
    this.received += Buffer.from(bytes);
  }

  close() {
    this.closed = true;
  }
}

/** A guard before a server that reads all it can and never answers by itself. */
function guarded() {
  const clock = new VirtualClock();
  const served = [];
  const guard = new Guard(clock, (connection, head) => {
    const request = { connection, head, text: "", cut: false };
    served.push(request);
    const piece = new Uint8Array(64);
    return {
      readable() {
        while (!request.text.endsWith("\r\n\r\n") || head.bodyLength !== 0) {
          const count = connection.read(piece);
          if (!count) return;
          request.text += Buffer.from(piece.subarray(0, count));
        }
      },
      writable() {},
      closed() {
        request.cut = true;
      },
    };
  });
  const connect = () => {
    const client = new Client();
    client.listener = guard.accept(client);
    return client;
  };
  const connectMany = (count, text) => Array.from({ length: count }, () => (text ? connect().send(text) : connect()));
  return { clock, guard, served, connect, connectMany };
}

function answer({ connection }) {
  connection.write(Buffer.from("HTTP/1.1 204 No Content\r\n\r\n"));
  connection.close();
}

describe("the HTTP guard", () => {
  describe("reading a head", () => {
    const BROWSER = [
      "GET /api/history?meter=1 HTTP/1.1",
      "Host: logger.local",
      `User-Agent: ${"Mozilla/5.0 ".repeat(20)}`,
      "AUTHORIZATION:  Basic YTpi ",
      `Cookie: other=${"x".repeat(4000)}; tallybus=abc; grafana_session=ä`,
      "\r\n",
    ].join("\r\n");

    it("keeps the headers that the application needs and its own cookie, however the bytes are split", () => {
      fc.assert(
        fc.property(fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1 }), (sizes) => {
          const { connect, served } = guarded();
          const client = connect();
          for (let start = 0, turn = 0; start < BROWSER.length; turn++) {
            const end = start + sizes[turn % sizes.length];
            client.send(BROWSER.slice(start, end));
            start = end;
          }
          const [{ head }] = served;
          assert.equal(head.target, "/api/history?meter=1");
          const values = ["host", "authorization", "cookie", "user-agent"].map((name) => head.header(name));
          assert.deepEqual(values, ["logger.local", "Basic YTpi", "tallybus=abc", undefined]);
        }),
        { numRuns: 30 },
      );
    });

    const line = (length) => `GET /${"a".repeat(length - "GET / HTTP/1.1".length)} HTTP/1.1\r\nHost: logger\r\n\r\n`;
    const padded = (size) => head(`X: ${"a".repeat(size - head("X: ").length)}`);
    const headers = (count) => head(...Array.from({ length: count - 1 }, (_, index) => `X-${index}: a`));
    const body = (length) => head(`Content-Length: ${length}`);
    for (const [what, make, limit, refusal] of [
      ["bytes of request line", line, 1024, "414 url-too-long"],
      ["bytes of head", padded, 16384, "431 headers-too-large"],
      ["headers", headers, 100, "431 headers-too-large"],
      ["bytes of body", body, 8388608, "413 too-large"],
    ]) {
      it(`takes ${limit} ${what}, and refuses one more at once`, () => {
        const { connect, served } = guarded();
        assert.equal(connect().send(make(limit)).refusal, undefined);
        assert.equal(connect().send(make(limit + 1)).refusal, refusal);
        assert.equal(served.length, 1);
      });
    }

    it("refuses a kept header that is too long before its end has come", () => {
      const client = guarded().connect();
      assert.equal(
        client.send(`GET / HTTP/1.1\r\nAuthorization: ${"a".repeat(1600)}`).refusal,
        "431 headers-too-large",
      );
    });

    for (const [what, text] of [
      ["a TLS handshake", "\x16\x03\x01\x02\x00\x01"],
      ["a request line without a version", "GET /\r\n\r\n"],
      ["a space in the path", "GET /a b HTTP/1.1\r\nHost: logger\r\n\r\n"],
      ["a path that is not percent-encoded", "GET /ä HTTP/1.1\r\nHost: logger\r\n\r\n"],
      ["HTTP/1.1 without a host", "GET / HTTP/1.1\r\n\r\n"],
      ["a header without a colon", head("Accept")],
      ["a space before the colon", head("Content-Length : 1")],
      ["a folded header", head("X: a", " b")],
      ["a control character in a kept header", head("Origin: a\rb")],
      ["two lengths", head("Content-Length: 1", "Content-Length: 2")],
      ["a negative length", head("Content-Length: -1")],
      ["both a length and chunks", head("Content-Length: 1", "Transfer-Encoding: chunked")],
      ["an unknown transfer coding", head("Transfer-Encoding: gzip")],
    ]) {
      it(`refuses ${what}`, () => {
        assert.equal(guarded().connect().send(text).refusal, "400 malformed-request");
      });
    }

    it("names the methods that it knows", () => {
      const client = guarded().connect().send("TRACE / HTTP/1.1\r\nHost: logger\r\n\r\n");
      assert.equal(client.refusal, "501 unknown-method");
      assert.match(client.received, /GET, HEAD, POST/);
    });

    it("serves, refuses or times out whatever a damaged request turns into", () =>
      fc.assert(
        fc.asyncProperty(fc.nat(GET.length), fc.nat(4), fc.uint8Array({ maxLength: 4 }), async (at, lost, noise) => {
          const { clock, connect, served } = guarded();
          const client = connect().send(
            GET.slice(0, at) + Buffer.from(noise).toString("latin1") + GET.slice(at + lost),
          );
          await clock.advance(11_000);
          assert.ok(served.length ? !client.received : /^(400|408|501) /.test(client.refusal), client.received);
        }),
      ));
  });

  describe("passing a body", () => {
    it("never shows the server a second request on the connection", () => {
      const { connect, served } = guarded();
      connect()
        .send(`${head("Content-Length: 4")}ab`)
        .send(`cd${GET}`);
      assert.equal(served[0].text, "POST / HTTP/1.1\r\ncontent-length: 4\r\n\r\nabcd");
      assert.equal(served.length, 1);
    });

    it("tells a client that asks to go on", () => {
      const client = guarded().connect().send(head("Content-Length: 4", "Expect: 100-continue"));
      assert.equal(client.received, "HTTP/1.1 100 Continue\r\n\r\n");
    });

    it("drains an upload that was refused early, so that no reset destroys the answer", async () => {
      const { clock, connect, served } = guarded();
      const client = connect().send(head("Content-Length: 100000"));
      answer(served[0]);
      for (let second = 0; second < 10; second++) {
        client.send("x".repeat(5000));
        await clock.advance(1000);
      }
      assert.deepEqual([client.unread.length, client.closed], [0, false]);
      await clock.advance(2000);
      assert.ok(client.closed);
    });
  });

  describe("waiting for clients", () => {
    it("closes a connection that says nothing for 10 s", async () => {
      const { clock, connect } = guarded();
      const client = connect();
      await clock.advance(10_000);
      assert.ok(!client.closed);
      await clock.advance(1000);
      assert.ok(client.closed);
    });

    it("gives a head 10 s in all, however steadily it trickles", async () => {
      const { clock, connect } = guarded();
      const client = connect().send("GET / HTTP/1.1\r\nX: ");
      for (let second = 0; second < 11; second++) {
        assert.equal(client.send("a").refusal, undefined);
        await clock.advance(1000);
      }
      assert.equal(client.refusal, "408 request-timeout");
    });

    it("gives a head only 1 s while others wait", async () => {
      const { clock, connect, connectMany, served } = guarded();
      const dawdlers = connectMany(3, "GET / HT");
      connect().send(GET);
      await clock.advance(2000);
      assert.equal(dawdlers[0].refusal, "408 request-timeout");
      assert.equal(served.length, 1);
    });

    for (const [rate, cut] of [
      [250, false],
      [20, true],
    ]) {
      it(`${cut ? "cuts off" : "keeps"} a body that comes at ${rate} bytes a second`, async () => {
        const { clock, connect, served } = guarded();
        const client = connect().send(head("Content-Length: 100000"));
        for (let second = 0; second < 60; second++) {
          client.send("x".repeat(rate));
          await clock.advance(1000);
        }
        assert.deepEqual([served[0].cut, client.closed], [cut, cut]);
      });
    }

    it("cuts off a client that has stopped reading", async () => {
      const { clock, connect, served } = guarded();
      const client = connect().send(GET);
      client.writable = 0;
      await clock.advance(11_000);
      assert.deepEqual([served[0].cut, client.closed], [true, true]);
    });

    it("does not hold a slow handler against the client", async () => {
      const { clock, connect } = guarded();
      const client = connect().send(GET);
      await clock.advance(300_000);
      assert.ok(!client.closed);
    });
  });

  describe("sharing the places", () => {
    it("serves three requests at once, and leaves the fourth unread until one is done", async () => {
      const { clock, connectMany, served } = guarded();
      const clients = connectMany(4, GET);
      assert.deepEqual([served.length, clients[3].unread.length], [3, GET.length]);
      answer(served[0]);
      await clock.advance(1);
      assert.deepEqual([served.length, clients[0].closed], [4, true]);
    });

    it("keeps a vanished client's place until its handler has settled", async () => {
      const { clock, connectMany, served } = guarded();
      connectMany(4, GET)[0].listener.closed();
      await clock.advance(1000);
      assert.deepEqual([served[0].cut, served.length], [true, 3]);
      answer(served[0]);
      await clock.advance(1);
      assert.equal(served.length, 4);
    });

    it("tells the 17th connection to come back, and does not take the 25th", () => {
      const { connect, connectMany } = guarded();
      const clients = connectMany(24, GET);
      assert.equal(clients[15].refusal, undefined);
      assert.equal(clients[16].refusal, "503 too-many-connections");
      assert.match(clients[16].received, /retry-after: 2\r\n/);
      assert.equal(connect().listener, undefined);
    });

    it("closes an unused connection to make room for a request", async () => {
      const { clock, connect, connectMany, served } = guarded();
      const idle = connectMany(16);
      await clock.advance(1500);
      connect().send(GET);
      assert.deepEqual([served.length, idle[0].closed, idle[1].closed], [1, true, false]);
    });

    it("turns a request away after five minutes in the queue", async () => {
      const { clock, connectMany } = guarded();
      const clients = connectMany(4, GET);
      await clock.advance(301_000);
      assert.equal(clients[3].refusal, "503 too-many-connections");
    });

    it("closes every connection when it is closed, and serves none that waited", async () => {
      const { clock, guard, connectMany, served } = guarded();
      const clients = connectMany(6, GET);
      guard.close();
      await clock.advance(1000);
      assert.deepEqual([clients.every(({ closed }) => closed), served.length], [true, 3]);
    });
  });
});
