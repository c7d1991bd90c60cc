// Capacity, wear, read cost and heap use of the store on a 4 MB board. Fails where a target is missed.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BERLIN, found } from "../hosttest/logger/history/logbook.js";
import { DAY, HOUR, MINUTE } from "../modules/base/time.js";
import { TIER_NAMES, type TierName } from "../modules/logger/history/periods.js";
import { AREA } from "../modules/storage/areas.js";
import { runOnXs } from "../scripts/firmware/program.js";
import type { ProgramInput } from "./store/input.js";
import { Site } from "./store/site.js";

const YEAR = 365.25;
const VALUES_PER_READING = 4;
const TENTH_OF_HEAP = 15_769;
const MOST_ERASES = 50_000;

function show(what: string, value: number, { min = -Infinity, max = Infinity } = {}): void {
  const target = min > -Infinity ? `at least ${min}` : max < Infinity ? `at most ${max}` : "";
  const missed = !(value >= min && value <= max);
  const figure = String(Math.round(value * 100) / 100);
  console.log(`  ${what.padEnd(58)}${figure.padStart(10)}  ${target}${missed ? "  MISSED" : ""}`);
  if (missed) process.exitCode = 1;
}

/** How many days the tier reaches back for the meter that it serves worst. */
function reach(site: Site, tier: TierName): number {
  const oldest = new Map<number, number>();
  for (const { source, utc } of site.samples(tier)) if (!oldest.has(source)) oldest.set(source, utc!);
  return (site.clock.utc()! - Math.max(...site.meters.map(({ source }) => oldest.get(source) ?? Infinity))) / DAY;
}

/** Wear moves on from sector to sector, so to let the worst one of these days stand for all ten years overstates it. */
function showWear(site: Site, interval: number, days: number, max?: number): void {
  const before = site.flash.erasesBySector.slice();
  site.run(days, interval);
  const most = Math.max(...site.flash.erasesBySector.map((erases, sector) => erases - before[sector]!));
  show(`erases of the worst sector, ${days} days scaled to 10 years`, Math.ceil((most * 10 * YEAR) / days), { max });
}

function showForecast(site: Site): void {
  const status = site.history.status();
  for (const tier of TIER_NAMES) show(`the status's forecast for "${tier}", days`, status[tier].reachDays ?? NaN);
}

function showReadCost(site: Site): void {
  const { flash } = site;
  const cost = (what: string, work: () => unknown): void => {
    const before = flash.bytesRead;
    work();
    const bytes = flash.bytesRead - before;
    show(`${what} reads ${Math.round(bytes / 1024)} KB, % of the store`, (100 * bytes) / flash.bytes.length, {
      max: 10,
    });
  };
  const to = site.clock.utc()! - 5 * DAY;
  const query = (source?: number) => () => {
    if (!found(site.history.search("readings", source, { from: to - DAY, to })).length) throw new Error("No readings.");
  };
  show("free sectors", site.store.allocator.count(AREA.free), { max: 4 });
  cost("start-up", () => site.restart());
  cost("a day of one meter", query(site.meters[7]!.source));
  cost("a day of all meters", query());
}

async function showHeap(site: Site): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "tallybus-"));
  const input: ProgramInput = {
    image: join(folder, "store.img"),
    sectorCount: site.flash.sectorCount,
    zone: BERLIN,
    utc: site.clock.utc()! + HOUR,
    sources: site.meters.map(({ source }) => source),
  };
  try {
    writeFileSync(input.image, site.flash.bytes);
    for (const line of await runOnXs(new URL("store/program.ts", import.meta.url), JSON.stringify(input))) {
      const { task, bytes, longest, total } = JSON.parse(line);
      const times = `${Math.round(total)} ms, longest piece ${Math.round(longest)} ms`;
      show(`XS heap bytes to ${task} (${times})`, bytes, { max: TENTH_OF_HEAP });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

console.log("30 meters × 4 noisy values every 15 minutes, in 144 sectors, after 10 years");
const small = new Site(30);
small.age(Math.ceil(10 * YEAR));
small.run(12, 15 * MINUTE);
showWear(small, 15 * MINUTE, 30, MOST_ERASES);
const readingBytes = small.store.allocator.count(AREA.readings) * small.flash.sectorSize;
show("bytes of the readings' sectors per value", readingBytes / small.samples("readings").length / VALUES_PER_READING, {
  max: 3,
});
show("days of readings", reach(small, "readings"), { min: 10 });
show("days of daily values", reach(small, "daily"), { min: 400 });
show("years of month-ends", reach(small, "monthly") / YEAR, { min: 10 });
showForecast(small);
showReadCost(small);

console.log("\n250 meters × 4 noisy values every hour, in 144 sectors, after 4 years");
const large = new Site(250);
large.age(4 * YEAR);
large.run(2, HOUR);
showWear(large, HOUR, 15, MOST_ERASES);
show("days of readings", reach(large, "readings"));
show("days of daily values", reach(large, "daily"));
show("years of month-ends", reach(large, "monthly") / YEAR, { min: 3 });
showForecast(large);

console.log("\n30 meters every 15 minutes, in a full store of 1,440 sectors");
const roomy = new Site(30, 1440);
roomy.age(YEAR);
roomy.run(180, 15 * MINUTE, false);
showReadCost(roomy);

console.log("\n40 meters every minute, which keeps the bus busy");
const busy = new Site(40);
busy.run(0.5, MINUTE);
showWear(busy, MINUTE, 2);

console.log("\nThe full store of 30 meters on XS. Times are this machine's, not an ESP32's.");
await showHeap(small);
console.log("\nThe full store of 250 meters on XS");
await showHeap(large);
