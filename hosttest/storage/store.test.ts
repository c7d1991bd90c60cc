import assert from "node:assert/strict";
import fc from "fast-check";
import { HOUR, SECOND } from "../../modules/base/time.js";
import { fromUtf8, toUtf8 } from "../../modules/base/utf8.js";
import { AREA } from "../../modules/storage/areas.js";
import { crc16 } from "../../modules/storage/crc.js";
import { Store } from "../../modules/storage/store.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { Random } from "../../simulator/random.js";
import { ManualClock } from "../logger/history/logbook.js";

/** A long frame with so many bytes between its head and its checksum. */
const telegram = (length, fill) => [0x68, length, length, 0x68, ...Array(length + 1).fill(fill), 0x16];

describe("the store", () => {
  let flash;
  let clock;
  let store;
  const restart = () => {
    store = new Store(flash, clock);
  };
  const text = (key) => store.documents.get(key) && fromUtf8(store.documents.get(key));
  beforeEach(() => {
    flash = new SimulatedFlash(32);
    clock = new ManualClock();
    restart();
  });

  it("checks with CRC-16/CCITT-FALSE, whose check value is 29B1", () => {
    assert.equal(crc16(toUtf8("123456789")), 0x29b1);
  });

  it("refuses a store with one sector of a newer format, and changes nothing", () => {
    store.documents.put(0, toUtf8("kept"));
    const header = Uint8Array.of(...toUtf8("Taly"), 2, 1, 9, 0, 0, 0, 1, 0, 0, 0, 0, 0);
    new DataView(header.buffer).setUint16(14, crc16(header, 4, 14), true);
    flash.write(31 * flash.sectorSize, header);
    const { operations } = flash;
    assert.throws(restart, { code: "store-newer-format", details: { version: 2, supported: 1 } });
    assert.equal(flash.operations, operations);
  });

  it("takes flash with foreign contents for an empty store", () => {
    const random = new Random(1);
    flash.bytes.set(flash.bytes.map(() => random.integer(0, 255)));
    restart();
    assert.equal(store.documents.has(0), false);
    store.documents.put(0, toUtf8("new"));
    restart();
    assert.equal(text(0), "new");
  });

  it("finds what lies beyond the first 16 MB of a large image", () => {
    flash = new SimulatedFlash(4100);
    restart();
    for (let count = 0; count < 4096; count++) store.allocator.allocate(AREA.readings);
    store.documents.put(0, toUtf8("far"));
    assert.ok(store.allocator.sectorsOf(AREA.documents)[0] >= 4096);
    restart();
    assert.deepEqual([text(0), store.status().repairedEntries], ["far", 0]);
  });

  it("refuses a partition that is too small", () => {
    assert.throws(() => new Store(new SimulatedFlash(31), clock), { code: "store-too-small" });
  });

  it("skips a sector that no longer erases, and counts it", () => {
    const erase = flash.erase.bind(flash);
    flash.erase = (sector) => (sector === 0 ? flash.bytes.fill(0, 0, flash.sectorSize) : erase(sector));
    store.documents.put(0, toUtf8("safe"));
    assert.equal(store.status().damagedSectors, 1);
    restart();
    assert.equal(text(0), "safe");
  });

  it("does not acknowledge what a broken flash did not take", () => {
    flash.write = () => {};
    assert.throws(() => store.documents.put(0, toUtf8("lost")), { code: /^store-/ });
    assert.equal(store.documents.has(0), false);
  });

  it("skips a sector whose erase reports an error", () => {
    const erase = flash.erase.bind(flash);
    flash.erase = (sector) => (sector === 0 ? assert.fail("timeout") : erase(sector));
    assert.throws(() => store.documents.put(0, toUtf8("refused")), /timeout/);
    for (let count = 0; count < 100; count++) store.documents.put(0, new Uint8Array(3000));
    assert.equal(store.status().damagedSectors, 1);
  });

  it("spreads the wear of one setting that is saved again and again, and counts erases over restarts", () => {
    for (let count = 0; count < 640; count++) {
      store.documents.put(0, new Uint8Array(2000).fill(count));
      if (count % 100 === 0) restart();
    }
    // Two values fill a sector, and each is written twice: 640 sectors, or 20 times all 32.
    assert.deepEqual([...new Set(flash.erasesBySector)], [20]);
    assert.equal(store.status().erases, 20);
  });

  describe("its documents", () => {
    it("are refused beyond their share, and the old ones stay and can still be changed", () => {
      // 16 % of 128 KB hold six entries of 3,009 bytes.
      for (let key = 0; key < 6; key++) store.documents.put(key, new Uint8Array(3000).fill(key));
      assert.throws(() => store.documents.put(6, new Uint8Array(3000)), { code: "store-full" });
      assert.throws(() => store.documents.put(0, new Uint8Array(5000)), { code: "store-full" });
      store.documents.put(5, new Uint8Array(3000).fill(9));
      restart();
      assert.deepEqual(
        [0, 5, 6].map((key) => store.documents.get(key)?.[2999]),
        [0, 9, undefined],
      );
    });

    it("take settings even when the meters have used up that share", () => {
      for (let key = 0; key < 6; key++) store.documents.put(key, new Uint8Array(3480));
      store.documents.put(300, toUtf8("a setting that is longer than the 37 bytes left"));
      assert.equal(store.documents.has(300), true);
    });

    it("need no room in a transaction for what stays the same", () => {
      for (let key = 0; key < 6; key++) store.documents.put(key, new Uint8Array(3000).fill(key));
      const transaction = store.documents.begin();
      for (let key = 0; key < 6; key++) transaction.put(key, new Uint8Array(3000).fill(key));
      transaction.put(6, toUtf8("new"));
      transaction.commit();
      restart();
      assert.deepEqual([store.documents.get(5)[0], text(6)], [5, "new"]);
    });

    it("can all be replaced in one transaction when it is forced", () => {
      for (let key = 0; key < 6; key++) store.documents.put(key, new Uint8Array(3000));
      const transaction = store.documents.begin();
      assert.throws(() => transaction.put(0, new Uint8Array(3000).fill(1)), { code: "store-full" });
      for (let key = 0; key < 6; key++) transaction.force(key, new Uint8Array(3000).fill(1));
      transaction.commit();
      restart();
      assert.equal(store.documents.get(5)[0], 1);
    });

    it("show nothing of a transaction before its commit, and nothing after its abort", () => {
      store.documents.put(0, toUtf8("old"));
      const transaction = store.documents.begin();
      transaction.delete(0);
      transaction.put(1, toUtf8("new"));
      assert.deepEqual([text(0), text(1)], ["old", undefined]);
      assert.throws(() => store.documents.begin(), { code: "store-busy" });
      transaction.abort();
      restart();
      assert.deepEqual([text(0), text(1)], ["old", undefined]);
    });
  });

  describe("its readouts", () => {
    it("survive a restart with their time, or without one", () => {
      store.readouts.put(1, Uint8Array.from(telegram(20, 1)), 1_800_000_000_123);
      store.readouts.put(250, Uint8Array.from(telegram(20, 2)), undefined);
      restart();
      assert.deepEqual([...store.readouts.get(1).readout], telegram(20, 1));
      assert.deepEqual([store.readouts.get(1).utc, store.readouts.get(250).utc], [1_800_000_000_123, undefined]);
    });

    it("are cut to whole telegrams where they do not fit a sector, and say so", () => {
      store.readouts.put(1, Uint8Array.from(Array(20).fill(telegram(250, 3)).flat()), undefined);
      assert.equal(store.readouts.get(1).readout.length, 20 * 256);
      restart();
      assert.deepEqual([store.readouts.get(1).readout.length, store.readouts.get(1).partial], [15 * 256, true]);
    });

    it("spare the flash when they come fast, and are still the latest, after a flush in flash too", () => {
      const rounds = HOUR / (10 * SECOND);
      for (let round = 1; round <= rounds; round++) {
        for (let number = 1; number <= 8; number++) {
          store.readouts.put(number, Uint8Array.from(telegram(250, round % 256)), round);
        }
        clock.pass(10 * SECOND);
      }
      assert.ok(flash.bytesWritten < 0.4 * rounds * 8 * 256, `${flash.bytesWritten} bytes`);
      assert.equal(store.readouts.get(8).utc, rounds);
      store.flush();
      restart();
      assert.equal(store.readouts.get(8).utc, rounds);
    });
  });

  describe("its events", () => {
    it("are the last 64, newest first, over a restart", () => {
      for (let count = 0; count < 80; count++) {
        store.events.add("test", `${count}`, { count });
        if (count === 30) restart();
      }
      const counts = [...store.events.recent()].map(({ details }) => details.count);
      assert.deepEqual(
        counts,
        Array.from({ length: 64 }, (_, index) => 79 - index),
      );
    });

    it("include the last 128 changes of health, which evict no others and fit one sector", () => {
      const silent = (number) => [
        `Meter ${number}: No answer from address ${number} at 2400 baud.`,
        { number, baud: 2400 },
      ];
      store.events.add("restored", "A backup was restored.");
      for (let number = 1; number <= 250; number++) {
        store.events.add("meter-silent", ...silent(number));
        if (number === 200) store.events.add("command", "007 was sent.");
      }
      restart();
      const expected = Array.from({ length: 128 }, (_, index) => silent(250 - index));
      expected.splice(50, 0, ["007 was sent.", undefined]);
      assert.deepEqual(
        [...store.events.recent()].map(({ message, details }) => [message, details]),
        [...expected, ["A backup was restored.", undefined]],
      );
      const liveBytes = [...store.allocator.sectorsOf(AREA.events)].map((sector) => store.allocator.liveBytes[sector]);
      assert.ok(liveBytes.reduce((sum, bytes) => sum + bytes) < flash.sectorSize);
    });

    it("keep any text, however many kinds there are", () => {
      const text = fc.oneof(fc.string({ unit: "grapheme", maxLength: 20 }), fc.string({ unit: "binary-ascii" }));
      const manyNumbers = fc.array(fc.nat(99), { maxLength: 60, size: "max" }).map(String);
      fc.assert(
        fc.property(fc.oneof(text, manyNumbers), text, (message, name) => {
          store.events.add("test", message, { name });
          const [last] = store.events.recent();
          assert.deepEqual([last.message, last.details], [message, { name }]);
        }),
        { numRuns: 300, seed: 1 },
      );
      assert.equal([...store.events.recent()].length, 64);
    });

    it("stay in RAM while the flash fails, and are written when it works again", () => {
      const messages = () => [...store.events.recent()].map(({ message }) => message);
      store.events.add("test", "saved");
      flash.cutPowerAfter(0, new Random(1));
      for (let count = 1; count <= 6; count++) store.events.add("test", `${count}`);
      assert.deepEqual(messages(), ["6", "5", "4", "3"]);
      flash.powerOn();
      store.events.add("test", "7");
      restart();
      assert.deepEqual(messages(), ["7", "6", "5", "4", "saved"]);
    });

    it("include what `catching` caught, once for each error", () => {
      for (let count = 0; count < 3; count++) {
        store.events.catching("polling", () => assert.fail("no line"));
        store.events.catching("saving", () => assert.fail("no room"));
      }
      const result = store.events.catching("adding", () => 1 + 2);
      assert.equal(result, 3);
      assert.deepEqual(
        [...store.events.recent()].map(({ code, message, details }) => [code, message, details.action]),
        [
          ["internal-error", "Error while saving: no room", "saving"],
          ["internal-error", "Error while polling: no line", "polling"],
        ],
      );
    });

    it("get their time when the clock is set, unless they are from an earlier run", () => {
      store.events.add("test", "earlier run");
      restart();
      store.events.add("test", "this run");
      clock.pass(HOUR);
      clock.setUtc(Date.parse("2026-01-01T12:00Z"));
      store.events.clockChanged();
      assert.deepEqual(
        [...store.events.recent()].map(({ time }) => time),
        ["2026-01-01T11:00:00Z", null],
      );
    });
  });
});
