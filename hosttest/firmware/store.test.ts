import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MINUTE } from "../../modules/base/time.js";
import { runOnXs } from "../../scripts/firmware/program.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { Logbook, volume } from "../logger/history/logbook.js";
import { fixtureImage } from "../storage/fixture.js";

describe("the store on XS", function () {
  this.timeout(10 * MINUTE);
  let folder;
  before(() => {
    folder = mkdtempSync(join(tmpdir(), "tallybus-"));
  });
  after(() => rmSync(folder, { recursive: true }));

  it("reads what Node.js wrote, and writes what Node.js reads, with all 64 bits", async () => {
    const image = join(folder, "store.img");
    writeFileSync(image, fixtureImage(1));
    const rows = await runOnXs(new URL("programs/store.ts", import.meta.url), image);
    const reading = ["9223372036854775.807", "-0.5"];
    const values = rows.slice(1).map((row) => row.split(",")[8]);
    assert.deepEqual(values, ["9223372036854775.805", "", ...reading, ...reading, ...reading]);
    const book = new Logbook({ flash: SimulatedFlash.from(readFileSync(image)) });
    assert.deepEqual(book.lines("readings").slice(-2), Array(2).fill(`2026-02-03T01:00 ${reading.join(" ")}`));
  });

  it("holds little more heap for 750 exchanges and 120 different values in one place than for a few", async () => {
    const jobsWith = async (exchanges, keys) => {
      const book = new Logbook({ time: "2026-01-02", zone: "UTC0" });
      let source;
      for (let count = 0; count < exchanges; count++) {
        source = book.addPhysicalMeter(1, { id: String(10_000_000 + count), replaces: source });
        book.clock.pass(MINUTE);
        book.history.append(source, [volume(count), volume(1, { key: `volume_${count % keys}` })]);
      }
      const input = {
        image: join(folder, "long.img"),
        sectorCount: book.flash.sectorCount,
        source,
        utc: book.clock.utc(),
      };
      writeFileSync(input.image, book.flash.bytes);
      const lines = await runOnXs(new URL("programs/long-history.ts", import.meta.url), JSON.stringify(input));
      return Object.fromEntries(lines.map(JSON.parse).map((figures) => [figures.job, figures]));
    };
    const few = await jobsWith(30, 30);
    const many = await jobsWith(750, 120);
    // Two counters for each meter; 120 keys and `volume`; a row for each meter and the header.
    assert.deepEqual([many.report.results, many.series.results, many.export.results], [1500, 121, 751]);
    // The catalog's two indexes take 3 bytes for each of up to 1,024 keys, and a list of sources takes 2.
    for (const job in many) assert.ok(many[job].bytes - few[job].bytes <= (job === "open" ? 6144 : 3072), job);
  });

  it("takes no more heap while readouts wait in RAM, and serves and writes each of them whole", async () => {
    const [line] = await runOnXs(new URL("programs/readouts.ts", import.meta.url), join(folder, "readouts.img"));
    const { gained, served, inFlash, flushed } = JSON.parse(line);
    const last = Array.from({ length: 20 }, (_, index) => `${191 + index} of ${41 + index} at 40`);
    assert.deepEqual([served, flushed], [last, last]);
    assert.notDeepEqual(inFlash, last);
    // Less than one readout would take as an object of its own.
    assert.ok(gained.slots < 10 && gained.chunkBytes < 191, JSON.stringify(gained));
  });
});
