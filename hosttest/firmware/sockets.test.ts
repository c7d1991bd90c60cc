import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { connect } from "node:net";
import { buildProgram } from "../../scripts/firmware/program.js";
import { until } from "../blackbox/site.js";
import { askRaw, requestHead } from "../http/raw-client.js";
import { startServer } from "./simulator.js";

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));

describe("the firmware's sockets under load", () => {
  let server;
  let descriptorsAtRest;
  const descriptors = () => readdirSync(`/proc/${server.pid}/fd`).length;
  const text = async (path) => (await fetch(server.url + path)).text();
  const endedBodies = async () => JSON.parse(await text("/")).bodies;

  /** A client that reads nothing until it is told to. */
  async function open(request) {
    const socket = connect({ host: "127.0.0.1", port: server.port }).on("error", () => undefined);
    await once(socket, "connect");
    socket.write(request);
    return socket;
  }

  beforeEach(async () => {
    server = await startServer(await buildProgram(new URL("programs/http.ts", import.meta.url)), {});
    descriptorsAtRest = descriptors();
  });

  afterEach(async () => {
    try {
      await until(() => descriptors() === descriptorsAtRest, "all sockets to be closed");
      assert.equal(await text("/bytes/2"), "aa");
      // A regular exit, at which AddressSanitizer looks for leaks.
      await askRaw(server.port, requestHead("GET /exit"));
      await until(() => !server.pid, "the exit");
    } finally {
      await server.stop();
    }
  });

  it("gives each of 30 connections at once the whole body, a 503 or a close", async () => {
    for (let round = 0; round < 10; round++) {
      const answers = await times(30, () => askRaw(server.port, requestHead("GET /bytes/20000")));
      const served = answers.filter((answer) => answer.startsWith("HTTP/1.1 200 "));
      assert.ok(served.length >= 16, `${served.length} were served`);
      for (const answer of served) assert.ok(answer.endsWith(`\r\n\r\n${"a".repeat(20_000)}`));
      for (const answer of answers) assert.match(answer, /^(HTTP\/1\.1 (200|503) |$)/);
      await until(() => descriptors() === descriptorsAtRest);
    }
  });

  it("keeps 16 of 30 open connections, answers 503 to 8 and closes 6", async () => {
    const sockets = [];
    const outcomes = [];
    for (let count = 0; count < 30; count++) {
      const socket = await open("");
      sockets.push(socket);
      // At once, since a close that comes while the next one connects would be missed.
      const outcome = new Promise((resolve) => {
        socket.once("data", (bytes) => resolve(bytes.toString().slice(9, 12))).once("close", () => resolve("closed"));
      });
      outcomes.push(outcome);
    }
    assert.deepEqual(await Promise.all(outcomes.slice(16)), [...Array(8).fill("503"), ...Array(6).fill("closed")]);
    for (const socket of sockets) socket.destroy();
  });

  it("ends each body whose client resets the connection in mid-response", async () => {
    for (let round = 0; round < 10; round++) {
      await times(12, async () => {
        const socket = await open(requestHead("GET /endless"));
        await once(socket, "data");
        socket.resetAndDestroy();
      });
    }
    await until(async () => (await endedBodies()) === 120);
  });

  it("survives resets before the accept, in the queue, in an upload and at the close", async () => {
    const requests = ["", "GET /by", requestHead("GET /bytes/1"), `${requestHead("POST /sum", "Content-Length: 9")}a`];
    for (let round = 0; round < 20; round++) {
      await times(30, async (index) => {
        const socket = await open(requests[index % requests.length]);
        if (index % 3) await new Promise((resolve) => setTimeout(resolve, index % 7));
        socket.resetAndDestroy();
      });
    }
  });

  it("answers a client's close with a close, not a reset", async () => {
    const socket = await open("");
    assert.deepEqual(await socket.end().toArray(), []);
  });

  it("resets clients that never read, and then serves the request that waited behind them", async () => {
    const stalled = await times(3, async () => {
      const socket = await open(requestHead("GET /endless"));
      await once(socket, "readable");
      return socket;
    });
    assert.equal(await text("/bytes/1"), "a");
    await until(async () => (await endedBodies()) === 3);
    for (const socket of stalled) socket.destroy();
  });

  it("delivers every byte to a client that pauses until all buffers are full", async () => {
    const socket = await open("GET /lines/100000 HTTP/1.0\r\n\r\n");
    await new Promise((resolve) => setTimeout(resolve, 2000));
    const [, body] = Buffer.concat(await socket.toArray())
      .toString()
      .split("\r\n\r\n");
    assert.equal(body, Array.from({ length: 100_000 }, (_, line) => `${line} m³\n`).join(""));
  });
});
