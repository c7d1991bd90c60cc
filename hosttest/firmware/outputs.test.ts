import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import ModbusClient from "modbus-serial";
import { MINUTE } from "../../modules/base/time.js";
import { issue } from "../blackbox/peers/certificates.js";
import { LOGIN, startMosquitto } from "../blackbox/peers/mosquitto.js";
import { skipWithout } from "../blackbox/peers/programs.js";
import { until } from "../blackbox/site.js";
import { bytes } from "../outputs/rig.js";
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

const MODBUS_PORT = 5020;
const TRANSPARENT_PORT = 10001;

describe("the firmware with 250 meters and all four outputs", function () {
  this.timeout(20 * MINUTE);
  let broker;
  let site;

  before(async function () {
    skipWithout(this, "mosquitto", "mosquitto_passwd", "openssl");
    const root = issue("Root", { authority: true, key: 4096 });
    broker = await startMosquitto({ tls: issue("Broker", { issuer: root, names: "IP:127.0.0.1", key: 2048 }) });
    site = await startFullSite();
    report("outputs off, at rest", await atRest(site));
    const mqtt = { host: "127.0.0.1", port: broker.tlsPorts.tls, ...LOGIN, tls: true, certificate: root.pem };
    await site.json("PATCH", "/api/settings/mqtt", { enabled: true, ...mqtt });
    await site.json("PATCH", "/api/settings/modbus", { enabled: true, port: MODBUS_PORT });
    await site.json("PATCH", "/api/settings/transparent", { enabled: true, port: TRANSPARENT_PORT, baud: 38400 });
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

  async function readRegisters() {
    const client = new ModbusClient();
    await client.connectTCP("127.0.0.1", { port: MODBUS_PORT });
    client.setTimeout(MINUTE);
    for (let number = 1; number <= METER_COUNT; number++) {
      assert.equal((await client.readInputRegisters(256 * number, 125)).data[1], number);
    }
    await new Promise((resolve) => client.close(resolve));
  }

  async function pingMeter() {
    const socket = connect(TRANSPARENT_PORT, "127.0.0.1");
    socket.write(bytes("10 40 01 41 16"));
    assert.deepEqual(await once(socket, "data"), [bytes("E5")]);
    socket.destroy();
  }

  async function scrape() {
    assert.equal((await download(site, "/metrics")).match(/^tallybus_meter_info/gm).length, METER_COUNT);
  }

  /** Each of four clients keeps one output busy. The fourth is a person at the page. */
  async function useOutput(_, client) {
    if (client === 0) await Promise.all([readRegisters(), readRegisters(), readRegisters()]);
    else if (client === 1) await scrape();
    else if (client === 2) await download(site, "/api/modbus/map.csv").then(pingMeter);
    else await browse(site, 0);
  }

  it("publishes every meter over TLS", async () => {
    await Promise.all([pollRound(site), allPublished()]);
    report("outputs on, at rest", await atRest(site));
    const startedAt = performance.now();
    await scrape();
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
