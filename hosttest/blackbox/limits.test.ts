import assert from "node:assert/strict";
import { askRaw, openRaw, requestHead } from "../http/raw-client.js";
import { ADMIN, startSite, until } from "./site.js";

const AUTHORIZATION = `Authorization: ${ADMIN.authorization}`;
const JSON_BODY = "Content-Type: application/json";

describe("a logger with misbehaving clients", () => {
  let site;
  before(async () => {
    site = await startSite();
    await site.addMeter({ address: "8" });
  });
  after(() => site?.stop());
  afterEach(async () => {
    await until(async () => (await site.request("GET", "/api/status").catch(() => undefined))?.ok, "a free connection");
    assert.equal((await site.json("POST", "/api/meters/1/read")).health.state, "ok");
  });

  async function errorOf(text) {
    const [, status, body] = /^HTTP\/1\.1 (\d+) .*?\r\n\r\n(.*)$/s.exec(await askRaw(site.port, text));
    return `${status} ${JSON.parse(body).error.code}`;
  }

  it("refuses requests that are larger than its whole heap", async () => {
    const huge = "a".repeat(200_000);
    const post = (...headers) => requestHead("POST /api/meters", AUTHORIZATION, JSON_BODY, ...headers);
    const refusals = await Promise.all([
      errorOf(requestHead(`GET /${huge}`)),
      errorOf(requestHead("GET /", `X-Padding: ${huge}`)),
      errorOf(requestHead("GET /", `Authorization: ${huge}`)),
      errorOf(requestHead("GET /", ...Array(30_000).fill("A: b"))),
      errorOf(post("Content-Length: 200000") + huge),
      errorOf(`${post("Transfer-Encoding: chunked")}${(200_000).toString(16)}\r\n${huge}`),
      errorOf(post("Content-Length: 99999999999999999999")),
    ]);
    assert.deepEqual(refusals, [
      "414 url-too-long",
      ...Array(3).fill("431 headers-too-large"),
      ...Array(3).fill("413 too-large"),
    ]);
  });

  it("refuses what is not HTTP", async () => {
    for (const text of [
      "\x16\x03\x01\x02\x00",
      "\xff".repeat(3000),
      "GET\r\n\r\n",
      requestHead("GET /", "\x00\xc3: \x80"),
    ]) {
      assert.equal(await errorOf(text), "400 malformed-request");
    }
  });

  it("survives four requests at once that each go up to the limits", async () => {
    const headers = [`Referer: http://127.0.0.1/${"r".repeat(1300)}`, `Cookie: other=${"c".repeat(8000)}`];
    const path = `GET /api/meters?${"q".repeat(990)}`;
    for (const text of [
      requestHead(path, AUTHORIZATION, ...headers),
      requestHead(`GET /api/meters${"/".repeat(990)}`, ...headers),
    ]) {
      for (const answer of await Promise.all([1, 2, 3, 4].map(() => errorOf(text)))) assert.match(answer, /^40[04] /);
    }
  });

  it("refuses four bodies at once whose JSON is nested or spread to fill the heap", async () => {
    const bodies = [
      "[".repeat(4000),
      `[${"[],".repeat(1300)}0]`,
      `[${"0,".repeat(2000)}0]`,
      `{"name":"${"ä".repeat(2000)}"}`,
    ];
    for (const body of bodies) {
      const send = () => site.errorOf("POST", "/api/meters", body, { ...ADMIN, "content-type": "application/json" });
      for (const { status } of await Promise.all([1, 2, 3, 4].map(send)))
        assert.ok([400, 413].includes(status), `${status}`);
    }
  });

  it("does not keep a request waiting behind heads that never end", async () => {
    const slowClients = await Promise.all([1, 2, 3, 4].map(() => openRaw(site.port, "GET / HTTP/1.1\r\nHo")));
    assert.equal((await site.request("GET", "/api/status")).status, 200);
    assert.match(await Promise.race(slowClients.map(({ answer }) => answer)), /^HTTP\/1\.1 408 /);
    for (const { socket } of slowClients) socket.destroy();
  });

  it("releases the requests of clients that leave at any point", async () => {
    const upload = requestHead("PUT /api/meters.csv", AUTHORIZATION, "Content-Length: 5000");
    const starts = [
      "",
      "GET /api/sta",
      requestHead("GET /"),
      requestHead("POST /api/meters/1/read", AUTHORIZATION),
      `${upload}address\n1`,
    ];
    for (const leave of ["destroy", "resetAndDestroy", "end"]) {
      const clients = await Promise.all([...starts, ...starts].map((text) => openRaw(site.port, text)));
      await site.get("/api/status");
      for (const { socket } of clients) if (!socket.destroyed) socket[leave]();
      await Promise.all(clients.map(({ answer }) => answer));
    }
    assert.equal((await site.get("/api/meters")).length, 1);
  });

  it("answers a flood of connections with the data, a 503 or a close", async () => {
    const ask = () => askRaw(site.port, requestHead("GET /api/status", AUTHORIZATION));
    const answers = await Promise.all(Array.from({ length: 60 }, ask));
    const statuses = answers.map((answer) => answer.slice(9, 12));
    assert.ok(statuses.filter((status) => status === "200").length >= 16);
    assert.deepEqual(
      statuses.filter((status) => !["200", "503", ""].includes(status)),
      [],
    );
  });
});
