// Prints the figures of `npm run bench chip`. It uses the tests' site, and so needs their isolated network.
import { setTimeout as sleep } from "node:timers/promises";
import { SECOND } from "../../modules/base/time.js";
import { MAX_CONNECTIONS } from "../../modules/http/limits.js";
import { until } from "../blackbox/site.js";
import { browse, download, METER_COUNT, startFullSite } from "../firmware/full-site.js";
import { connectToBroker, openConnections, requestBehindStalledClients } from "./clients.js";
import { instructionsOf, startChipSite, waterMeter } from "./site.js";
import { powerOn } from "./target.js";

const PATHS = ["/api/session", "/", "/api/status", "/api/meters/1", "/api/meters", "/api/export.csv", "/metrics"];

const show = (what, figure) => console.log(`  ${what.padEnd(52)}${figure}`);
const millions = (count) => `${(count / 1e6).toFixed(1)} million`;

async function showMemory(what, { chip }) {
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
    show("from reset to app_main", millions(await chip.instructions()));
    await chip.runTo("xs_uart_write");
    show("from reset to the first poll's first byte", millions(await chip.instructions()));
  } finally {
    await stop();
  }
}

async function showRequests(site) {
  show("a second of doing nothing", millions(await site.target.chip.countInstructions(() => sleep(SECOND))));
  for (const path of PATHS) show(`GET ${path}`, millions(await instructionsOf(site, () => download(site, path))));
}

async function measure(title, site, load) {
  console.log(title);
  try {
    await showMemory("bytes of RAM, at rest", site.target);
    await showRequests(site);
    await load(site);
    await showStart(site);
  } finally {
    await site.stop();
  }
}

async function showConnections(site) {
  const idle = await openConnections(site, MAX_CONNECTIONS, "");
  await showMemory(`with ${MAX_CONNECTIONS} idle connections`, site.target);
  for (const { socket } of idle) socket.destroy();
  for (const key of ["secp384r1", 4096]) {
    const broker = await connectToBroker(site, key);
    try {
      await showMemory(`with MQTT over TLS, key ${key}`, site.target);
      await requestBehindStalledClients(site, 30);
      await showMemory("after 30 connections as well", site.target);
    } finally {
      await broker.close();
    }
  }
}

async function showClients(site) {
  await Promise.all([0, 1, 2].map((first) => browse(site, first)));
  await showMemory("after three clients at page, meters and export", site.target);
}

const small = await startChipSite((clock) => [waterMeter(clock, 1, 1000)]);
await small.addMeter({ address: 1 });
await measure("One meter, on QEMU's ESP32-C3", small, showConnections);
await measure(`${METER_COUNT} meters, each read once`, await startFullSite(), showClients);
