// Counts the instructions of the real main.ts on XS with 60 meters. Fails where a target is missed.
//   WORK=status,poll         only these rows
//   WORK_PROFILE=20          and the C functions that cost most
//   WORK_MONTHS, WORK_HOURS  the length of the history
//   WORK_METERS=simulated    meters whose values change, in place of the real telegrams
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Callgrind } from "../../bench/work/callgrind.js";
import { HostClock } from "../../host/adapters/clock.js";
import { serveBus } from "../../host/simulation.js";
import { HOUR, MINUTE, SECOND } from "../../modules/base/time.js";
import { buildSimulator, firmware } from "../../scripts/firmware/build.js";
import { SimulatedBus } from "../../simulator/bus.js";
import { ADMIN, PASSWORD, until } from "../blackbox/site.js";
import { startServer } from "./simulator.js";
import { METER_COUNT, usesRealTelegrams, workImage, workMeters } from "./work-site.js";

const { WORK, WORK_PROFILE = 0, WORK_MONTHS = 2, WORK_HOURS = 8 } = process.env;
const STATUS_REQUESTS = 10;
const QUIET = SECOND;

/** Each `work` resolves to the number of units that it did. Targets are in thousands of instructions. */
const ROWS = {
  meters: {
    what: "/api/meters?records=headline, a meter",
    target: 800,
    work: perMeter("/api/meters?records=headline"),
  },
  metrics: { what: "/metrics, a meter", target: 1200, work: perMeter("/metrics") },
  report: { what: "/api/report, a meter", target: 2000, work: perMeter("/api/report") },
  export: {
    what: "/api/export.csv, a row",
    target: 100,
    work: async () => (await request("GET", "/api/export.csv")).trimEnd().split("\n").length - 1,
  },
  status: {
    what: "/api/status",
    target: 2500,
    async work() {
      for (let count = 0; count < STATUS_REQUESTS; count++) await request("GET", "/api/status");
      return STATUS_REQUESTS;
    },
  },
  idle: { what: "A second at rest", work: () => sleep(3 * SECOND, 3) },
  // An hour on, the same day: as most polls, these add nothing to the daily and monthly tiers.
  poll: { what: "A scheduled poll", prepare: makeHourly, work: pollRound },
};

function perMeter(path) {
  return () => request("GET", path).then(() => METER_COUNT);
}

async function request(method, path, body, type = "application/json") {
  const response = await fetch(device.url + path, { method, headers: { ...ADMIN, "content-type": type }, body });
  const text = await response.text();
  assert.ok(response.ok, `${method} ${path} gave ${response.status}: ${text}`);
  return text;
}

async function setUp() {
  const network = { mode: "standalone", accessPointPassphrase: "walk-by readout" };
  const { hasWifi } = await (await fetch(`${device.url}/api/session`)).json();
  await request("POST", "/api/setup", JSON.stringify({ password: PASSWORD, ...(hasWifi && { network }) }));
  await until(() => request("GET", "/api/status").catch(() => false), "set-up to end");
}

/** Watches the bus, since asking the firmware would be counted. */
async function untilBusIsQuiet() {
  const answers = () => bus.meters.map(({ accessNumber }) => accessNumber).join();
  for (let before; before !== answers(); await sleep(QUIET)) before = answers();
}

async function setClock(hoursAhead) {
  const time = (Math.floor(Date.now() / HOUR / 24 + 1) * 24 + hoursAhead) * HOUR;
  await request("PUT", "/api/clock", JSON.stringify({ time }));
}

async function makeHourly() {
  const rows = bus.meters.map(({ primary }) => `${primary},${HOUR / SECOND}`);
  await request("PUT", "/api/meters.csv", ["address,interval", ...rows].join("\n"), "text/csv");
  await pollRound(1);
}

async function pollRound(hour = 2) {
  const before = bus.meters.map(({ accessNumber }) => accessNumber);
  await setClock(hour);
  const allAnswered = () => bus.meters.every(({ accessNumber }, index) => accessNumber !== before[index]);
  await until(allAnswered, "a round of polls", 5 * MINUTE);
  await sleep(QUIET / 4);
  return METER_COUNT;
}

async function show({ what, target, prepare, work }) {
  await prepare?.();
  let units;
  const profile = await callgrind.measure(async () => (units = await work()));
  const thousands = (count) => count / units / 1000;
  const total = Math.round(thousands([...profile.values()].reduce((sum, count) => sum + count)));
  const verdict = target ? `at most ${target}${total > target ? "  MISSED" : ""}` : "";
  console.log(`  ${`${what} (of ${units})`.padEnd(50)}${String(total).padStart(8)}  ${verdict}`);
  if (total > target) process.exitCode = 1;
  for (const [name, count] of [...profile].sort((one, other) => other[1] - one[1]).slice(0, WORK_PROFILE)) {
    console.log(`      ${name.padEnd(46)}${thousands(count).toFixed(1).padStart(10)}`);
  }
}

const chosen = WORK?.split(",") ?? Object.keys(ROWS);
for (const name of chosen) assert.ok(name in ROWS, `WORK takes ${Object.keys(ROWS)}, and not "${name}".`);

const folder = mkdtempSync(join(tmpdir(), "tallybus-"));
const flashFile = join(folder, "store.img");
const command = await buildSimulator(await firmware());
const callgrind = new Callgrind(command, folder);
const clock = new HostClock();
const bus = new SimulatedBus(clock);
bus.add(...workMeters(clock));
const converter = await serveBus(bus, 0, { inBandBaud: true });
const board = { TALLYBUS_BUS_PORT: String(converter.port), TALLYBUS_FLASH: flashFile, TALLYBUS_CLOCK: "known" };
let device = await startServer(command, board);
try {
  await setUp();
  await device.stop();
  writeFileSync(flashFile, await workImage(readFileSync(flashFile), Number(WORK_MONTHS), Number(WORK_HOURS)));
  device = await startServer(callgrind.command, board);
  // The first request pays for hashing the password.
  await request("GET", "/api/status");
  await untilBusIsQuiet();
  console.log(`Thousands of instructions, with ${usesRealTelegrams ? "the real telegrams" : "simulated meters"}`);
  for (const name in ROWS) if (chosen.includes(name)) await show(ROWS[name]);
} finally {
  await device.stop();
  converter.close();
  rmSync(folder, { recursive: true });
}
