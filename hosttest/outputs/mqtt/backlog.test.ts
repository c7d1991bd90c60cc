import assert from "node:assert/strict";
import { HOUR, MINUTE } from "../../../modules/base/time.js";
import { BASE, OutputsRig } from "../rig.js";

const METER = `${BASE}/SIW-10000001-07`;

describe("readings logged while the broker was away", () => {
  let rig;
  /** The time and the volume of each answer, as the meter gave it. */
  let truth;

  async function start(options, interval = 600) {
    rig = new OutputsRig(options);
    truth = [];
    await rig.configure("mqtt", { enabled: true, host: "broker" });
    const meter = rig.connect({ id: 0x10000001, primary: 1, rate: 6000 });
    rig.wire.onRequest = ({ kind }) => kind === "REQ_UD2" && truth.push({ at: rig.clock.uptime(), meter });
    rig.logger.meters.add({ address: 1, interval });
    await rig.pass(MINUTE);
  }

  function history() {
    return rig.payloads(`${METER}/history`).map((payload) => JSON.parse(payload));
  }

  function assertComplete(delivered) {
    assert.equal(delivered.length, truth.length);
    for (const [index, { at, meter }] of truth.entries()) {
      const { time, values } = delivered[index];
      assert.ok(Math.abs(Date.parse(time) - (rig.clock.utc() - rig.clock.uptime() + at)) < 2000, time);
      assert.ok(Math.abs(values.volume.value - meter.total(at)) < 0.0015, `${values.volume.value} at ${time}`);
    }
  }

  function withoutRepeats() {
    return [...new Map(history().map((reading) => [reading.time, reading])).values()];
  }

  it("are all delivered, in order and with their own time", async () => {
    await start();
    rig.broker.stop();
    await rig.pass(24 * HOUR);
    assert.equal(rig.outputs.status().mqtt.backlog, true);
    rig.broker.start();
    await rig.pass(5 * MINUTE);
    assert.equal(truth.length, 24 * 6 + 1);
    assertComplete(history());
    assert.equal(rig.outputs.status().mqtt.backlog, false);
  });

  it("do not disturb the state, which comes before the backlog has ended", async () => {
    await start();
    rig.broker.stop();
    await rig.pass(5 * HOUR);
    rig.messages.length = 0;
    rig.broker.start();
    await rig.pass(5 * MINUTE);
    const states = rig.payloads(`${METER}/state`).map((payload) => JSON.parse(payload).time);
    assert.deepEqual(states, [history().at(-1).time]);
    assert.equal(rig.messages.at(-1).topic, `${METER}/history`);
    assert.equal(rig.broker.retained.has(`${METER}/history`), false);
  });

  it("survive a restart of the gateway during the outage", async () => {
    await start();
    rig.broker.stop();
    await rig.pass(3 * HOUR);
    rig.restart();
    await rig.pass(3 * HOUR);
    rig.broker.start();
    await rig.pass(5 * MINUTE);
    assertComplete(history());
  });

  it("include one that was sent into a dead connection", async () => {
    await start();
    await rig.pass(8.5 * MINUTE);
    rig.broker.silence();
    await rig.pass(HOUR);
    rig.broker.start();
    await rig.pass(5 * MINUTE);
    assertComplete(history());
  });

  it("are delivered at least once through a connection that keeps breaking", async () => {
    await start();
    rig.broker.stop();
    await rig.pass(12 * HOUR);
    rig.broker.subscribe(`${METER}/history`, () => {
      if (history().length % 7) return;
      rig.broker.stop();
      rig.broker.start();
    });
    rig.broker.start();
    await rig.pass(25 * MINUTE);
    assert.ok(history().length > truth.length);
    assertComplete(withoutRepeats());
  });

  it("wait for the clock after a start, and then get their true time", async () => {
    await start({ time: null });
    assert.deepEqual(history(), []);
    rig.clock.setUtc(Date.parse("2026-03-10T08:21:00Z"));
    rig.logger.checkClock();
    await rig.pass(12 * MINUTE);
    assertComplete(history());
  });

  it("go out without a time after ten minutes, where the clock is never set", async () => {
    await start({ time: null }, 3600);
    await rig.pass(9.5 * MINUTE);
    assert.deepEqual(
      history().map(({ time }) => time),
      [null],
    );
  });

  it("do not include what was logged before MQTT was first switched on", async () => {
    rig = new OutputsRig();
    await rig.list(1);
    await rig.configure("mqtt", { enabled: true, host: "broker" });
    assert.deepEqual(rig.payloads(`${BASE}/ABC-10000001-07/history`), []);
    await rig.read(1);
    assert.equal(rig.payloads(`${BASE}/ABC-10000001-07/history`).length, 1);
  });
});
