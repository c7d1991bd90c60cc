import assert from "node:assert/strict";
import { MINUTE } from "../../modules/base/time.js";
import { ADMIN } from "../blackbox/site.js";
import { openRaw, requestHead } from "../http/raw-client.js";
import {
  atRest,
  describeSample,
  download,
  freeShare,
  fullest,
  METER_COUNT,
  pollRound,
  startFullSite,
  underLoad,
} from "./full-site.js";

/** 1,250 polls over 80 days. `npm run bench firmware` goes on for longer. */
const SOAK_ROUNDS = 5;
/**
 * The history's last sample is longer for some meters than for others. A request that was kept takes 200 slots, and a
 * slot kept for each meter, let alone each poll, 250.
 */
const NOISE = { slots: 40, chunkBytes: 400 };

describe("the firmware with 250 meters", function () {
  this.timeout(20 * MINUTE);
  let site;
  before(async () => {
    site = await startFullSite();
  });
  after(() => site?.stop());

  function assertFifthFree(samples) {
    console.log(`      at the fullest: ${describeSample(fullest(samples))}`);
    assert.ok(freeShare(fullest(samples)) >= 0.2);
  }

  async function assertNoGrowth(work) {
    const before = await atRest(site);
    await work();
    const after = await atRest(site);
    const change = `from ${describeSample(before)} to ${describeSample(after)}`;
    console.log(`      at rest: ${change}`);
    for (const part in NOISE) assert.ok(after[part] - before[part] < NOISE[part], change);
  }

  it("keeps a fifth of its heap free while it polls and four clients load the page, the meters and the export", async () => {
    assertFifthFree(await underLoad(site, () => pollRound(site)));
  });

  it("goes on polling while clients stall or send too much, and releases their connections and memory", () =>
    assertNoGrowth(async () => {
      const authorization = `Authorization: ${ADMIN.authorization}`;
      const json = "Content-Type: application/json";
      const requests = [
        `${requestHead("PUT /api/meters.csv", authorization, "Content-Length: 5000")}address\n`,
        `${requestHead("POST /api/meters", authorization, json, "Content-Length: 4000")}${" ".repeat(3999)}`,
        requestHead("GET /", `X-Padding: ${"a".repeat(100_000)}`),
        "GET / HTTP/1.1\r\n",
        "",
      ];
      const round = pollRound(site);
      const clients = await Promise.all([...requests, ...requests].map((text) => openRaw(site.port, text)));
      await Promise.all([round, ...clients.map(({ answer }) => answer)]);
    }));

  it("does not grow while months go by under that load", () =>
    assertNoGrowth(async () => {
      const rounds = async () => {
        for (let round = 0; round < SOAK_ROUNDS; round++) await pollRound(site);
      };
      assertFifthFree(await underLoad(site, rounds));
    }));

  it("keeps a fifth free with four clients at the monthly report too", async () => {
    const report = async () => assert.ok(JSON.parse(await download(site, "/api/report")).rows.length >= METER_COUNT);
    assertFifthFree(await underLoad(site, () => pollRound(site), report));
  });
});
