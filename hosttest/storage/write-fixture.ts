// Writes the fixture of the present format: npx tsx hosttest/storage/write-fixture.ts. An existing one is kept.
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { HOUR, MINUTE } from "../../modules/base/time.js";
import { MeterList } from "../../modules/logger/meters/list.js";
import { ZONE_SECTION } from "../../modules/logger/time/settings.js";
import { FORMAT_VERSION } from "../../modules/storage/sector-header.js";
import { Settings } from "../../modules/storage/settings.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { BERLIN, Logbook, power, volume } from "../logger/history/logbook.js";
import { FIXTURE_TELEGRAM, fixtureFile } from "./fixture.js";

const book = new Logbook({ time: null, flash: new SimulatedFlash(32) });
const old = book.addPhysicalMeter(1);
const wide = book.addPhysicalMeter(2, { name: "Küche" });

// A run that never learns the time, and one that learns it an hour after its reading.
book.history.append(wide, [volume("9223372036854775.805"), power(null)]);
book.restart(null);
book.history.append(wide, [volume("9223372036854775.807"), power("-0.5")]);
book.clock.pass(HOUR);
book.setClock("2026-01-01");

// One step every five minutes, with an exchange and a rewrite.
book.logUntil(old, "2026-01-10", 5 * MINUTE, 1000);
const current = book.addPhysicalMeter(1, { id: "0500023E", replaces: old });
book.logUntil(current, "2026-01-20", 5 * MINUTE, 1);
book.history.markRewritten(current);
book.logUntil(current, "2026-02-02", 5 * MINUTE, 50_000);

const meters = new MeterList(book.store.documents, () => {});
meters.save({ ...meters.add({ address: 5, name: "Flat 1", interval: 300 }), source: current });
new Settings(book.store.documents).update(ZONE_SECTION, { timeZone: BERLIN, timeZoneName: "Europe/Berlin" });
book.store.readouts.put(1, FIXTURE_TELEGRAM, book.clock.utc());
book.store.events.add("started", "Started.", { meters: 1 });

writeFileSync(fixtureFile(FORMAT_VERSION), gzipSync(book.flash.bytes), { flag: "wx" });
