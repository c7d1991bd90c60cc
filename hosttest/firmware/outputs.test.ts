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

describe("the firmware with 250 meters and all four outputs", function () {
  this.timeout(20 * MINUTE);
  let broker;
  let site;

  before(async function () {
    skipWithout(this, "mosquitto", "mosquitto_passwd", "openssl");
    broker = await startTlsBroker();
    site = await startFullSite();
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
    report("outputs in use, at most", fullest(await underLoad(site, work, useOutput)));
  });
});
