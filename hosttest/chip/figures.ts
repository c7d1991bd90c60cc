// Prints the figures of `npm run bench chip`. It uses the tests' site, and so needs their isolated network.
// CHIP=memory or CHIP=work runs one half.
import { setTimeout as sleep } from "node:timers/promises";
import { HOUR, MINUTE, SECOND } from "../../modules/base/time.js";
import { MAX_CONNECTIONS } from "../../modules/http/limits.js";
import { until } from "../blackbox/site.js";
import { download } from "../firmware/full-site.js";
import { METER_COUNT, usesRealTelegrams, workImage, workMeters } from "../firmware/work-site.js";
import { connectToBroker, openConnections, requestBehindStalledClients } from "./clients.js";
import { readPartition, writePartition } from "./flash.js";
import { NOON, startChipSite, waterMeter } from "./site.js";
import { powerOn } from "./target.js";

const show = (what, figure) => console.log(`  ${what.padEnd(52)}${figure}`);
const showCount = (what, count) => show(what, `${Math.round(count / 1000)}`.padStart(8));

async function showMemory(what, { target: { chip } }) {
  const seen = chip.memory.length;
  const { free, leastFree, largestBlock, stackUnused } = await until(() => chip.memory[seen], "a memory report");
  show(what, `${free} free, least ${leastFree}, largest block ${largestBlock}; C stack ${stackUnused} unused`);
}

/** The chip has no time after a power cut, so its meters are due at once. */
async function showStart(site) {
  await site.target.stop();
  const { chip, stop } = await powerOn(site.bus, site.target.chip.flashFile);
  try {
    await chip.runTo("app_main");
    showCount("From reset to app_main", await chip.instructions());
    await chip.runTo("xs_uart_write");
    showCount("From reset to the first poll", await chip.instructions());
  } finally {
    await stop();
  }
}

/** The least of two runs, since more ticks and timers fall into a run while the client is kept waiting. */
async function showRequest(site, path, unit = "", count = () => 1) {
  let body;
  const run = () => site.target.chip.countInstructions(async () => (body = await download(site, path)));
  const instructions = Math.min(await run(), await run());
  showCount(`${path}${unit && `, a ${unit} (of ${count(body)})`}`, instructions / count(body));
}

async function memoryFigures(site) {
  console.log("One meter. RAM in bytes, instructions in thousands");
  await site.addMeter({ address: 1 });
  await showMemory("At rest", site);
  const idle = await openConnections(site, MAX_CONNECTIONS, "");
  await showMemory(`With ${MAX_CONNECTIONS} idle connections`, site);
  for (const { socket } of idle) socket.destroy();
  for (const key of ["secp384r1", 4096]) {
    const broker = await connectToBroker(site, key);
    try {
      await showMemory(`With MQTT over TLS, key ${key}`, site);
      await requestBehindStalledClients(site, 30);
      await showMemory("After 30 connections as well", site);
    } finally {
      await broker.close();
    }
  }
  await site.json("PATCH", "/api/settings/mqtt", { enabled: false });
}

/** Watches the bus, since asking the firmware would be counted. */
async function pollRound(site, start) {
  const before = site.bus.meters.map(({ accessNumber }) => accessNumber);
  await start();
  const allAnswered = () => site.bus.meters.every(({ accessNumber }, index) => accessNumber !== before[index]);
  await until(allAnswered, "a round of polls", 5 * MINUTE);
  await sleep(SECOND);
}

/** The site, the history and the rows of `npm run bench work`. */
async function workFigures(site) {
  console.log(`${METER_COUNT} meters with ${usesRealTelegrams ? "the real" : "simulated"} telegrams`);
  await site.target.stop();
  const { flashFile } = site.target.chip;
  writePartition(flashFile, "store", await workImage(readPartition(flashFile, "store"), 2, 8));
  await pollRound(site, () => site.restart());
  await site.json("PUT", "/api/clock", { time: Date.now() });
  await until(async () => (await site.get("/api/status")).bus.activity === "idle", "an idle bus", 5 * MINUTE);

  for (const path of ["/api/meters?records=headline", "/metrics", "/api/report"]) {
    await showRequest(site, path, "meter", () => METER_COUNT);
  }
  await showRequest(site, "/api/export.csv", "row", (text) => text.trimEnd().split("\n").length - 1);
  for (const path of ["/api/status", "/api/session", "/"]) await showRequest(site, path);

  const { chip } = site.target;
  const seconds = (count) => {
    const end = chip.memory.length + count;
    return until(() => chip.memory.length >= end, "the chip's own seconds");
  };
  await seconds(1);
  showCount("A second at rest", (await chip.countInstructions(() => seconds(3))) / 3);

  const rows = site.bus.meters.map(({ primary }) => `${primary},${HOUR / SECOND}`);
  await site.json("PUT", "/api/meters.csv", ["address,interval", ...rows].join("\n"));
  const roundAt = (time) => pollRound(site, () => site.json("PUT", "/api/clock", { time }));
  await roundAt(NOON);
  showCount("A scheduled poll", (await chip.countInstructions(() => roundAt(NOON + HOUR))) / METER_COUNT);
  await showMemory("After all this", site);
}

const PARTS = {
  memory: { meters: (clock) => [waterMeter(clock, 1, 1000)], figures: memoryFigures },
  work: { meters: workMeters, figures: workFigures },
};

for (const name of process.env.CHIP?.split(",") ?? Object.keys(PARTS)) {
  const site = await startChipSite(PARTS[name].meters);
  try {
    await PARTS[name].figures(site);
    await showStart(site);
  } finally {
    await site.stop();
  }
}
