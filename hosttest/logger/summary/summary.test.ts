import assert from "node:assert/strict";
import { json } from "../../../modules/base/json.js";
import { HOUR, MINUTE } from "../../../modules/base/time.js";
import { demoMeters } from "../../../simulator/devices/index.js";
import { SimulatedMeter } from "../../../simulator/meter.js";
import { Rig } from "../rig.js";

/** Sends these records, one array to a telegram, and starts again from the first after `breaksAfter` of them. */
class ScriptedMeter extends SimulatedMeter {
  breaksAfter = Infinity;

  constructor(telegrams, id = 0x11111111, primary = 1) {
    super({ id, manufacturer: 0x4d37, version: 1, medium: 7, primary, honoursFcb: true });
    this.telegrams = telegrams;
  }

  telegramCount() {
    return Math.min(this.telegrams.length, this.breaksAfter);
  }

  telegram(index) {
    return this.variableData([...this.telegrams[index], ...(index + 1 < this.telegrams.length ? [0x1f] : [])]);
  }
}

const VOLUME_7_LITRES = [0x01, 0x13, 0x07];
const FLOW_9_LITRES = [0x01, 0x3b, 0x09];

async function rigWith(telegrams, entry = {}) {
  const rig = new Rig();
  rig.meter = new ScriptedMeter(telegrams);
  rig.wire.add(rig.meter);
  rig.logger.meters.add({ address: "1", ...entry });
  await rig.pass(MINUTE);
  return rig;
}

const summaryOf = ({ logger }, number = 1) => logger.summary(logger.meters.get(number));
const loggedOf = (rig, number) => summaryOf(rig, number).logged.map(({ key, value }) => `${key} ${value}`);
const parsed = (value) => JSON.parse(json(value));

function forbidTelegrams({ store }) {
  store.readouts.get = () => assert.fail("A telegram was read.");
}

describe("a reading's summary", () => {
  it("equals the decoded reading of each of the five devices after a restart, and needs no telegram", async () => {
    const rig = new Rig();
    for (const meter of demoMeters(rig.clock)) rig.wire.add(meter);
    const entries = () => [...rig.logger.meters.entries()];
    for (const address of [1, 2, 3, 7, 8]) rig.logger.meters.add({ address });
    await rig.pass(MINUTE);
    const readings = entries().map((entry) => rig.logger.latest(entry).reading);
    rig.restart();
    forbidTelegrams(rig);
    const summaries = entries().map((entry) => rig.logger.summary(entry));
    assert.deepEqual(
      summaries.map(({ head, headlines }) => parsed([head, headlines])),
      readings.map((reading) => parsed([reading.head(), reading.headlines()])),
    );
  });

  it("keeps every digit of a 64-bit counter, and the bytes of an invalid value", async () => {
    const largest = [0x07, 0x13, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x7f];
    const rig = await rigWith([[...largest, 0x0a, 0x3b, 0xdd, 0xdd]]);
    forbidTelegrams(rig);
    assert.deepEqual(loggedOf(rig), ["volume 9223372036854775.807", "volume_flow null"]);
    assert.equal(summaryOf(rig).logged[1].raw, "DDDD");
  });

  it("follows a new choice of logged values before the next poll", async () => {
    const rig = await rigWith([[...VOLUME_7_LITRES, ...FLOW_9_LITRES]]);
    rig.logger.meters.update(1, { logged: ["volume_flow"] });
    assert.deepEqual(loggedOf(rig), ["volume_flow 0.009"]);
  });

  it("is decoded from a readout that an earlier release stored without one", async () => {
    const rig = await rigWith([VOLUME_7_LITRES]);
    const { readout, utc } = rig.store.readouts.get(1);
    rig.store.readouts.put(1, readout, utc);
    assert.deepEqual([loggedOf(rig), summaryOf(rig).utc], [["volume 0.007"], utc]);
  });

  it("is right for more kinds of meter than the store has layouts for, and for later kinds in their place", async () => {
    const rig = new Rig();
    const stored = (storage) => [0x81, 0x80 | (storage & 0xf), storage >> 4, 0x13, 0x07];
    const meters = [];
    for (let number = 1; number <= 140; number++) {
      meters.push(new ScriptedMeter([stored(number)], 0x10000000 + number, number));
      rig.wire.add(meters.at(-1));
      rig.logger.meters.add({ address: number, logged: [`volume_storage_${2 * number}`] });
    }
    await rig.pass(10 * MINUTE);
    for (let number = 1; number <= 140; number++) {
      assert.deepEqual(loggedOf(rig, number), [`volume_storage_${2 * number} 0.007`]);
    }
    assert.equal(rig.store.readouts.summary(140), undefined);
    rig.logger.meters.remove(1);
    await rig.run(rig.logger.readNow(140));
    forbidTelegrams(rig);
    assert.deepEqual([loggedOf(rig, 2), loggedOf(rig, 140)].flat(), [
      "volume_storage_4 0.007",
      "volume_storage_280 0.007",
    ]);
  });

  it("has the values of telegrams that the store had no room for", async () => {
    const filler = Array(230).fill(0x2f);
    const telegrams = Array.from({ length: 16 }, (_, index) => [0x81, index, 0x13, index, ...filler]);
    const rig = await rigWith(telegrams, { logged: ["volume_storage_30"] });
    rig.restart();
    assert.deepEqual([summaryOf(rig).partial, loggedOf(rig)], [true, ["volume_storage_30 0.015"]]);
  });
});

