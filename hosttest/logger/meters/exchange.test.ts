import assert from "node:assert/strict";
import { DAY, HOUR, MINUTE } from "../../../modules/base/time.js";
import { Rig } from "../rig.js";

/** Meter 11111111 is listed at address 1. Its neighbour at 2 is not listed. */
async function rigWithNeighbour() {
  const rig = new Rig();
  rig.meter = rig.connect({ id: 0x11111111, primary: 1 });
  rig.connect({ id: 0x22222222, primary: 2 });
  rig.logger.meters.add({ address: "1" });
  await rig.pass(MINUTE);
  return rig;
}

async function edit(rig, patch) {
  rig.logger.meters.update(1, patch);
  await rig.pass(MINUTE);
}

async function warningsFor(rig, patch) {
  const warnings = await rig.run(rig.logger.editWarnings(1, patch));
  return warnings.map(({ code, details }) => [code, details]);
}

/** The ids of the meters in entry 1's history, the oldest first. */
function idsOf({ logger: { history, meters } }) {
  return Array.from(history.withPredecessors(meters.get(1).source), (source) => history.physicalMeter(source).id);
}

describe("the warnings before an edit", () => {
  it("name the other meter at a new address, and change nothing", async () => {
    const rig = await rigWithNeighbour();
    const before = rig.logger.meters.get(1);
    const details = { address: "2", id: "22222222", previous: "11111111" };
    assert.deepEqual(await warningsFor(rig, { address: 2 }), [["would-exchange", details]]);
    assert.deepEqual([rig.logger.meters.get(1), idsOf(rig)], [before, ["11111111"]]);
  });

  it("are none for another address of the same meter, or a new name", async () => {
    const rig = await rigWithNeighbour();
    assert.deepEqual(await warningsFor(rig, { address: "11111111", name: "Kitchen" }), []);
  });

  it("say when no meter answers, or one that is listed", async () => {
    const rig = await rigWithNeighbour();
    const unverified = ["address-unverified", { address: "3", problem: "no-answer" }];
    assert.deepEqual(await warningsFor(rig, { address: 3 }), [unverified]);
    rig.connect({ id: 0x33333333, primary: 0 });
    rig.logger.meters.add({ address: "33333333" });
    await rig.pass(MINUTE);
    assert.deepEqual(await warningsFor(rig, { address: 0 }), [["duplicate-meter", { address: "0", number: 2 }]]);
  });

  it("advise an undo when the address is typed back", async () => {
    const rig = await rigWithNeighbour();
    await edit(rig, { address: 2 });
    const details = { address: "1", id: "11111111" };
    assert.deepEqual(await warningsFor(rig, { address: 1 }), [["would-undo-exchange", details]]);
  });

  it("name a counter that would be dropped, and a key that the meter does not send", async () => {
    const rig = await rigWithNeighbour();
    assert.deepEqual(await warningsFor(rig, { logged: ["volume_flow", "energy"] }), [
      ["counter-dropped", { keys: "volume" }],
      ["key-not-sent", { keys: "energy" }],
    ]);
    assert.deepEqual(await warningsFor(rig, { logged: ["volume", "volume_storage_1"] }), []);
  });
});

describe("undoing an exchange", () => {
  it("gives the entry its former meter, identity and history back", async () => {
    const rig = await rigWithNeighbour();
    const before = rig.logger.meters.get(1);
    await edit(rig, { address: 2 });
    rig.logger.undoExchange(1, "1");
    await rig.pass(MINUTE);
    assert.deepEqual([rig.logger.meters.get(1), idsOf(rig)], [before, ["11111111"]]);
    assert.deepEqual([rig.logger.health(1).state, rig.eventCodes()], ["ok", ["meter-exchanged", "exchange-undone"]]);
  });

  it("polls the former meter by its id if no address is given", async () => {
    const rig = await rigWithNeighbour();
    await edit(rig, { address: 2 });
    assert.equal(rig.logger.undoExchange(1).address, "11111111");
  });

  it("removes both exchanges of an address that was typed wrongly and back", async () => {
    const rig = await rigWithNeighbour();
    await edit(rig, { address: 2 });
    await edit(rig, { address: 1 });
    const { address, replaces } = rig.logger.undoExchange(1);
    assert.deepEqual([address, replaces, [...new Set(idsOf(rig))]], ["1", null, ["11111111"]]);
    assert.throws(() => rig.logger.undoExchange(1), { code: "no-exchange" });
  });

  it("changes nothing if the former meter has since been listed under another number", async () => {
    const rig = await rigWithNeighbour();
    await edit(rig, { address: 2 });
    rig.logger.meters.add({ address: "1" });
    await rig.pass(MINUTE);
    assert.throws(() => rig.logger.undoExchange(1), { code: "duplicate-meter" });
    assert.deepEqual(idsOf(rig), ["11111111", "22222222"]);
  });
});

describe("two meters that answer in turn at one address", () => {
  it("make two exchanges and no more, until one of them has gone", async () => {
    const rig = await rigWithNeighbour();
    const other = rig.connect({ id: 0x33333333, primary: 9 });
    for (let turn = 0; turn < 41; turn++) {
      [rig.meter.primary, other.primary] = [other.primary, rig.meter.primary];
      await rig.pass(HOUR);
    }
    assert.deepEqual(idsOf(rig), ["11111111", "33333333", "11111111"]);
    assert.equal(rig.logger.health(1).problem, "alternating-meters");
    await rig.pass(2 * DAY);
    assert.deepEqual([idsOf(rig).at(-1), rig.logger.health(1).state], ["33333333", "ok"]);
  });
});
