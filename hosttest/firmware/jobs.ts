// The most demanding site that the firmware is made for, and all that can be asked of it.
import assert from "node:assert/strict";
import { DAY } from "../../modules/base/time.js";
import { espImage } from "../system/update/esp-image.js";
import { BAUD, download, METER_COUNT, startFullSite } from "./full-site.js";
import { readRegisters, scrape } from "./output-clients.js";

const LONG_READOUTS = 7;
const LOGGED_VALUES = 16;
/** Often enough to see the jobs that take a tenth of a second. */
const SAMPLE_INTERVAL = 20;
/** When full, the simulator's chunks exceed the chip's by about this much. With it, both abort at a like load. */
const EXTRA_CHUNK_BYTES = 24 * 1024;

/** The full site, where seven meters send 10 to 16 full telegrams and have 16 values logged from all over them. */
export async function startDemandingSite() {
  const site = await startFullSite({
    env: {
      TALLYBUS_MEMORY_INTERVAL: String(SAMPLE_INTERVAL),
      TALLYBUS_EXTRA_CHUNK_BYTES: String(EXTRA_CHUNK_BYTES),
    },
    readoutOf: (index) => (index < LONG_READOUTS ? { telegrams: 10 + index, telegramLength: 250 } : { telegrams: 4 }),
  });
  try {
    const first = site.bus.meters.findIndex(({ id }) => id === 0x55000000) + 1;
    const longMeters = Array.from({ length: LONG_READOUTS }, (_, index) => first + index);
    for (const number of longMeters) await logManyValues(site, number);
    return Object.assign(site, { longMeters });
  } catch (error) {
    await site.stop();
    throw error;
  }
}

/** The sample with the manifest's limit, and the chunk bytes that the same data takes on the chip. */
export function asOnChip(sample) {
  const { chunkBytes, excessChunkBytes, chunkLimit } = sample;
  return { ...sample, chunkBytes: chunkBytes - excessChunkBytes, chunkLimit: chunkLimit - EXTRA_CHUNK_BYTES };
}

async function logManyValues(site, number) {
  const { records } = await site.get(`/api/meters/${number}`);
  const keys = records.filter(({ value }) => typeof value === "number").map(({ key }) => key);
  const logged = Array.from(
    { length: LOGGED_VALUES },
    (_, index) => keys[Math.floor((index * keys.length) / LOGGED_VALUES)],
  );
  await site.json("PATCH", `/api/meters/${number}`, { logged });
  await site.json("POST", `/api/meters/${number}/read`);
}

/** Sends a request that another job may be in the way of. Resolves to the error's code, or to "done". */
async function attempt(site, method, path, body, ...conflicts) {
  const response = await site.request(method, path, body);
  const text = await response.text();
  const outcome = response.ok ? "done" : JSON.parse(text).error.code;
  assert.ok(outcome === "done" || conflicts.includes(outcome), `${method} ${path} gave ${response.status}: ${text}`);
  return outcome;
}

async function downloadJson(site, path) {
  return JSON.parse(await download(site, path));
}

/** Each takes the site and the number of a meter with a long readout, and checks that its answer is whole. */
export const JOBS = {
  page: async (site) => assert.match(await download(site, "/"), /<\/html>\s*$/),
  status: (site) => site.get("/api/status"),
  events: (site) => site.get("/api/events"),
  settings: (site) => site.get("/api/settings"),
  meters: async (site) => assert.equal((await site.get("/api/meters")).length, METER_COUNT),
  overview: async (site) => assert.equal((await site.get("/api/meters?records=headline")).length, METER_COUNT),
  meter: (site, number) => site.get(`/api/meters/${number}`),
  telegram: (site, number) => site.get(`/api/meters/${number}/telegram`),
  read: (site, number) => attempt(site, "POST", `/api/meters/${number}/read`, undefined, "no-answer"),
  metrics: scrape,
  report: async (site) => assert.ok((await downloadJson(site, "/api/report")).rows.length >= METER_COUNT),
  export: (site) => download(site, "/api/export.csv"),
  history: (site, number) => site.get(`/api/history?meter=${number}`),
  consumption: (site, number) => site.get(`/api/meters/${number}/consumption?period=day`),
  registerMap: (site) => download(site, "/api/modbus/map.csv"),
  modbus: readRegisters,
  findings: (site) => site.get("/api/scan"),
  scan: (site) => attempt(site, "POST", "/api/scan", { bauds: [BAUD] }, "scan-running"),
  import: async (site) => attempt(site, "PUT", "/api/meters.csv", await download(site, "/api/meters.csv"), "list-busy"),
  restore: async (site) =>
    attempt(site, "PUT", "/api/backup", await download(site, "/api/backup?secrets=true"), "list-busy"),
  /** Damaged at its end, so that all of it is taken and the device does not restart. */
  async update(site) {
    const image = Buffer.from(espImage({ lengths: [500_000] })).fill(0, 499_000, 499_016);
    assert.notEqual(await attempt(site, "PUT", "/api/update", image, "image-damaged", "update-busy"), "done");
  },
  /** Makes every meter due, on a new day and often in a new month. */
  async poll(site) {
    const time = Date.parse((await site.get("/api/status")).clock.time) + 16 * DAY;
    await site.json("PUT", "/api/clock", { time });
  },
};
