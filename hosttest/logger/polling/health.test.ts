import assert from "node:assert/strict";
import { HOUR, MINUTE } from "../../../modules/base/time.js";
import { Rig } from "../rig.js";

async function rigWithMeters(count) {
  const rig = new Rig();
  for (let number = 1; number <= count; number++) {
    rig.connect({ id: 0x10000000 + number, primary: number });
    rig.logger.meters.add({ address: number });
  }
  await rig.pass(5 * MINUTE);
  return rig;
}

describe("a meter's health", () => {
  it("is not ok after a restart if the last poll failed, even where the interval has its reading", async () => {
    const rig = await rigWithMeters(1);
    const [meter] = rig.wire.meters;
    rig.wire.remove(meter);
    await assert.rejects(rig.run(rig.logger.readNow(1)), { code: "no-answer" });
    rig.restart();
    await rig.pass(MINUTE);
    assert.equal(rig.logger.health(1).state, "silent");
    rig.wire.add(meter);
    rig.restart();
    await rig.pass(MINUTE);
    assert.deepEqual([rig.logger.health(1).state, rig.eventCodes()], ["ok", ["meter-silent", "meter-back"]]);
  });

  it("has an event for each of 60 meters that fall silent together", async () => {
    const rig = await rigWithMeters(60);
    rig.wire.unplug();
    await rig.pass(2 * HOUR);
    assert.deepEqual(rig.eventCodes(), Array(60).fill("meter-silent"));
  });

  it("is counted in the status as meters come, fail and go", async () => {
    const rig = await rigWithMeters(3);
    rig.wire.remove(rig.wire.meters[0]);
    await rig.pass(HOUR);
    rig.logger.meters.remove(2);
    rig.logger.meters.add({ address: 9 });
    const { revision, ...counts } = rig.logger.status().meters;
    assert.deepEqual(counts, { count: 3, waiting: 1, ok: 1, fault: 0, silent: 1 });
  });
});
