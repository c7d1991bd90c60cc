import assert from "node:assert/strict";
import { TIER_NAMES } from "../../modules/logger/history/periods.js";
import { AREA } from "../../modules/storage/areas.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { Random } from "../../simulator/random.js";
import { Logbook, volume } from "../logger/history/logbook.js";
import { contentsOf, Workload } from "./workload.js";

const SECTOR_SIZE = 256;
const MIRRORED = [AREA.catalog, AREA.catalogCopy, AREA.documents, AREA.documentsCopy];
const random = new Random(5);
const noise = (bytes) => bytes.set(bytes.map(() => random.integer(0, 255)));

const DAMAGE = {
  erased: (sector) => sector.fill(0xff),
  zeroed: (sector) => sector.fill(0),
  "overwritten with noise": noise,
  "overwritten behind its header": (sector) => noise(sector.subarray(16)),
  "missing a few bits": (sector) => {
    for (let count = 0; count < 3; count++) sector[random.integer(16, SECTOR_SIZE - 1)] ^= 1 << random.integer(0, 7);
  },
};

describe("a damaged sector", () => {
  const workload = new Workload(new SimulatedFlash(48, SECTOR_SIZE), 4);
  let whole;
  before(() => {
    for (let step = 0; step < 1500; step++) workload.step();
    whole = contentsOf(workload);
  });

  for (const [name, damage] of Object.entries(DAMAGE)) {
    it(`that is ${name} costs only its own contents, shows no wrong value, and stops no logging`, () => {
      const { allocator } = workload.store;
      for (let sector = 0; sector < workload.flash.sectorCount; sector++) {
        const flash = SimulatedFlash.from(workload.flash.bytes, SECTOR_SIZE);
        const own = Buffer.from(flash.bytes.slice(sector * SECTOR_SIZE, (sector + 1) * SECTOR_SIZE));
        damage(flash.bytes.subarray(sector * SECTOR_SIZE, (sector + 1) * SECTOR_SIZE));
        const book = new Logbook({ flash });
        const found = contentsOf(book);

        assert.deepEqual(found.sources, whole.sources);
        assert.deepEqual(found.documents, whole.documents);
        whole.readouts.forEach((text, index) => {
          if (found.readouts[index] !== undefined || !own.includes(text ?? ""))
            assert.equal(found.readouts[index], text);
        });
        if (!allocator.sectorsOf(AREA.events).includes(sector)) assert.deepEqual(found.events, whole.events);
        // Repairing a table takes a sector, for which the oldest of a tier may be evicted.
        const repairs = MIRRORED.some((area) => allocator.sectorsOf(area).includes(sector));
        for (const tier of TIER_NAMES) {
          const excused = allocator.sequenceOf(repairs ? allocator.sectorsOf(AREA[tier])[0] : sector);
          for (const [position, text] of found[tier]) assert.equal(text, whole[tier].get(position));
          const lost = [...whole[tier].keys()].filter((position) => !found[tier].has(position));
          assert.deepEqual(
            lost.filter((position) => Math.floor(position / SECTOR_SIZE) !== excused),
            [],
          );
        }

        book.history.append(1, [volume(4711)]);
        book.restart();
        assert.equal(book.lines("readings").at(-1), "2026-01-01T00:00 4711");
      }
    });
  }
});
