import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { HOUR, MINUTE, SECOND } from "../../modules/base/time.js";
import { findLastRecord, findRecord, recordEnd } from "../../modules/logger/history/record-codec.js";
import { AREA } from "../../modules/storage/areas.js";
import { writeUint16 } from "../../modules/storage/bytes.js";
import { crc16 } from "../../modules/storage/crc.js";
import { runOnXs } from "../../scripts/firmware/program.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { Random } from "../../simulator/random.js";
import { Logbook, volume } from "../logger/history/logbook.js";
import { nativeLines } from "./native-lines.js";

const random = new Random(15);

/** With one- and two-byte sources, short and long records, gaps, literals of any width, and a run without a clock. */
function sectorsOfReadings() {
  const book = new Logbook({ time: null });
  const all = Array.from({ length: 130 }, (_, index) => book.addPhysicalMeter(index + 1));
  const meters = [1, 2, 129, 130].map((number, index) => ({
    source: all[number - 1],
    values: Array([1, 4, 16, 22][index]).fill(0n),
  }));
  for (let round = 0; round < 1000; round++) {
    if (round === 100) book.setClock("2026-01-01");
    book.clock.pass(random.pick([SECOND, MINUTE, HOUR]));
    const { source, values } = random.pick(meters);
    const records = values.map((_, index) => {
      if (random.chance(0.05)) values[index] = BigInt(random.pick([-1, 1])) * 2n ** BigInt(random.integer(0, 70));
      values[index] += BigInt(random.integer(-1, 1) * random.integer(0, 2 ** random.integer(0, 30)));
      return volume(random.chance(0.1) ? null : `${values[index]}e${index - 3}`, { key: `v${index}`, counter: false });
    });
    book.history.append(source, records);
  }
  const { bytes, sectorSize } = book.flash;
  return [...book.store.allocator.sectorsOf(AREA.readings)].map((at) =>
    bytes.slice(at * sectorSize, (at + 1) * sectorSize),
  );
}

function withFlippedBits(original) {
  const sector = original.slice();
  for (let count = 0; count < 8; count++) sector[random.integer(16, sector.length - 1)] ^= 1 << random.integer(0, 7);
  return sector;
}

/** Damage that the check does not notice reaches the decoder itself. */
function withValidChecksOnNoise(original) {
  const sector = original.slice();
  const checks = new Map();
  for (let at = 16, end = recordEnd(sector, at); end; at = end, end = recordEnd(sector, at)) {
    const source = [1, 2, 129, 130].find((other) => findRecord(sector, other, at) === at);
    if (end - at > 7 && random.chance(0.2))
      sector.fill(random.pick([0, 1, 0x55]), random.integer(at + 5, end - 3), end - 2);
    const starts = sector[at] & 0x40 || !findLastRecord(sector, source, at);
    checks.set(source, crc16(sector, at, end - 2, starts ? 0xffff : checks.get(source)));
    writeUint16(sector, end - 2, checks.get(source));
  }
  return sector;
}

describe("the routines in C", function () {
  this.timeout(10 * MINUTE);

  it("return what their twins in TypeScript return, also for damaged sectors", async () => {
    const intact = sectorsOfReadings();
    const image = Buffer.concat([...intact, ...intact.map(withFlippedBits), ...intact.map(withValidChecksOnNoise)]);
    const flash = SimulatedFlash.from(image);
    const onNode = [...nativeLines(flash)];
    const damaged = onNode.filter((line) => /^record \d+ -1 /.test(line)).length;
    assert.ok(damaged > 100 && onNode.length - damaged > 2000);
    const folder = mkdtempSync(join(tmpdir(), "tallybus-"));
    try {
      const input = { image: join(folder, "sectors.img"), sectorCount: flash.sectorCount };
      writeFileSync(input.image, image);
      const onXs = await runOnXs(new URL("programs/native.ts", import.meta.url), JSON.stringify(input));
      assert.deepEqual(
        onXs,
        onNode.map((line, index) => (index < onNode.length - 1 ? line : line.trimEnd())),
      );
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
