import assert from "node:assert/strict";
import { MINUTE } from "../../../modules/base/time.js";
import { Batch } from "../../../modules/logger/meters/batch.js";
import { Rig } from "../rig.js";

const KEY = "00112233445566778899AABBCCDDEEFF";
const keys = (length) => Array.from({ length: 15 }, (_, index) => `volume_storage_${index + 10}`.padEnd(length, "x"));

function fill(rig, logged) {
  for (let address = 1; address <= 250; address++) rig.logger.meters.add({ address, key: KEY, logged });
}

function restore({ logger }, entries) {
  const batch = new Batch(logger.meters, true);
  try {
    for (const { number, name, address, key, logged, identity, secondary } of entries) {
      batch.put(number, { number, name, address, key, logged }, { identity, secondary });
    }
    return batch.commit();
  } finally {
    batch.close();
  }
}

describe("the meter list's share of the flash", () => {
  it("holds 250 meters with 15 logged keys and an AES key, which can be read, renamed and restored", async () => {
    const rig = new Rig();
    for (let primary = 1; primary <= 250; primary++) rig.connect({ id: 0x10000000 + primary, primary });
    fill(rig, keys(17));
    await rig.pass(10 * MINUTE);
    const saved = [...rig.logger.meters.entries()];
    for (const { number } of saved) rig.logger.meters.update(number, { name: "ü".repeat(48) });
    const renamed = [...rig.logger.meters.entries()];
    assert.deepEqual(restore(rig, saved), { added: 0, changed: 250, removed: 0 });
    assert.deepEqual([...rig.logger.meters.entries()], saved);
    assert.deepEqual(restore(new Rig(), renamed), { added: 250, changed: 0, removed: 0 });
  }).timeout(60_000);

  it("is met when adding or enlarging an entry, and what was accepted can be renamed and restored", () => {
    const rig = new Rig();
    const { meters } = rig.logger;
    assert.throws(() => fill(rig, keys(60)), { code: "store-full" });
    // Each entry counts 15 keys of 63 characters with their quotes and commas, and 70 more, against 16 % of 576 KB.
    assert.equal(meters.count, Math.floor((0.16 * 576 * 1024) / (15 * 63 + 70)));
    assert.throws(() => meters.update(1, { logged: [...keys(120), "x".repeat(120)] }), { code: "store-full" });
    meters.update(1, { name: "x".repeat(48), address: "1234567812340107" });
    const saved = [...meters.entries()];
    assert.equal(restore(rig, saved).changed, saved.length);
    assert.throws(() => restore(rig, [...saved, { ...saved[1], number: 250, address: "250" }]), { code: "store-full" });
    assert.equal(meters.count, saved.length);
  });
});
