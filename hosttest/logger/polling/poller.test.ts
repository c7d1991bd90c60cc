import assert from "node:assert/strict";
import { HOUR, MINUTE } from "../../../modules/base/time.js";
import { SimulatedMeter } from "../../../simulator/meter.js";
import { Rig } from "../rig.js";

async function rigWithMeter(entry = {}) {
  const rig = new Rig();
  rig.meter = rig.connect({ id: 0x11111111, primary: 1, start: 5000, rate: 0 });
  rig.logger.meters.add({ address: "1", name: "Kitchen", ...entry });
  await rig.pass(MINUTE);
  return rig;
}

const entryOf = ({ logger }) => logger.meters.get(1);
const volumeOf = (rig) => String(rig.logger.latest(entryOf(rig)).reading.pick(["volume"])[0].value);
const eventCodes = ({ store }) => Array.from(store.events.recent(), ({ code }) => code);

/** The history as [id, key, value] in the order in which it was logged. */
function logged({ logger: { history } }, from) {
  const rows = [];
  for (let entry = history.after(from); entry; entry = history.after(entry.position)) {
    for (const { key, value } of entry.values) rows.push([history.physicalMeter(entry.source).id, key, String(value)]);
  }
  return rows;
}

describe("a poll", () => {
  it("waits until the heap has room for it, and then gives the room back", async () => {
    let hasRoom = false;
    let released = 0;
    const rig = new Rig({ reservePoll: () => (hasRoom ? () => released++ : undefined) });
    rig.connect({ id: 0x11111111, primary: 1 });
    rig.logger.meters.add({ address: "1" });
    await rig.pass(MINUTE);
    assert.equal(rig.logger.health(1).counters.reads, 0);
    hasRoom = true;
    await rig.pass(MINUTE);
    assert.deepEqual([rig.logger.health(1).counters.reads, released], [1, 1]);
  });

  it("keeps the last reading of a silent meter, logs nothing for it, and says why", async () => {
    const rig = await rigWithMeter();
    const from = rig.logger.history.end();
    rig.wire.remove(rig.meter);
    await rig.pass(HOUR);
    const { state, problem, counters } = rig.logger.health(1);
    assert.deepEqual([state, problem, counters.reads, counters.noAnswer > 0], ["silent", "no-answer", 1, true]);
    assert.equal(volumeOf(rig), "5");
    assert.deepEqual(logged(rig, from), []);
    assert.deepEqual(eventCodes(rig), ["meter-silent"]);
  });

  it("counts an answer that is cut short apart from a garbled one", async () => {
    const rig = await rigWithMeter();
    rig.wire.conditions.tamper = (answer) => (answer.length > 1 ? answer.slice(0, 20) : answer);
    await assert.rejects(rig.run(rig.logger.readNow(1)), { code: "cut-short" });
    const { cutShort, garbled, noAnswer } = rig.logger.health(1).counters;
    assert.deepEqual([cutShort > 0, garbled, noAnswer], [true, 0, 0]);

    rig.wire.conditions.tamper = (answer) => answer.map((byte, index) => (index === 20 ? byte ^ 3 : byte));
    await assert.rejects(rig.run(rig.logger.readNow(1)), { code: "garbled" });
    assert.ok(rig.logger.health(1).counters.garbled > 0);
    assert.equal(rig.logger.health(1).counters.cutShort, cutShort);
  });

  it("logs the headline values, or those that the user chose", async () => {
    const rig = await rigWithMeter();
    const keysOfNextPoll = async () => {
      const from = rig.logger.history.end();
      await rig.run(rig.logger.readNow(1));
      return logged(rig, from).map(([, key]) => key);
    };
    assert.deepEqual(await keysOfNextPoll(), ["volume", "volume_flow"]);
    rig.logger.meters.update(1, { logged: ["volume_storage_1"] });
    assert.deepEqual(await keysOfNextPoll(), ["volume_storage_1"]);
  });

  it("logs a meter that reports a low battery, and shows the fault", async () => {
    class Weak extends SimulatedMeter {
      telegram() {
        const answer = this.variableData([0x01, 0x13, 0x07]);
        // CI, id, manufacturer, version, medium and access number come before the status.
        answer[10] = 0x04;
        return answer;
      }
    }
    const rig = new Rig();
    rig.wire.add(new Weak({ id: 0x11111111, manufacturer: 0x4d37, version: 1, medium: 7, primary: 1 }));
    const from = rig.logger.history.end();
    rig.logger.meters.add({ address: "1" });
    await rig.pass(MINUTE);
    assert.deepEqual([rig.logger.health(1).state, rig.logger.health(1).problem], ["fault", "status-power-low"]);
    assert.deepEqual(logged(rig, from), [["11111111", "volume", "0.007"]]);
  });

  it("goes on after the converter was unplugged", async () => {
    const rig = await rigWithMeter({ interval: 60 });
    rig.wire.unplug();
    await rig.pass(HOUR);
    assert.equal(rig.logger.health(1).problem, "line-down");
    rig.wire.plugIn();
    await rig.pass(MINUTE + 5000);
    assert.equal(rig.logger.health(1).state, "ok");
  });
});

