import assert from "node:assert/strict";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { askRaw, openRaw, requestHead } from "./raw-client.js";

/** What platform/http.ts promises. `start` serves probeHandler(), and resolves to `{ port, stop() }`. */
export function itKeepsTheHttpContract(start) {
  let server;
  before(async () => {
    server = await start();
  });
  after(() => server?.stop());

  const request = (path, options) => fetch(`http://127.0.0.1:${server.port}${path}`, options);
  const text = async (path, options) => (await request(path, options)).text();
  const untilEnded = async (what, count) => {
    while (JSON.parse(await text("/"))[what] < count) await sleep(50);
  };
  const CHUNKED = requestHead("POST /sum", "Transfer-Encoding: chunked");

  it("sends a whole body with its length", async () => {
    const response = await request("/bytes/10000");
    assert.equal(response.headers.get("content-length"), "10000");
    assert.equal(await response.text(), "a".repeat(10000));
  });

  it("streams a body in UTF-8 to several clients at once", async () => {
    const expected = Array.from({ length: 3000 }, (_, line) => `${line} m³\n`).join("");
    for (const body of await Promise.all([1, 2, 3, 4, 5, 6].map(() => text("/lines/3000")))) {
      assert.equal(body, expected);
    }
  });

  it("joins text, bytes and empty pieces in their order", async () => {
    assert.equal(await text("/mixed"), "äbc");
  });

  it("ends a response that has no body", async () => {
    for (const path of ["/lines/0", "/bytes/0", "/status/200", "/status/204", "/status/304"]) {
      assert.equal(await text(path), "");
    }
  });

  it("passes on the status, the headers and the client's address", async () => {
    const response = await request("/status/429");
    assert.deepEqual([response.status, response.headers.get("x-peer")], [429, "127.0.0.1"]);
  });

  it("answers HEAD without the body", async () => {
    assert.match(await askRaw(server.port, requestHead("HEAD /bytes/5")), /content-length: 5\r\n(.+\r\n)*\r\n$/);
    assert.match(await askRaw(server.port, requestHead("HEAD /lines/5")), /^HTTP\/1\.1 200 (.+\r\n)+\r\n$/);
  });

  it("streams to HTTP/1.0 without chunks", async () => {
    assert.match(await askRaw(server.port, "GET /mixed HTTP/1.0\r\n\r\n"), /\r\n\r\n\xc3\xa4bc$/);
  });

  it("does not let a body that failed pass as complete", async () => {
    await assert.rejects(text("/failing"));
  });

  it("returns the iterator when the client leaves", async () => {
    const { socket } = await openRaw(server.port, requestHead("GET /endless"));
    await once(socket, "data");
    socket.destroy();
    await untilEnded("bodies", 1);
  });

  it("hands over a body of a given length", async () => {
    assert.equal(await text("/sum", { method: "POST", body: Buffer.alloc(50_000, 3) }), "50000 bytes, sum 150000");
    assert.equal(await text("/sum", { method: "POST" }), "0 bytes, sum 0");
  });

  it("hands over a chunked body, whole or byte by byte", async () => {
    const body = `2\r\n\x01\x02\r\n7d0\r\n${"\x01".repeat(2000)}\r\n0\r\n\r\n`;
    assert.match(await askRaw(server.port, CHUNKED + body), /2002 bytes, sum 2003$/);
    const { socket, answer } = await openRaw(server.port, CHUNKED);
    for (const byte of "2\r\n\r\n\r\n1\r\n\x01\r\n0\r\n\r\n") {
      await sleep(25);
      socket.write(byte);
    }
    assert.match(await answer, /3 bytes, sum 24$/);
  });

  it("delivers its response to a client whose upload it does not read", async () => {
    assert.equal((await request("/status/401", { method: "POST", body: Buffer.alloc(30_000) })).status, 401);
  });

  it("rejects the read when a body is cut off", async () => {
    const { socket } = await openRaw(
      server.port,
      `${requestHead("POST /sum", "Content-Length: 9", "Expect: 100-continue")}ab`,
    );
    await once(socket, "data");
    socket.destroy();
    await untilEnded("uploads", 1);
  });

  it("refuses a body whose chunks are damaged", async () => {
    for (const body of ["zz\r\nab\r\n0\r\n\r\n", "-1\r\nab\r\n0\r\n\r\n", "1".repeat(20_000)]) {
      assert.match(await askRaw(server.port, CHUNKED + body), /^HTTP\/1\.1 400 .*malformed-request/s);
    }
  });
}
