import assert from "node:assert/strict";
import { hostCrypto } from "../../../host/adapters/crypto.js";
import { CsvWriter } from "../../../modules/base/csv/writer.js";
import { DAY, HOUR } from "../../../modules/base/time.js";
import { ArchiveRestore } from "../../../modules/logger/archive/archive-restore.js";
import { writeArchive } from "../../../modules/logger/archive/write-archive.js";
import { historyCsv } from "../../../modules/logger/history/export.js";
import { MeterList } from "../../../modules/logger/meters/list.js";
import { ZONE_SECTION } from "../../../modules/logger/time/settings.js";
import { Settings } from "../../../modules/storage/settings.js";
import { PowerCut, SimulatedFlash } from "../../../simulator/flash.js";
import { Random } from "../../../simulator/random.js";
import { BERLIN, Logbook, volume } from "../history/logbook.js";

const SECTOR_SIZE = 512;
const KEY = "00112233445566778899AABBCCDDEEFF";

function partsOf({ store }) {
  const { documents } = store;
  const meters = new MeterList(documents, () => {});
  Array.from(meters.load());
  const backup = { settings: new Settings(documents), sections: [ZONE_SECTION], meters, documents, extensions: [] };
  return { ...backup, defaultGatewayId: "a1b2c3", store, crypto: hostCrypto };
}

/** One meter, exchanged once, with a reading every hour for so many days. */
function loggerWith(name, days, sectors = 64) {
  const book = new Logbook({ flash: new SimulatedFlash(sectors, SECTOR_SIZE) });
  const { meters, settings } = partsOf(book);
  settings.update(ZONE_SECTION, { timeZone: BERLIN, timeZoneName: `Europe/${name}` });
  const replaces = book.addPhysicalMeter(1, { name });
  book.history.append(replaces, [volume(7)]);
  const source = book.addPhysicalMeter(1, { name, id: "0500023E", replaces });
  meters.save({ ...meters.add({ address: 5, name, key: KEY }), source, identity: `${name}-1` });
  for (let hour = 0; hour < days * 24; hour++) {
    book.clock.pass(HOUR);
    book.history.append(source, [volume(hour)]);
  }
  return book;
}

const archiveOf = (book, withSecrets = true) => Buffer.concat([...writeArchive(partsOf(book), withSecrets)]);
const newLogger = (sectors = 64) =>
  new Logbook({ flash: new SimulatedFlash(sectors, SECTOR_SIZE), time: "2026-06-01" });

function restore(book, file, pieceSize = 97) {
  const loader = new ArchiveRestore(partsOf(book));
  try {
    for (let start = 0; start < file.length; start += pieceSize) loader.push(file.subarray(start, start + pieceSize));
    return loader.finish();
  } finally {
    if (book.flash.powered) loader.close();
  }
}

function contentsOf(book) {
  const { meters, settings } = partsOf(book);
  const rows = [...historyCsv(book.history, book.zone, { tier: "all" }, new CsvWriter("plain"))].join("");
  return { rows, meters: [...meters.entries()], zone: settings.get(ZONE_SECTION) };
}

describe("an archive", () => {
  it("gives a larger logger the export, list and settings of a full one, and logging goes on", () => {
    const old = loggerWith("Berlin", 250);
    assert.ok(old.history.after(0).utc > old.utc("2026-01-10"));
    const book = newLogger(128);
    assert.equal(restore(book, archiveOf(old), 1).added, 1);
    book.restart(old.clock.utc() + DAY);
    assert.deepEqual(contentsOf(book), contentsOf(old));
    const { source } = partsOf(book).meters.get(1);
    const before = book.lines("readings");
    book.logUntil(source, "2026-09-12", HOUR, 9000);
    book.restart();
    assert.deepEqual(book.lines("readings").slice(0, before.length), before);
    assert.match(book.lines("readings").at(-1), /^2026-09-12T00:00 /);
    assert.equal(book.store.status().damagedSectors, 0);
  });

  it("has the meters' keys only on request", () => {
    const old = loggerWith("Berlin", 1);
    assert.deepEqual([archiveOf(old).includes(KEY), archiveOf(old, false).includes(KEY)], [true, false]);
  });

  it("changes nothing if a byte is wrong, missing or added, or if it has no room", () => {
    const file = archiveOf(loggerWith("Berlin", 3));
    const book = loggerWith("Paris", 2);
    const before = contentsOf(book);
    const refused = (bytes, code) => assert.throws(() => restore(book, bytes), { code });
    for (let at = 0; at < file.length; at += 41) {
      refused(file.subarray(0, at), /archive/);
      refused(
        Uint8Array.from(file, (byte, index) => (index === at ? byte ^ 4 : byte)),
        /./,
      );
    }
    refused(Buffer.concat([file, Uint8Array.of(0)]), "archive-damaged");
    refused(Buffer.from('[{"format":"tallybus-backup","version":1}]'), "not-an-archive");
    refused(archiveOf(loggerWith("Berlin", 250, 128)), "store-full");
    assert.deepEqual(contentsOf(book), before);
    book.restart();
    assert.deepEqual(contentsOf(book), before);
  });

  it("takes effect whole or not at all, wherever the power fails", () => {
    const random = new Random(17);
    const old = loggerWith("Berlin", 5);
    const file = archiveOf(old);
    const present = loggerWith("Paris", 4);
    const outcomes = { Paris: contentsOf(present), Berlin: contentsOf(old) };
    const seen = [];
    for (let operations = 0, wasCut = true; wasCut; operations++) {
      const book = new Logbook({ flash: SimulatedFlash.from(present.flash.bytes, SECTOR_SIZE) });
      book.flash.cutPowerAfter(operations, random);
      try {
        restore(book, file);
        book.restart();
      } catch (error) {
        if (book.flash.powered) throw error;
        assert.ok(error instanceof PowerCut || /lost power/.test(error.message), error);
      }
      wasCut = !book.flash.powered;
      book.flash.powerOn();
      book.restart();
      const found = contentsOf(book);
      seen.push(found.meters[0].name);
      assert.deepEqual(found, outcomes[seen.at(-1)]);
    }
    assert.match(seen.join(" "), /^(Paris ){40,}(Berlin ){20,}Berlin$/);
  });
});
