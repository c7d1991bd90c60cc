import assert from "node:assert/strict";
import { MINUTE, SECOND } from "../../../modules/base/time.js";
import { demoMeters } from "../../../simulator/devices/index.js";
import { BASE, OutputsRig, VOLUME } from "../rig.js";
import { assertAcceptable } from "./home-assistant.js";

const CONFIG = "homeassistant/device/tallybus_a1b2c3_ABC-10000001-07/config";
const FLOW = "02 3B 2C 01";
const DUE_DATE_VOLUME = "4C 13 00 00 20 01";
const DUE_DATE = "42 6C 5F 3C";
const CUT_SHORT = "0C 13 67";

describe("Home Assistant discovery", () => {
  let rig;

  beforeEach(async () => {
    rig = new OutputsRig();
    await rig.configure("mqtt", { enabled: true, host: "broker" });
  });

  function configs() {
    return [...rig.broker.retained].filter(([topic]) => topic.startsWith("homeassistant/"));
  }

  function assertAllAcceptable(count) {
    assert.equal(configs().length, count + 1);
    for (const [topic, payload] of configs()) {
      const config = JSON.parse(payload);
      assertAcceptable(topic, config, config.stat_t && rig.retainedJson(config.stat_t).values);
    }
  }

  it("keeps Home Assistant's rules for the five devices", async () => {
    rig.wire.add(...demoMeters(rig.clock));
    for (let address = 1; address <= 10; address++) rig.logger.meters.add({ address });
    await rig.pass(MINUTE);
    assertAllAcceptable(10);
  });

  it("keeps them for every VIF of the three tables, as a number and as text", async () => {
    let primary = 0;
    for (const table of ["", "FB", "FD"]) {
      const codes = Array.from({ length: 0x7b }, (_, code) => table + code.toString(16).padStart(2, "0"));
      while (codes.length) {
        const records = codes.splice(0, 16).map((vif) => `04 ${vif} 01 02 21 03 0D ${vif} 02 42 41`);
        await rig.list(++primary, records.join(" "));
      }
    }
    assertAllAcceptable(primary);
  });

  for (const [what, medium, records, key, expected] of [
    ["a water meter's volume", 0x07, VOLUME, "volume", ["m³", "water", "total_increasing"]],
    ["a gas meter's volume", 0x03, VOLUME, "volume", ["m³", "gas", "total_increasing"]],
    ["a heat meter's volume", 0x04, VOLUME, "volume", ["m³", "volume", "total_increasing"]],
    ["energy", 0x02, "0C 06 01 00 00 00", "energy", ["kWh", "energy", "total_increasing"]],
    ["energy in joules", 0x04, "0C 0E 01 00 00 00", "energy", ["MJ", "energy", "total_increasing"]],
    ["a negative total", 0x02, "04 06 FF FF FF FF", "energy", ["kWh", "energy", "total"]],
    ["a negative total in BCD", 0x02, "0A 06 02 F0", "energy", ["kWh", "energy", "total"]],
    ["reactive energy", 0x02, "0C FB 02 01 00 00 00", "reactive_energy", ["kvarh", undefined, "total_increasing"]],
    ["power", 0x02, "02 2B 01 00", "power", ["W", "power", "measurement"]],
    ["a flow", 0x07, FLOW, "volume_flow", ["m³/h", "volume_flow_rate", "measurement"]],
    ["a temperature", 0x04, "02 5A 8A 02", "flow_temperature", ["°C", "temperature", "measurement"]],
    ["a temperature difference", 0x04, "02 62 C8 00", "temperature_difference", ["K", undefined, "measurement"]],
    ["a due-date volume", 0x07, DUE_DATE_VOLUME, "volume_storage_1", ["m³", "water", undefined]],
    ["a maximum", 0x02, "12 2B 01 00", "power_maximum", ["W", "power", undefined]],
  ]) {
    it(`gives ${what} the unit and the classes ${expected.map((part) => part ?? "none").join(", ")}`, async () => {
      await rig.list(1, records, { medium });
      const { unit_of_meas, dev_cla, stat_cla } = JSON.parse(configs().at(-1)[1]).cmps[key];
      assert.deepEqual([unit_of_meas, dev_cla, stat_cla], expected);
    });
  }

  it("enables the headline values and those that the user logs, and no others", async () => {
    await rig.list(1, `${VOLUME} ${FLOW} ${DUE_DATE_VOLUME} ${DUE_DATE}`);
    const disabled = () => Object.entries(rig.retainedJson(CONFIG).cmps).filter(([, { en }]) => en === false);
    assert.deepEqual(
      disabled().map(([key, { ent_cat }]) => `${key} ${ent_cat}`),
      ["volume_storage_1 diagnostic", "date_storage_1 diagnostic"],
    );
    rig.logger.meters.update(1, { logged: ["volume", "volume_storage_1"] });
    await rig.pass(SECOND);
    assert.equal(disabled().length, 1);
  });

  it("points at the topics that are published, and names the gateway as via_device", async () => {
    await rig.list(1);
    const { stat_t, avty, dev, cmps } = rig.retainedJson(CONFIG);
    assert.equal(rig.retainedJson(stat_t).values.volume.value, 1234.567);
    assert.equal(cmps.volume.val_tpl, "{{ value_json['values'].get('volume', {}).get('value') }}");
    assert.deepEqual(
      avty.map(({ t }) => rig.broker.retained.get(t)),
      ["online", "online"],
    );
    assert.deepEqual([dev.via_device], rig.retainedJson("homeassistant/device/tallybus_a1b2c3/config").dev.ids);
    rig.broker.publish(cmps["read-now"].cmd_t, "PRESS");
    await rig.pass(2 * SECOND);
    assert.equal(rig.logger.health(1).counters.reads, 2);
  });

  it("is not sent again for another address, record order, scale or value", async () => {
    const meter = await rig.list(1, `${VOLUME} ${FLOW}`);
    Object.assign(meter, { primary: 9, records: `${FLOW} 0C 14 00 40 12 00` });
    rig.logger.meters.update(1, { address: 9 });
    await rig.pass(MINUTE);
    assert.equal(rig.retainedJson(`${BASE}/ABC-10000001-07/state`).values.volume.value, 1240);
    assert.equal(rig.payloads(CONFIG).length, 1);
    rig.restart();
    await rig.pass(MINUTE);
    const [before, after] = rig.payloads(CONFIG).map((payload) => JSON.parse(payload));
    assert.deepEqual(after, before);
  });

  it("follows a new name and a new record", async () => {
    const meter = await rig.list(1);
    rig.logger.meters.update(1, { name: "Küche {{ 1 }}" });
    meter.records = `${VOLUME} ${FLOW}`;
    await rig.read(1);
    const { dev, cmps } = rig.retainedJson(CONFIG);
    assert.deepEqual([dev.name, cmps.volume_flow.p], ["Küche {{ 1 }}", "sensor"]);
  });

  it("comes again, before the state, when Home Assistant says online", async () => {
    await rig.list(1);
    rig.broker.publish("homeassistant/status", "offline");
    await rig.pass(SECOND);
    rig.broker.publish("homeassistant/status", "online");
    await rig.pass(SECOND);
    const topics = rig.messages.map(({ topic }) => topic).filter((topic) => topic === CONFIG || /state$/.test(topic));
    const state = `${BASE}/ABC-10000001-07/state`;
    assert.deepEqual(topics, [CONFIG, state, CONFIG, state]);
  });

  it("comes again for Home Assistant's birth topic, which another discovery prefix does not move", async () => {
    await rig.configure("mqtt", { discoveryPrefix: "found" });
    rig.broker.publish("homeassistant/status", "online");
    await rig.pass(SECOND);
    assert.equal(rig.payloads("found/device/tallybus_a1b2c3/config").length, 2);
  });

  it("keeps the entities that a broken readout lacks, also when everything is sent again", async () => {
    const meter = await rig.list(1, `${FLOW} ${VOLUME}`);
    meter.records = `${FLOW} ${CUT_SHORT}`;
    await rig.read(1);
    rig.broker.publish("homeassistant/status", "online");
    await rig.pass(SECOND);
    assert.equal(rig.retainedJson(`${BASE}/ABC-10000001-07/state`).values.volume.stale, true);
    assert.ok(rig.retainedJson(CONFIG).cmps.volume);
  });

  it("has the good records of a meter whose readout is always broken", async () => {
    await rig.list(1, `${FLOW} ${CUT_SHORT}`);
    assert.ok(rig.retainedJson(CONFIG).cmps.volume_flow);
  });

  it("is emptied when the meter is deleted", async () => {
    await rig.list(1);
    rig.logger.meters.remove(1);
    await rig.pass(SECOND);
    assert.equal(rig.payloads(CONFIG).at(-1), "");
    assert.equal(configs().length, 1);
  });

  it("is withdrawn when it is switched off, and the state stays", async () => {
    await rig.list(1);
    await rig.configure("mqtt", { homeAssistant: false });
    assert.deepEqual(configs(), []);
    assert.ok(rig.broker.retained.has(`${BASE}/ABC-10000001-07/state`));
  });
});
