import assert from "node:assert/strict";
import { HOUR, MINUTE, SECOND } from "../../../modules/base/time.js";
import { parseBrokerUrl } from "../../../modules/outputs/mqtt/url.js";
import { BASE, OutputsRig } from "../rig.js";

const login = { user: "meter", password: "p@ss:word" };

describe("the connection to the broker", () => {
  it("is not tried until MQTT is switched on", async () => {
    const rig = new OutputsRig();
    await rig.list(1);
    assert.deepEqual([rig.outputs.status().mqtt, rig.messages], [{ state: "off" }, []]);
  });

  it("doubles its wait from a second to a minute, less up to a quarter", async () => {
    const rig = new OutputsRig({ mqttUrl: "mqtt://broker", broker: { latency: 0 } });
    const attempts = [];
    rig.broker.onAttempt = (at) => attempts.push(at);
    rig.broker.stop();
    await rig.pass(10 * MINUTE);
    for (const [index, seconds] of [1, 2, 4, 8, 16, 32, 60, 60, 60].entries()) {
      const wait = (attempts[index + 1] - attempts[index]) / SECOND;
      assert.ok(wait >= 0.75 * seconds && wait <= seconds, `${wait} s in place of ${seconds} s`);
    }
    assert.equal(rig.outputs.status().mqtt.error.code, "mqtt-unreachable");
  });

  it("returns within a second after a connection that was stable", async () => {
    const rig = new OutputsRig({ mqttUrl: "mqtt://broker" });
    rig.broker.stop();
    await rig.pass(10 * MINUTE);
    rig.broker.start();
    await rig.pass(HOUR);
    rig.broker.stop();
    rig.broker.start();
    await rig.pass(1.1 * SECOND);
    assert.equal(rig.outputs.status().mqtt.state, "connected");
  });

  it("names a refused login, and connects once the password is right", async () => {
    const rig = new OutputsRig({ broker: { login } });
    await rig.configure("mqtt", { enabled: true, host: "broker", user: "meter", password: "wrong" });
    assert.equal(rig.outputs.status().mqtt.error.code, "mqtt-login");
    await rig.configure("mqtt", login);
    assert.equal(rig.broker.retained.get(`${BASE}/availability`), "online");
  });

  it("takes the broker from a URL, whatever the settings say, and the prefix from the settings", async () => {
    const rig = new OutputsRig({ mqttUrl: "mqtt://meter:p%40ss:word@broker", broker: { login } });
    await rig.configure("mqtt", { enabled: false, host: "other", user: "other", password: "other", prefix: "site" });
    assert.equal(rig.broker.retained.get("site/a1b2c3/availability"), "online");
  });

  it("reads TLS, an IPv6 address and a port from a URL", () => {
    assert.deepEqual(parseBrokerUrl("mqtts://[::1]:8884"), {
      host: "::1",
      port: 8884,
      user: null,
      password: null,
      tls: true,
    });
  });

  for (const url of ["broker", "http://broker", "mqtt://", "mqtt://u:secret%@broker", "mqtt://u:secret@broker:99999"]) {
    it(`refuses the URL ${url} without quoting a password`, () => {
      assert.throws(
        () => parseBrokerUrl(url),
        ({ code, message }) => code.startsWith("invalid-") && !message.includes("secret"),
      );
    });
  }

  for (const [code, patch] of [
    ["mqtt-incomplete", { enabled: true }],
    ["mqtt-incomplete", { password: "alone" }],
    ["invalid-field", { host: "mqtt://broker" }],
    ["invalid-field", { prefix: "a/#" }],
    ["invalid-field", { gatewayId: "a/b" }],
    ["invalid-certificate", { certificate: "-----BEGIN PRIVATE KEY-----\nMIIE\n-----END PRIVATE KEY-----" }],
  ]) {
    it(`refuses the settings ${JSON.stringify(patch)}`, () =>
      assert.rejects(new OutputsRig().configure("mqtt", patch), { code }));
  }
});