describe("the poller", () => {
  async function rigWithTwo() {
    const rig = await rigWithMeter();
    rig.connect({ id: 0x22222222, primary: 2 });
    rig.logger.meters.add({ address: "2" });
    await rig.pass(MINUTE);
    return rig;
  }

  it("goes on with the others when a meter's entry is damaged, whose number is then free", async () => {
    const rig = await rigWithTwo();
    const bytes = Buffer.from(rig.flash.bytes.buffer);
    const entry = '["Kitchen"';
    while (bytes.includes(entry)) bytes[bytes.indexOf(entry)] = 0;
    let timers = 0;
    const after = rig.clock.after.bind(rig.clock);
    rig.clock.after = (...all) => (++timers < 10_000 ? after(...all) : { cancel() {} });
    await rig.pass(2 * HOUR);
    assert.equal(rig.logger.health(2).counters.reads, 3);
    assert.equal(rig.logger.meters.add({ number: 1, address: "1" }).number, 1);
  });

  it("goes on, and tells the other listeners, when one of them throws", async () => {
    const rig = await rigWithTwo();
    const heard = [];
    rig.logger.subscribe(() => assert.fail("a listener's fault"));
    rig.logger.subscribe((event, number) => heard.push(`${event} ${number}`));
    await rig.pass(HOUR);
    assert.deepEqual(heard, ["read 1", "read 2"]);
  });

  it("goes on after a time in which the flash could not be read", async () => {
    const rig = await rigWithTwo();
    rig.flash.read = () => assert.fail("timeout");
    await rig.pass(HOUR);
    delete rig.flash.read;
    await rig.pass(HOUR);
    assert.deepEqual([rig.logger.health(1).counters.reads, rig.logger.health(2).counters.reads], [2, 2]);
  });
});

describe("another meter at a known primary address", () => {
  async function exchanged() {
    const rig = await rigWithMeter();
    rig.before = entryOf(rig);
    rig.from = rig.logger.history.end();
    rig.wire.remove(rig.meter);
    rig.successor = rig.connect({ id: 0x22222222, primary: 1, start: 12, rate: 0 });
    await rig.pass(HOUR);
    return rig;
  }

  it("is reported as an exchange, and never continues the old one's data", async () => {
    const rig = await exchanged();
    const { identity, replaces, name, source } = entryOf(rig);
    assert.deepEqual(
      [rig.before.identity, identity, replaces, name],
      ["SIW-11111111-07", "SIW-22222222-07", "11111111", "Kitchen"],
    );
    assert.equal(rig.logger.history.physicalMeter(source).replaces, rig.before.source);
    assert.deepEqual(logged(rig, rig.from)[0], ["22222222", "volume", "0.012"]);
    assert.deepEqual(eventCodes(rig), ["meter-exchanged"]);
  });

  it("is noticed even if it was put in while the logger was off", async () => {
    const rig = await rigWithMeter();
    rig.wire.remove(rig.meter);
    rig.connect({ id: 0x22222222, primary: 1 });
    rig.restart();
    await rig.pass(HOUR);
    assert.equal(entryOf(rig).replaces, "11111111");
  });

  it("is not inferred from two meters that answer together", async () => {
    const rig = await rigWithMeter({ interval: 60 });
    const from = rig.logger.history.end();
    rig.connect({ id: 0x10101010, primary: 1 });
    await rig.pass(HOUR);
    assert.equal(entryOf(rig).identity, "SIW-11111111-07");
    assert.deepEqual(logged(rig, from), []);
    assert.equal(rig.logger.health(1).problem, "collision");
  });
});

describe("a meter that is removed and listed again", () => {
  it("continues its history and keeps its identity, under any address", async () => {
    const rig = await rigWithMeter();
    const { source, identity } = entryOf(rig);
    rig.logger.meters.remove(1);
    const { number } = rig.logger.meters.add({ number: 9, address: "11111111" });
    await rig.pass(MINUTE);
    const again = rig.logger.meters.get(number);
    assert.deepEqual(
      [again.source, again.identity, rig.logger.history.physicalMeter(source).meter],
      [source, identity, 9],
    );
  });

  it("leaves nothing of itself to the next meter with its number", async () => {
    const rig = await rigWithMeter();
    rig.logger.meters.remove(1);
    rig.logger.meters.add({ number: 1, address: "2" });
    await rig.pass(MINUTE);
    assert.equal(rig.logger.latest(entryOf(rig)), undefined);
    assert.equal(rig.logger.health(1).counters.reads, 0);
  });
});
