import assert from "node:assert/strict";
import { setImmediate as nextTurn } from "node:timers/promises";
import { fromUtf8, toUtf8 } from "../../modules/base/utf8.js";
import { AREA } from "../../modules/storage/areas.js";
import { Store } from "../../modules/storage/store.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { Logbook, volume } from "../logger/history/logbook.js";
import { fixtureImage } from "./fixture.js";

const METERS = Array.from({ length: 30 }, (_, key) => `meter ${key}`.padEnd(150));

describe("damage to the store", () => {
  let book;
  const listed = () => METERS.map((_, key) => fromUtf8(book.store.documents.get(key) ?? new Uint8Array(0)));
  const oldestSectorOf = (area) => {
    const { bytes, sectorSize } = book.flash;
    const start = book.store.allocator.sectorsOf(area)[0] * sectorSize;
    return bytes.subarray(start, start + sectorSize);
  };
  const events = async () => {
    await nextTurn();
    return [...book.store.events.recent()].map(({ code, details }) => [code, details]);
  };
  beforeEach(() => {
    book = new Logbook();
    for (const [key, text] of METERS.entries()) book.store.documents.put(key, toUtf8(text));
  });

  it("costs no meter when a sector of the list is wiped, and is in the events and the status", async () => {
    oldestSectorOf(AREA.documents).fill(0);
    book.restart();
    assert.deepEqual(listed(), METERS);
    // A sector has 4,080 bytes for entries of 9 + 150.
    assert.equal(book.store.status().repairedEntries, 25);
    assert.deepEqual(await events(), [["store-repaired", { count: 25 }]]);
  });

  it("is repaired in either copy, so that the other can be lost next", () => {
    for (const area of [AREA.documentsCopy, AREA.documents, AREA.documentsCopy, AREA.documents]) {
      oldestSectorOf(area).fill(0, 30, 100);
      book.restart();
    }
    assert.deepEqual(listed(), METERS);
  });

  it("is repaired when it appears while the device runs", async () => {
    oldestSectorOf(AREA.documents)[30] ^= 1;
    assert.deepEqual(listed(), METERS);
    assert.deepEqual(await events(), [
      ["store-repaired", { count: 1 }],
      ["store-damaged", { contents: "settings" }],
    ]);
  });

  it("brings back neither a deleted value nor the one before a transaction", () => {
    book.store.documents.delete(0);
    const transaction = book.store.documents.begin();
    transaction.delete(1);
    transaction.put(2, toUtf8("new"));
    transaction.commit();
    for (const sector of book.store.allocator.sectorsOf(AREA.documents)) book.flash.erase(sector);
    book.restart();
    assert.deepEqual(listed(), ["", "", "new", ...METERS.slice(3)]);
  });

  it("is reported when both copies are lost", async () => {
    for (const area of [AREA.documents, AREA.documentsCopy]) oldestSectorOf(area)[30] ^= 1;
    book.restart();
    assert.deepEqual(listed(), ["", ...METERS.slice(1)]);
    assert.equal(book.store.status().damagedSectors, 2);
    assert.deepEqual((await events())[0], ["store-damaged", { contents: "settings" }]);
  });

  it("to a reading is reported when the reading is searched for", async () => {
    book.history.append(book.addPhysicalMeter(), [volume(1)]);
    oldestSectorOf(AREA.readings)[20] ^= 1;
    book.restart();
    assert.deepEqual(book.lines("readings"), []);
    assert.deepEqual(await events(), [["store-damaged", { contents: "readings" }]]);
  });

  it("that hides the rest of a sector's readings is reported", async () => {
    book.history.append(book.addPhysicalMeter(), [volume(1)]);
    oldestSectorOf(AREA.readings).fill(0, 16);
    book.restart();
    assert.deepEqual(book.lines("readings"), []);
    assert.deepEqual(await events(), [["store-damaged", { contents: "readings" }]]);
  });

  it("to a sector's header is reported", async () => {
    book.history.append(book.addPhysicalMeter(), [volume(1)]);
    oldestSectorOf(AREA.readings)[8] ^= 1;
    book.restart();
    assert.deepEqual(await events(), [["store-damaged", { contents: "unknown" }]]);
  });

  it("does not cost the list of a store that was written without the second copy, once that has been opened", () => {
    const flash = SimulatedFlash.from(fixtureImage(1));
    const opened = new Store(flash, book.clock);
    const entry = opened.documents.get(0);
    for (const sector of opened.allocator.sectorsOf(AREA.documents)) flash.erase(sector);
    assert.match(fromUtf8(entry), /Flat 1/);
    assert.deepEqual(new Store(flash, book.clock).documents.get(0), entry);
  });
});