describe("a readout that breaks off", () => {
  for (const [choice, logged] of [
    ["the headline values", []],
    ["chosen values", ["volume", "volume_flow"]],
  ]) {
    it(`leaves ${choice} of its later telegrams stale, also over a restart, until they come again`, async () => {
      const rig = await rigWith([VOLUME_7_LITRES, FLOW_9_LITRES], { logged });
      const from = rig.logger.history.end();
      rig.meter.breaksAfter = 1;
      await rig.pass(2 * HOUR);
      rig.restart();
      await rig.pass(MINUTE);
      const { state, problem } = rig.logger.health(1);
      assert.deepEqual([state, problem], ["fault", "readout-incomplete"]);
      assert.deepEqual([loggedOf(rig), summaryOf(rig).stale], [["volume 0.007", "volume_flow 0.009"], ["volume_flow"]]);
      const inHistory = rig.logger.history.after(from).values.map(({ key }) => key);
      assert.deepEqual(inHistory, ["volume"]);

      rig.meter.breaksAfter = 2;
      await rig.pass(HOUR);
      assert.deepEqual([rig.logger.health(1).state, summaryOf(rig).stale], ["ok", []]);
      assert.deepEqual(rig.eventCodes(), ["meter-fault", "meter-ok"]);
    });
  }

  it("does not log the headline values in place of chosen ones that are all stale", async () => {
    const rig = await rigWith([VOLUME_7_LITRES, FLOW_9_LITRES], { logged: ["volume_flow"] });
    const from = rig.logger.history.end();
    rig.meter.breaksAfter = 1;
    await rig.pass(HOUR);
    assert.deepEqual([loggedOf(rig), rig.logger.history.after(from)], [["volume_flow 0.009"], undefined]);
  });

  it("hands no value on to the meter that replaces it", async () => {
    const rig = await rigWith([VOLUME_7_LITRES, FLOW_9_LITRES], { logged: ["volume", "volume_flow"] });
    rig.wire.remove(rig.meter);
    rig.wire.add(new ScriptedMeter([VOLUME_7_LITRES], 0x22222222));
    await rig.pass(HOUR);
    assert.deepEqual([loggedOf(rig), rig.logger.health(1).state], [["volume 0.007"], "ok"]);
  });
});
