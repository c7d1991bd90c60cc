import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { until } from "../blackbox/site.js";
import { askRaw, openRaw, requestHead } from "../http/raw-client.js";
import { connectToBroker, requestBehindStalledClients } from "./clients.js";
import { startChipSite, waterMeter } from "./site.js";

describe("the sockets on lwIP, on the emulated chip", () => {
  let site;
  const assertServesPage = async () => {
    const page = await (await site.request("GET", "/")).text();
    assert.ok(page === gunzipSync(readFileSync("dist/page.html.gz")).toString(), "the page is the one that was built");
  };

  before(async () => {
    site = await startChipSite((clock) => [waterMeter(clock, 1, 1000)]);
    await site.addMeter({ address: 1 });
  });
  after(() => site?.stop());

  it("serves the page from flash", assertServesPage);

  it("gives each of 30 connections at once its answer, a 503 or a close", async () => {
    const answers = await requestBehindStalledClients(site, 30);
    for (const answer of answers) assert.match(answer, /^(HTTP\/1\.1 (200|503) |$)/);
    const served = answers.filter((answer) => answer.includes('"setupRequired":false'));
    assert.ok(served.length >= 16 - 3, `${served.length} were served`);
  });

  it("goes on after more resets in mid-response than it has sockets", async () => {
    for (let count = 0; count < 45; count++) {
      const { socket } = await openRaw(site.port, requestHead("GET /"));
      await once(socket, "data");
      socket.resetAndDestroy();
    }
    assert.match(await askRaw(site.port, requestHead("GET /api/session")), /^HTTP\/1\.1 200 /);
    await assertServesPage();
  });

  it("publishes a reading to Mosquitto over TLS", async () => {
    const broker = await connectToBroker(site);
    try {
      site.bus.meters[0].litres = 2345;
      await site.json("POST", "/api/meters/1/read");
      const volumes = () =>
        broker.messages.filter(({ topic }) => topic.endsWith("/state")).map(({ payload }) => JSON.parse(payload));
      await until(() => volumes().some(({ values }) => values.volume.value === 2.345), "the state");
    } finally {
      await broker.close();
    }
  });
});
