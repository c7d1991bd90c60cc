import assert from "node:assert/strict";
import { HOUR, MINUTE } from "../../../modules/base/time.js";
import { Batch } from "../../../modules/logger/meters/batch.js";
import { Rig } from "../rig.js";

function load({ logger }, ...rows) {
  const batch = new Batch(logger.meters, false);
  try {
    for (const [index, row] of rows.entries()) batch.put(index + 1, row);
    return batch.commit();
  } finally {
    batch.close();
  }
}

const listed = ({ logger }) => Array.from(logger.meters.entries(), ({ address, name }) => `${address} ${name}`);

describe("a meter that is listed by id", () => {
  let rig;
  beforeEach(() => {
    rig = new Rig();
    rig.connect({ id: 0x11111111, primary: 5 });
    rig.logger.meters.add({ address: "11111111" });
  });

  it("is changed by a row with its primary address, and stays listed by id", async () => {
    await rig.pass(MINUTE);
    assert.deepEqual(load(rig, { address: "5", name: "Kitchen" }), { added: 0, changed: 1, removed: 0 });
    assert.deepEqual(listed(rig), ["11111111 Kitchen"]);
    assert.throws(() => load(rig, { address: "5" }, { address: "11111111" }), { code: "duplicate-row" });
  });

  it("is not added again by its primary address, unless that is at another rate or it has fallen silent", async () => {
    await rig.pass(MINUTE);
    assert.throws(() => rig.logger.meters.add({ address: "5" }), { code: "duplicate-meter" });
    rig.logger.meters.remove(rig.logger.meters.add({ address: "5", baud: 9600 }).number);
    rig.wire.remove(rig.wire.meters[0]);
    await rig.pass(HOUR);
    assert.equal(rig.logger.meters.add({ address: "5" }).number, 2);
  });

  it("is logged once if it got a second entry before its first reading", async () => {
    rig.logger.meters.add({ address: "5" });
    await rig.pass(HOUR);
    assert.deepEqual([rig.logger.health(1).state, rig.logger.health(2).problem], ["ok", "duplicate-meter"]);
    assert.equal([...rig.logger.history.physicalMeters()].length, 1);
  });
});

describe("two meters with one id", () => {
  let rig;
  beforeEach(async () => {
    rig = new Rig();
    rig.connect({ id: 0x11111111, primary: 1, kind: "water" });
    rig.connect({ id: 0x11111111, primary: 2, kind: "gas" });
    load(rig, { address: "1", name: "Water" }, { address: "2", name: "Gas" });
    await rig.pass(MINUTE);
  });

  it("make a row with only that id fail", () => {
    const details = { address: "11111111", first: 1, second: 2 };
    assert.throws(() => load(rig, { address: "11111111", name: "Boiler" }), { code: "ambiguous-meter", details });
  });

  it("are told apart by the row's number, and keep the address that reaches them", () => {
    load(rig, { number: 2, address: "11111111", name: "Boiler" });
    assert.deepEqual(listed(rig), ["1 Water", "2 Boiler"]);
  });
});
