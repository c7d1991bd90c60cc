import assert from "node:assert/strict";
import fc from "fast-check";
import { GET, head, startServer } from "./fake-client.js";

function* repeat(text, count) {
  for (let index = 0; index < count; index++) yield text;
}

describe("the HTTP server", () => {
  describe("reading a head", () => {
    const BROWSER = [
      "GET /api/history?meter=1 HTTP/1.1",
      "Host: logger.local",
      `User-Agent: ${"Mozilla/5.0 ".repeat(20)}`,
      "AUTHORIZATION:  Basic YTpi ",
      `Cookie: other=${"x".repeat(4000)}; tallybus=abc; grafana_session=ä`,
      "\r\n",
    ].join("\r\n");

    it("keeps the headers that the application needs and its own cookie, however the bytes are split", () =>
      fc.assert(
        fc.asyncProperty(fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1 }), async (sizes) => {
          const { clock, connect, served } = startServer();
          connect().sendSplit(BROWSER, sizes);
          await clock.advance(0);
          const [{ request }] = served;
          assert.equal(request.target, "/api/history?meter=1");
          const values = ["host", "authorization", "cookie", "user-agent"].map((name) => request.header(name));
          assert.deepEqual(values, ["logger.local", "Basic YTpi", "tallybus=abc", undefined]);
        }),
        { numRuns: 30 },
      ));

    const line = (length) => `GET /${"a".repeat(length - "GET / HTTP/1.1".length)} HTTP/1.1\r\nHost: logger\r\n\r\n`;
    const padded = (size) => head(`X: ${"a".repeat(size - head("X: ").length)}`);
    const headers = (count) => head(...Array.from({ length: count - 1 }, (_, index) => `X-${index}: a`));
    const body = (length) => head(`Content-Length: ${length}`);
    for (const [what, make, limit, error] of [
      ["bytes of request line", line, 1024, "414 url-too-long"],
      ["bytes of head", padded, 16384, "431 headers-too-large"],
      ["headers", headers, 100, "431 headers-too-large"],
      ["bytes of body", body, 8388608, "413 too-large"],
    ]) {
      it(`takes ${limit} ${what}, and refuses one more at once`, async () => {
        const { clock, connect, served } = startServer();
        assert.equal(connect().send(make(limit)).error, undefined);
        assert.equal(connect().send(make(limit + 1)).error, error);
        await clock.advance(0);
        assert.equal(served.length, 1);
      });
    }

    it("refuses a kept header that is too long before its end has come", () => {
      const client = startServer().connect();
      assert.equal(client.send(`GET / HTTP/1.1\r\nAuthorization: ${"a".repeat(1600)}`).error, "431 headers-too-large");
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
        assert.equal(startServer().connect().send(text).error, "400 malformed-request");
      });
    }

    it("names the methods that it knows", () => {
      const client = startServer().connect().send("TRACE / HTTP/1.1\r\nHost: logger\r\n\r\n");
      assert.equal(client.error, "501 unknown-method");
      assert.match(client.received, /GET, HEAD, POST/);
    });

    it("serves, refuses or times out whatever a damaged request turns into", () =>
      fc.assert(
        fc.asyncProperty(fc.nat(GET.length), fc.nat(4), fc.uint8Array({ maxLength: 4 }), async (at, lost, noise) => {
          const { clock, connect, served } = startServer();
          const client = connect().send(
            GET.slice(0, at) + Buffer.from(noise).toString("latin1") + GET.slice(at + lost),
          );
          await clock.advance(11_000);
          assert.ok(served.length ? !client.received : /^(400|408|501) /.test(client.error), client.received);
        }),
      ));
  });

  describe("reading a body", () => {
    const CHUNKED = head("Transfer-Encoding: chunked");

    it("never shows the handler a second request on the connection", async () => {
      const { clock, connect, served } = startServer();
      connect()
        .send(`${head("Content-Length: 4")}ab`)
        .send(`cd${GET}`);
      await clock.advance(0);
      assert.deepEqual([served[0].body, served.length], ["abcd", 1]);
    });

    it("decodes chunks with extensions and trailer fields, however the bytes are split", () =>
      fc.assert(
        fc.asyncProperty(fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }), async (sizes) => {
          const { clock, connect, served } = startServer();
          const client = connect();
          client.pieceSizes = sizes;
          client.send(`${CHUNKED}2;a=b\r\n\r\n\r\nA\r\n0123456789\r\n000\r\nX: y\r\n\r\n${GET}`);
          await clock.advance(0);
          assert.deepEqual([served[0].body, served[0].complete], ["\r\n0123456789", true]);
        }),
        { numRuns: 30 },
      ));

    for (const [what, body] of [
      ["a size that is not hexadecimal", "0x2\r\nab\r\n"],
      ["more data than its size", "1\r\nab\r\n"],
      ["a size line without a carriage return", "2\nab\r\n"],
      ["an endless trailer field", `0\r\nX: ${"a".repeat(300)}`],
    ]) {
      it(`answers 400 to a chunk with ${what}, whatever the handler returns`, async () => {
        const { clock, connect, served } = startServer();
        const client = connect().send(CHUNKED + body);
        await clock.advance(0);
        await served[0].respond();
        assert.equal(client.error, "400 malformed-request");
      });
    }

    it("tells a client that asks to go on", () => {
      const client = startServer().connect().send(head("Content-Length: 4", "Expect: 100-continue"));
      assert.equal(client.received, "HTTP/1.1 100 Continue\r\n\r\n");
    });

    it("drains an upload that was refused early, so that no reset destroys the answer", async () => {
      const { clock, connect, served } = startServer({ readsBody: false });
      const client = connect().send(head("Content-Length: 100000"));
      await clock.advance(0);
      await served[0].respond();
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
      const { clock, connect } = startServer();
      const client = connect();
      await clock.advance(10_000);
      assert.ok(!client.closed);
      await clock.advance(1000);
      assert.ok(client.closed);
    });

    it("gives a head 10 s in all, however steadily it trickles", async () => {
      const { clock, connect } = startServer();
      const client = connect().send("GET / HTTP/1.1\r\nX: ");
      for (let second = 0; second < 11; second++) {
        assert.equal(client.send("a").error, undefined);
        await clock.advance(1000);
      }
      assert.equal(client.error, "408 request-timeout");
    });

    it("gives a head only 1 s while others wait", async () => {
      const { clock, connect, connectMany, served } = startServer();
      const slow = connectMany(3, "GET / HT");
      connect().send(GET);
      await clock.advance(2000);
      assert.equal(slow[0].error, "408 request-timeout");
      assert.equal(served.length, 1);
    });

    for (const [rate, cut] of [
      [250, false],
      [20, true],
    ]) {
      it(`${cut ? "cuts off" : "keeps"} a body that comes at ${rate} bytes a second`, async () => {
        const { clock, connect, served } = startServer();
        const client = connect().send(head("Content-Length: 100000"));
        for (let second = 0; second < 60; second++) {
          client.send("x".repeat(rate));
          await clock.advance(1000);
        }
        assert.deepEqual([served[0].cutOff, client.closed], [cut, cut]);
      });
    }

    it("resets a client that has stopped reading, and returns the body's iterator", async () => {
      const { clock, connect, served } = startServer();
      const client = connect().send(GET);
      const body = repeat("text", Number.POSITIVE_INFINITY);
      client.writable = 0;
      await clock.advance(0);
      await served[0].respond(body);
      await clock.advance(10_000);
      assert.ok(!client.closed);
      await clock.advance(1000);
      assert.deepEqual([client.wasReset, body.next().done], [true, true]);
    });

    for (const [what, start, rest] of [
      ["without a body", GET, ""],
      ["whose body came with the head", `${head("Content-Length: 2")}{}`, ""],
      ["whose body came later", head("Content-Length: 2"), "{}"],
      ["with a chunked body", head("Transfer-Encoding: chunked"), "2\r\n{}\r\n0\r\n\r\n"],
    ]) {
      for (const readsBody of [true, false]) {
        it(`answers a request ${what} after five minutes of work ${readsBody ? "after" : "before"} any read`, async () => {
          const { clock, connect, served } = startServer({ readsBody });
          const client = connect().send(start);
          await clock.advance(1000);
          client.send(rest);
          await clock.advance(300_000);
          await served[0].respond("done");
          assert.match(client.received, /^HTTP\/1\.1 200 .*done$/s);
        });
      }
    }
  });

  describe("writing a response", () => {
    async function respond(body, headers) {
      const { clock, connect, served, bodyErrors } = startServer();
      const client = connect().send(GET);
      await clock.advance(0);
      await served[0].respond(body, headers);
      return { client, bodyErrors };
    }

    for (const [what, body, end] of [
      ["a short body", () => "ok", "content-length: 2\r\n\r\nok"],
      ["a short stream", () => repeat("ok", 100), `chunked\r\n\r\nc8\r\n${"ok".repeat(100)}\r\n0\r\n\r\n`],
    ]) {
      it(`sends the head and ${what} in one write`, async () => {
        const { client } = await respond(body());
        assert.deepEqual([client.writes, client.received.slice(-end.length), client.closed], [1, end, true]);
      });
    }

    it("joins small pieces into writes of a kilobyte", async () => {
      const { client } = await respond(repeat("12345678", 1280));
      // Ten chunks of 1,024 bytes, and the last chunk.
      assert.equal(client.writes, 11);
    });

    it("sends what a slow body has produced within half a second", async () => {
      const { clock, connect, served } = startServer();
      const client = connect().send(GET);
      await clock.advance(400);
      // Each turn of the event loop now takes 200 ms.
      const after = clock.after.bind(clock);
      clock.after = (delay, callback) => after(delay || 200, callback);
      await served[0].respond(["first", "", "", "", "", ""].values());
      await clock.advance(500);
      assert.deepEqual([client.received.endsWith("5\r\nfirst\r\n"), client.closed], [true, false]);
    });

    it("ends a body that throws with an invalid chunk, and reports the error", async () => {
      function* failing() {
        yield "ok";
        throw new Error("the flash failed");
      }
      const { client, bodyErrors } = await respond(failing());
      assert.ok(client.received.endsWith("\r\n\r\n2\r\nok\r\n!\r\n"));
      assert.deepEqual([bodyErrors, client.closed], [["the flash failed"], true]);
    });

    it("keeps a line break in a header's value from starting another header", async () => {
      const { client } = await respond("", { etag: "a\r\nset-cookie: b" });
      assert.doesNotMatch(client.received, /\nset-cookie/);
    });
  });

  describe("limiting connections and requests", () => {
    it("serves three requests at once, and leaves the fourth unread until one is done", async () => {
      const { clock, connectMany, served } = startServer();
      const clients = connectMany(4, GET);
      await clock.advance(0);
      assert.deepEqual([served.length, clients[3].unread.length], [3, GET.length]);
      await served[0].respond();
      await clock.advance(1);
      assert.deepEqual([served.length, clients[0].closed], [4, true]);
    });

    it("counts the request of a client that has left until its handler has settled", async () => {
      const { clock, connectMany, served } = startServer();
      connectMany(4, head("Content-Length: 1"))[0].listener.closed();
      await clock.advance(1000);
      assert.deepEqual([served[0].cutOff, served.length], [true, 3]);
      const body = repeat("text", 1);
      await served[0].respond(body);
      await clock.advance(1);
      assert.deepEqual([served.length, body.next().done], [4, true]);
    });

    it("tells the 17th connection to come back, and does not take the 25th", () => {
      const { connect, connectMany } = startServer();
      const clients = connectMany(24, GET);
      assert.equal(clients[15].error, undefined);
      assert.equal(clients[16].error, "503 too-many-connections");
      assert.match(clients[16].received, /retry-after: 2\r\n/);
      assert.equal(connect().listener, undefined);
    });

    it("closes an unused connection to make room for a request", async () => {
      const { clock, connect, connectMany, served } = startServer();
      const idle = connectMany(16);
      await clock.advance(1500);
      connect().send(GET);
      await clock.advance(0);
      assert.deepEqual([served.length, idle[0].closed, idle[1].closed], [1, true, false]);
    });

    it("answers 503 after five minutes in the queue", async () => {
      const { clock, connectMany } = startServer();
      const clients = connectMany(4, GET);
      await clock.advance(301_000);
      assert.equal(clients[3].error, "503 too-many-connections");
    });

    it("closes every connection when it is closed, and serves none that waited", async () => {
      const { clock, server, connectMany, served } = startServer();
      const clients = connectMany(6, GET);
      server.close();
      await clock.advance(1000);
      assert.deepEqual([clients.every(({ closed }) => closed), served.length], [true, 3]);
    });
  });
});
