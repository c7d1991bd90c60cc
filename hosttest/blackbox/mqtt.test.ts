import assert from "node:assert/strict";
import { GenericMeter } from "../../simulator/generic-meter.js";
import { assertAcceptable } from "../outputs/mqtt/home-assistant.js";
import { issue } from "./peers/certificates.js";
import { LOGIN, startMosquitto } from "./peers/mosquitto.js";
import { freePort, skipWithout } from "./peers/programs.js";
import { startSite, until } from "./site.js";

const BASE = "site/cellar";
const METER = `${BASE}/SIW-10000001-07`;
const CONFIG = "homeassistant/device/tallybus_cellar_SIW-10000001-07/config";

describe("MQTT with Mosquitto", () => {
  let authority;
  let broker;
  let site;

  before(async function () {
    skipWithout(this, "mosquitto", "mosquitto_passwd", "openssl");
    authority = issue("Authority", { authority: true });
    broker = await startMosquitto({
      right: issue("Broker", { issuer: authority, names: "IP:127.0.0.1" }),
      misnamed: issue("Broker", { issuer: authority, names: "DNS:other.test" }),
      forged: issue("Broker", { issuer: issue("Authority", { authority: true }), names: "IP:127.0.0.1" }),
    });
    // A litre a millisecond, so that no two readings are alike.
    const options = { id: 0x10000001, primary: 1, baud: 9600, rate: 3_600_000, start: 0, telegrams: 4 };
    site = await startSite({ meters: (clock) => [new GenericMeter(clock, options)] });
    await configure({ enabled: true, host: "127.0.0.1", prefix: "site", gatewayId: "cellar" });
    await site.addMeter({ address: 1, baud: 9600, name: "Küche 🚰" });
  });

  after(async () => {
    await broker?.close();
    await site?.stop();
  });

  function configure(patch) {
    return site.json("PATCH", "/api/settings/mqtt", { port: broker.port, tls: false, ...LOGIN, ...patch });
  }

  const status = async () => (await site.get("/api/status")).outputs.mqtt;
  const last = (topic) => broker.payloads(topic).at(-1);
  const volumeOf = (payload) => JSON.parse(payload).values.volume.value;

  async function readNow() {
    const { records } = await site.json("POST", "/api/meters/1/read");
    return records[0].value;
  }

  async function assertPublishes() {
    const volume = await readNow();
    await until(() => broker.payloads(`${METER}/state`).map(volumeOf).includes(volume), "the state");
  }

  it("publishes availability, discovery and the state", async () => {
    await until(() => last(`${METER}/availability`) === "online");
    const state = JSON.parse(last(`${METER}/state`));
    assert.deepEqual([last(`${BASE}/availability`), state.name], ["online", "Küche 🚰"]);
    assertAcceptable(CONFIG, JSON.parse(last(CONFIG)), state.values);
    await assertPublishes();
  });

  it("reads a meter on an empty command, also after one that is far too long", async () => {
    const before = volumeOf(last(`${METER}/state`));
    await broker.publish(`${METER}/read`, "x".repeat(50_000));
    await broker.publish(`${METER}/read`, "");
    await until(() => volumeOf(last(`${METER}/state`)) > before);
  });

  it("repeats discovery when Home Assistant comes online", async () => {
    const before = broker.payloads(CONFIG).length;
    await broker.publish("homeassistant/status", "online");
    await until(() => broker.payloads(CONFIG).length > before);
  });

  it("loses no reading while the broker is stopped and the gateway restarts", async () => {
    await broker.stop();
    await until(async () => (await status()).state !== "connected");
    const volumes = [await readNow(), await readNow()];
    await site.restart();
    volumes.push(await readNow());
    await broker.start();
    const history = () => broker.payloads(`${METER}/history`);
    await until(() => volumes.every((volume) => history().map(volumeOf).includes(volume)), "the backlog");
    await assertPublishes();
    const states = broker.payloads(`${METER}/state`).map(volumeOf);
    assert.ok(!states.includes(volumes[0]));
  });

  it("has the broker say offline when the gateway stops", async () => {
    const before = broker.payloads(`${BASE}/availability`).length;
    await site.restart();
    const since = () => broker.payloads(`${BASE}/availability`).slice(before);
    await until(() => since().length >= 2);
    assert.deepEqual(since(), ["offline", "online"]);
  });

  it("publishes over TLS to a broker whose certificate the authority has signed", async () => {
    await configure({ tls: true, port: broker.tlsPorts.right, certificate: authority.pem });
    await assertPublishes();
  });

  for (const [what, code, patch] of [
    ["a wrong password", "login", () => ({ password: "wrong" })],
    ["a port that is closed", "unreachable", async () => ({ port: await freePort() })],
    ["a certificate for another name", "certificate", () => ({ tls: true, port: broker.tlsPorts.misnamed })],
    ["a certificate of another authority", "certificate", () => ({ tls: true, port: broker.tlsPorts.forged })],
    ["an unknown authority", "certificate", () => ({ tls: true, port: broker.tlsPorts.right, certificate: null })],
    ["TLS to a plain port", "tls", () => ({ tls: true })],
    ["plain MQTT to a TLS port", "refused", () => ({ port: broker.tlsPorts.right })],
  ]) {
    it(`reports ${what} as mqtt-${code}, and publishes nothing`, async () => {
      await configure({ certificate: authority.pem, ...(await patch()) });
      const error = await until(async () => (await status()).error);
      assert.deepEqual([error.code, (await status()).published], [`mqtt-${code}`, 0], error.message);
    });
  }

  it("removes a deleted meter from Home Assistant", async () => {
    await configure({});
    await site.json("DELETE", "/api/meters/1");
    await until(() => [CONFIG, `${METER}/state`, `${METER}/availability`].every((topic) => last(topic) === ""));
  });
});
