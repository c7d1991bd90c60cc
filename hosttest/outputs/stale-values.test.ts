import assert from "node:assert/strict";
import { SECOND } from "../../modules/base/time.js";
import { MeterRegisters } from "../../modules/outputs/modbus/registers.js";
import { BASE, OutputsRig, VOLUME } from "./rig.js";

/** 9 l/h. */
const FLOW = "01 3B 09";
/** Announces another telegram, which never comes. */
const MORE_FOLLOWS = "1F";

describe("a logged value that a broken readout lacks", () => {
  let rig;
  let meter;
  const flowState = () => rig.retainedJson(`${BASE}/ABC-10000001-07/state`).values.volume_flow;
  const flowMetrics = () =>
    [...rig.scrape()]
      .join("")
      .match(/^tallybus_.*key="volume_flow".*$/gm)
      .map((line) => line.replace(/\{.*\}/, ""));
  /** The second value of meter 1 starts at register 256 + 16 + 8: float, integer, exponent, quality. */
  const flowRegisters = () => {
    const registers = Buffer.alloc(16);
    new MeterRegisters(rig).read(280, registers);
    return [registers.readBigInt64BE(4), registers.readInt16BE(12), registers.readUInt16BE(14)];
  };

  beforeEach(async () => {
    rig = new OutputsRig({ mqttUrl: "mqtt://broker" });
    meter = await rig.list(1, `${VOLUME} ${FLOW}`, { logged: ["volume", "volume_flow"] });
    meter.records = `${VOLUME} ${MORE_FOLLOWS}`;
    await rig.read(1);
  });

  it("stays in MQTT, the metrics and Modbus, marked as stale", () => {
    assert.deepEqual(flowState(), { value: 0.009, unit: "m³/h", stale: true });
    assert.deepEqual(flowMetrics(), [
      `tallybus_flow_cubic_meters_per_second ${0.009 / 3600}`,
      "tallybus_value_stale 1",
    ]);
    assert.deepEqual(flowRegisters(), [9n, -3, 2]);
  });

  it("keeps its Home Assistant entity over a restart", async () => {
    rig.restart();
    await rig.pass(10 * SECOND);
    assert.ok(rig.retainedJson("homeassistant/device/tallybus_a1b2c3_ABC-10000001-07/config").cmps.volume_flow);
  });

  it("loses the mark with the next whole readout", async () => {
    meter.records = `${VOLUME} ${FLOW}`;
    await rig.read(1);
    assert.deepEqual(flowState(), { value: 0.009, unit: "m³/h" });
    assert.equal(flowMetrics().length, 1);
    assert.deepEqual(flowRegisters(), [9n, -3, 1]);
  });
});
