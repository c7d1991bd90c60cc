import assert from "node:assert/strict";
import { HOUR, MINUTE, SECOND } from "../../../modules/base/time.js";
import { BASE, OutputsRig, ScriptedMeter, VOLUME } from "../rig.js";

const METER = `${BASE}/ABC-10000001-07`;

describe("MQTT topics", () => {
  let rig;
  let meter;

  beforeEach(async () => {
    rig = new OutputsRig();
    await rig.configure("mqtt", { enabled: true, host: "broker" });
    meter = await rig.list(1, VOLUME, { name: 'Flat "3"/#+' });
  });

  it("retains a state with the meter's identity, the time and the values by key", () => {
    const { identity, name, id, medium, time, values } = rig.retainedJson(`${METER}/state`);
    assert.deepEqual(
      { identity, name, id, medium, time, values },
      {
        identity: "ABC-10000001-07",
        name: 'Flat "3"/#+',
        id: "10000001",
        medium: "water",
        time: "2026-03-10T08:20:01Z",
        values: { volume: { value: 1234.567, unit: "m³" } },
      },
    );
  });

  it("publishes nothing while a large request has the heap, and catches up afterwards", async () => {
    const volume = () => rig.retainedJson(`${METER}/state`).values.volume.value;
    const release = await rig.heapBudget.reserve("large");
    meter.records = "04 13 E8 03 00 00";
    await rig.read(1);
    assert.equal(volume(), 1234.567);
    release();
    await rig.clock.advance(SECOND);
    assert.equal(volume(), 1);
  });

  it("writes every digit of a 64-bit counter", async () => {
    meter.records = "07 13 FF FF FF FF FF FF FF 7F";
    await rig.read(1);
    assert.match(rig.broker.retained.get(`${METER}/state`), /"value":9223372036854775\.807,/);
  });

  it("publishes null, not 0, for a value that the meter marks invalid", async () => {
    meter.records = "04 13 00 00 00 80";
    await rig.read(1);
    assert.equal(rig.retainedJson(`${METER}/state`).values.volume.value, null);
  });

  it("connects with a client id that MQTT 3.1.1 obliges every broker to take", async () => {
    const { connect } = rig.broker;
    const ids = [];
    rig.broker.connect = (options, listener) => {
      ids.push(options.clientId);
      return connect(options, listener);
    };
    rig.restart();
    await rig.pass(SECOND);
    assert.match(ids[0], /^[0-9A-Za-z]{1,23}$/);
  });

  it("says online first, and leaves offline as its last will", async () => {
    assert.deepEqual([rig.messages[0].topic, rig.messages[0].payload], [`${BASE}/availability`, "online"]);
    await rig.configure("mqtt", { enabled: false });
    assert.equal(rig.broker.retained.get(`${BASE}/availability`), "offline");
  });

  it("marks a silent meter offline once, keeps its state, and marks it online when it is back", async () => {
    rig.wire.remove(meter);
    await rig.read(1);
    await rig.read(1);
    assert.equal(rig.retainedJson(`${METER}/state`).values.volume.value, 1234.567);
    rig.wire.add(meter);
    await rig.read(1);
    assert.deepEqual(rig.payloads(`${METER}/availability`), ["online", "offline", "online"]);
  });

  it("reads a meter on command", async () => {
    meter.records = "0C 13 00 50 23 01";
    rig.broker.publish(`${METER}/read`, "");
    await rig.pass(2 * SECOND);
    assert.equal(rig.retainedJson(`${METER}/state`).values.volume.value, 1235);
  });

  it("makes at most two reads of a flood of commands, and none for an unknown meter", async () => {
    for (let count = 0; count < 200; count++) rig.broker.publish(`${METER}/read`, "PRESS");
    rig.broker.publish(`${BASE}/__proto__/read`, "PRESS");
    await rig.pass(MINUTE);
    assert.equal(rig.logger.health(1).counters.reads, 1 + 2);
    assert.equal(rig.outputs.status().mqtt.error, null);
  });

  it("does not obey a retained command again at each connection", async () => {
    rig.broker.stop();
    rig.broker.publish(`${METER}/read`, "PRESS", true);
    rig.broker.start();
    await rig.pass(MINUTE);
    assert.equal(rig.outputs.status().mqtt.state, "connected");
    assert.equal(rig.logger.health(1).counters.reads, 1);
  });

  it("restores the retained topics of a broker that has forgotten them", async () => {
    const before = new Map(rig.broker.retained);
    rig.broker.stop({ forget: true });
    rig.broker.start();
    await rig.pass(MINUTE);
    assert.deepEqual(rig.broker.retained, before);
  });

  it("publishes the other meters if the broker disconnects at one meter's message", async () => {
    await rig.list(2);
    const hangUp = () => {
      rig.broker.stop({ forget: true });
      rig.broker.start();
    };
    rig.broker.subscribe(`${METER}/state`, hangUp);
    hangUp();
    rig.messages.length = 0;
    await rig.pass(MINUTE);
    assert.notDeepEqual(rig.payloads(`${BASE}/ABC-10000002-07/state`), []);
  });

  it("empties the topics of a meter that was deleted while the broker was away, even after a restart", async () => {
    rig.broker.stop();
    rig.logger.meters.remove(1);
    rig.restart();
    rig.broker.start();
    await rig.pass(MINUTE);
    assert.deepEqual(retained("ABC"), []);
  });

  it("gives an exchanged meter topics of its own, and empties those of the old one", async () => {
    rig.wire.remove(meter);
    rig.wire.add(new ScriptedMeter("0C 13 05 00 00 00", { id: 0x20000002, primary: 1 }));
    await rig.read(1);
    assert.deepEqual(retained("10000001"), []);
    assert.equal(rig.retainedJson(`${BASE}/ABC-20000002-07/state`).values.volume.value, 0.005);
  });

  it("moves to a new prefix and gateway id, and leaves nothing behind", async () => {
    await rig.configure("mqtt", { prefix: "site/7", gatewayId: "cellar" });
    assert.deepEqual(retained("a1b2c3"), []);
    assert.equal(rig.broker.retained.get("site/7/cellar/ABC-10000001-07/availability"), "online");
  });

  it("leaves 20 ms between messages, however many are due", async () => {
    for (let primary = 2; primary <= 6; primary++) await rig.list(primary);
    rig.messages.length = 0;
    rig.restart();
    await rig.pass(HOUR);
    const gaps = rig.messages.slice(2).map(({ at }, index) => at - rig.messages[index + 1].at);
    assert.ok(gaps.length > 6 * 3 && Math.min(...gaps) >= 20, `${gaps}`);
  });

  function retained(part) {
    return [...rig.broker.retained.keys()].filter((topic) => topic.includes(part));
  }
});
