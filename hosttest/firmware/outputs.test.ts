import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { MINUTE } from "../../modules/base/time.js";
import { skipWithout } from "../blackbox/peers/programs.js";
import { until } from "../blackbox/site.js";
import {
  atRest,
  browse,
  describeSample,
  download,
  fullest,
  METER_COUNT,
  pollRound,
  startFullSite,
  underLoad,
} from "./full-site.js";
import { enableOutputs, pingMeter, readRegisters, scrape, startTlsBroker } from "./output-clients.js";

/** Under this load the 64-bit simulator needs about this many more chunk bytes than the chip for the same data. */
const EXTRA_CHUNK_BYTES = 12 * 1024;
const SMALL_HEAP = JSON.parse(readFileSync("boards/small-heap.json", "utf8")).creation;

describe("the firmware with 250 meters and all four outputs", function () {
  this.timeout(20 * MINUTE);
  let broker;
  let site;

  before(async function () {
    skipWithout(this, "mosquitto", "mosquitto_passwd", "openssl");
    broker = await startTlsBroker();
    site = await startFullSite({ env: { TALLYBUS_EXTRA_CHUNK_BYTES: String(EXTRA_CHUNK_BYTES) } });
    report("outputs off, at rest", await atRest(site));
    await enableOutputs(site, broker);
  });

  after(async () => {
    await broker?.close();
    await site?.stop();
  });

  function report(when, sample) {
    console.log(`      ${when}: ${describeSample(sample)}; stack ${sample.stackPeak}`);
  }

  function meterTopics(leaf) {
    return new Set(
      broker.messages.map(({ topic }) => topic).filter((topic) => /-\w{8}-/.test(topic) && topic.endsWith(leaf)),
    );
  }

  function allPublished() {
    const complete = () => ["/config", "/state", "/history"].every((leaf) => meterTopics(leaf).size === METER_COUNT);
    return until(complete, "every meter's topics", 10 * MINUTE);
  }

  /** Each of four clients keeps one output busy. The fourth is a person at the page. */
  async function useOutput(_, client) {
    if (client === 0) await Promise.all([readRegisters(), readRegisters(), readRegisters()]);
    else if (client === 1) await scrape(site);
    else if (client === 2) await download(site, "/api/modbus/map.csv").then(pingMeter);
    else await browse(site, 0);
  }

  it("publishes every meter over TLS", async () => {
    await Promise.all([pollRound(site), allPublished()]);
    report("outputs on, at rest", await atRest(site));
    const startedAt = performance.now();
    await scrape(site);
    console.log(`      a scrape takes ${Math.round(performance.now() - startedAt)} ms`);
  });

  it("goes on polling and connects anew while every output is in use", async () => {
    const work = async () => {
      await broker.stop();
      broker.messages.length = 0;
      await broker.start();
      await Promise.all([pollRound(site), allPublished()]);
    };
    const samples = await underLoad(site, work, useOutput);
    report("outputs in use, at most", fullest(samples));
    const slots = Math.max(...samples.map((sample) => sample.slots));
    const chunkBytes = Math.max(...samples.map((sample) => sample.chunkBytes - sample.excessChunkBytes));
    console.log(`      on a chip, as computed: at most ${slots} slots and ${chunkBytes} chunk bytes`);
    assert.ok(slots < SMALL_HEAP.heap.initial && chunkBytes < SMALL_HEAP.chunk.initial);
  });
});
