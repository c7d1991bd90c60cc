import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { History } from "../../modules/logger/history/history.js";
import { TIER_NAMES } from "../../modules/logger/history/periods.js";
import { AREA } from "../../modules/storage/areas.js";
import { Store } from "../../modules/storage/store.js";
import { PowerCut, SimulatedFlash } from "../../simulator/flash.js";
import { Random } from "../../simulator/random.js";
import { Logbook, volume } from "../logger/history/logbook.js";
import { contentsOf, Workload } from "./workload.js";

/** Small sectors make every area wrap within a few thousand writes. */
const SECTOR_SIZE = 256;
const SECTOR_COUNT = 40;
const AREA_OFFSET = 5;

/** Before each write and erase, keeps a copy of itself on which the power fails during just that operation. */
class ForkingFlash extends SimulatedFlash {
  forks = [];
  /** The areas that have released a sector. */
  wrapped = new Set();
  #random = new Random(7);

  write(address, bytes) {
    this.#fork((copy) => copy.write(address, bytes));
    super.write(address, bytes);
  }

  erase(sector) {
    this.wrapped.add(this.bytes[sector * this.sectorSize + AREA_OFFSET]);
    this.#fork((copy) => copy.erase(sector));
    super.erase(sector);
  }

  #fork(operation) {
    const copy = SimulatedFlash.from(this.bytes, this.sectorSize);
    copy.cutPowerAfter(0, this.#random);
    assert.throws(() => operation(copy), PowerCut);
    copy.powerOn();
    this.forks.push(copy);
  }
}

/** A cut during a step leaves each thing as it was before that step, or as it is after. */
function assertBetween(before, after, found, sectorSize, told) {
  for (const part of ["documents", "readouts", "events", "sources"]) {
    if (!isDeepStrictEqual(found[part], before[part])) assert.deepEqual(found[part], after[part], part);
  }
  for (const tier of TIER_NAMES) {
    for (const [position, text] of found[tier]) {
      const old = before[tier].get(position);
      // One step can give a reading its time and then drop it as the oldest.
      const inPassing = !after[tier].has(position) && old === text.replace(/@\d+$/, "@undefined");
      // It can also write so many copies that the first of them are evicted again.
      const evicted = old === undefined && position < Math.min(...after[tier].keys());
      if (evicted) assert.ok(told.includes(text.split(" @")[0]), text);
      else if (text !== old && !inPassing) assert.equal(text, after[tier].get(position), tier);
    }
    // A sector with a torn record is not written on, so the start-up may need one more, for which the oldest goes.
    const kept = [...before[tier].keys()].filter((position) => after[tier].has(position));
    const oldest = Math.floor(kept[0] / sectorSize);
    const lost = kept.filter((position) => !found[tier].has(position) && Math.floor(position / sectorSize) > oldest);
    assert.deepEqual(lost, [], tier);
  }
}

function assertAsTold(workload, contents, abandoned = []) {
  assert.deepEqual(contents.documents, workload.documents);
  assert.deepEqual(contents.readouts, workload.readouts);
  const texts = (tier) => [...contents[tier].values()].map((text) => text.split(" @")[0]);
  assert.deepEqual(texts("readings"), workload.readings.slice(-contents.readings.size || Infinity));
  const told = new Set([...workload.readings, ...abandoned]);
  for (const copy of [...texts("daily"), ...texts("monthly")]) assert.ok(told.has(copy), copy);
}

describe("a power cut", () => {
  it("at any of more than 10,000 writes and erases loses nothing acknowledged, and invents nothing", function () {
    this.timeout(300_000);
    const flash = new ForkingFlash(SECTOR_COUNT, SECTOR_SIZE);
    const workload = new Workload(flash, 1);
    for (const fork of flash.forks.splice(0)) assert.ok(contentsOf(new Logbook({ flash: fork })).sources.length <= 3);
    let cuts = 0;
    for (let before = contentsOf(workload); cuts <= 10_000; ) {
      workload.step();
      const after = contentsOf(workload);
      assertAsTold(workload, after);
      for (const fork of flash.forks.splice(0)) {
        const survivor = new Logbook({ flash: fork, time: "2099-01-01" });
        assertBetween(before, after, contentsOf(survivor), SECTOR_SIZE, workload.readings);
        assert.deepEqual([survivor.store.status().damagedSectors, survivor.store.status().repairedEntries], [0, 0]);
        const end = survivor.history.end();
        survivor.history.append(1, [volume(cuts)]);
        assert.equal(String(survivor.history.after(end).values[0].value), String(cuts));
        cuts++;
      }
      before = after;
    }
    const unwrapped = Object.keys(AREA).filter((name) => name !== "free" && !flash.wrapped.has(AREA[name]));
    assert.deepEqual(unwrapped, []);
  });

  it("that comes again and again, also during the recovery, never damages what was acknowledged", () => {
    const random = new Random(3);
    const flash = new SimulatedFlash(32);
    const workload = new Workload(flash, 2);
    const cutShort = (work) => {
      flash.cutPowerAfter(random.integer(0, random.pick([3, 60])), random);
      try {
        work();
      } catch (error) {
        if (!(error instanceof PowerCut)) throw error;
      }
      flash.powerOn();
    };
    const abandoned = [];
    for (let round = 0; round < 400; round++) {
      let acknowledged;
      cutShort(() => {
        for (;;) {
          const { documents, readouts, readings } = workload;
          acknowledged = { documents: [...documents], readouts: [...readouts], readings: readings.length };
          workload.step();
        }
      });
      cutShort(() => new History({ store: new Store(flash, workload.clock), clock: workload.clock }));
      workload.restartAnew(true);
      const found = contentsOf(workload);
      if (isDeepStrictEqual(found.documents, acknowledged.documents)) workload.documents = acknowledged.documents;
      if (isDeepStrictEqual(found.readouts, acknowledged.readouts)) workload.readouts = acknowledged.readouts;
      const unacknowledged = workload.readings[acknowledged.readings];
      const isThere = [...found.readings.values()].at(-1)?.startsWith(`${unacknowledged} @`);
      if (unacknowledged && !isThere) abandoned.push(workload.readings.pop());
      assertAsTold(workload, found, abandoned);
      assert.ok(found.readings.size >= Math.min(workload.readings.length, 10));
    }
  });
});
