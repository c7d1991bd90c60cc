// The largest site that the firmware is made for, and clients that put it under load.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { DAY, MINUTE, SECOND } from "../../modules/base/time.js";
import { freeBytes } from "../../modules/xs/heap-budget.js";
import { demoMeters } from "../../simulator/devices/index.js";
import { GenericMeter } from "../../simulator/generic-meter.js";
import { siteMeters } from "../../simulator/sites.js";
import { startSite, until } from "../blackbox/site.js";

export const METER_COUNT = 250;
/** The fastest rate, for the most polls in the least time. */
export const BAUD = 38400;
const SAMPLE_INTERVAL = 100;

/** The five devices, a block of 60 sensors, 20 meters with several telegrams each, and plain ones. */
function meters(clock, readoutOf) {
  const long = (_, index) =>
    new GenericMeter(clock, { id: 0x55000000 + index * 0x1000, kind: "heat", ...readoutOf(index) });
  const all = [
    ...demoMeters(clock),
    ...siteMeters(clock, { layout: "plmaster", count: 60 }),
    ...Array.from({ length: 20 }, long),
    ...siteMeters(clock, { layout: "random", count: 160 }),
  ];
  return all.map((meter, index) => Object.assign(meter, { baud: BAUD, primary: index + 1, answerDelay: 1 }));
}

/** Every other plain meter is listed by its id. They are due once a day, or when the clock says so. */
function meterList(site) {
  const rows = site.bus.meters.map(({ id, primary }) => {
    const address = primary > 90 && primary % 2 ? id.toString(16).padStart(8, "0") : primary;
    return `${`Wohnung ${primary}, Küche `.padEnd(48, "ä")};${address};${BAUD};86400`;
  });
  return ["name;address;baud;interval", ...rows].join("\n");
}

/**
 * Resolves once each of 250 meters has been read. The heap is sampled ten times a second.
 * `readoutOf(index)` gives the options of the 20 meters with several telegrams.
 */
export async function startFullSite({ env = {}, readoutOf = (_) => ({ telegrams: 4 }) } = {}) {
  const site = await startSite({
    meters: (clock) => meters(clock, readoutOf),
    env: { TALLYBUS_MEMORY_INTERVAL: String(SAMPLE_INTERVAL), ...env },
  });
  try {
    await site.json("PUT", "/api/clock", { time: "2030-01-01T12:00:00Z" });
    await site.json("PUT", "/api/meters.csv", meterList(site));
    await untilReadSince(site, 0);
    return site;
  } catch (error) {
    await site.stop();
    throw error;
  }
}

/** Sets the clock forward, so that every meter is read and logged again, on a new day and often in a new month. */
export async function pollRound(site) {
  const time = Date.parse((await site.get("/api/status")).clock.time) + 16 * DAY;
  await site.json("PUT", "/api/clock", { time });
  await untilReadSince(site, time);
}

async function untilReadSince(site, utc) {
  const allRead = async () => {
    await sleep(SECOND);
    if ((await site.get("/api/status")).bus.activity !== "idle") return false;
    const listed = await site.get("/api/meters?records=none");
    assert.equal(listed.length, METER_COUNT);
    const late = listed.filter(({ readAt }) => !(Date.parse(readAt) >= utc));
    // On a busy machine the simulated bus can miss all three attempts.
    for (const { number, health } of late) {
      if (health.state === "silent")
        await site.request("POST", `/api/meters/${number}/read`).then((answer) => answer.text());
    }
    return !late.length;
  };
  await until(allRead, "a reading from every meter", 5 * MINUTE);
}

/** Loads the page, the meter list and the whole export, starting with the given one, and checks that each is whole. */
export async function browse(site, first) {
  const loads = [
    async () => assert.match(await download(site, "/"), /<\/html>\s*$/),
    async () => assert.equal(JSON.parse(await download(site, "/api/meters")).length, METER_COUNT),
    async () =>
      assert.equal(new Set((await download(site, "/api/export.csv")).match(/Wohnung \d+/g)).size, METER_COUNT),
  ];
  for (const index of loads.keys()) await loads[(first + index) % loads.length]();
}

export async function download(site, path) {
  const response = await site.request("GET", path);
  assert.equal(response.status, 200, path);
  return response.text();
}

/** Four clients browse repeatedly while the work lasts, and at least once. Resolves to the heap's samples meanwhile. */
export async function underLoad(site, work, client = browse) {
  const start = site.memory.length;
  let working = true;
  const keepBrowsing = async (first) => {
    do await client(site, first);
    while (working);
  };
  await Promise.all([work().finally(() => (working = false)), ...[0, 1, 2, 3].map(keepBrowsing)]);
  return site.memory.slice(start);
}

/** The least that the heap holds while there are no requests. */
export async function atRest(site) {
  const start = site.memory.length;
  await until(() => site.memory.length >= start + 20, "samples of the heap");
  return site.memory.slice(start).reduce((a, b) => (freeBytes(a) >= freeBytes(b) ? a : b));
}

export function fullest(samples) {
  return samples.reduce((a, b) => (freeBytes(a) <= freeBytes(b) ? a : b));
}

/** Of the whole heap, as it would be on the ESP32 but for the simulator's larger chunks. */
export function freeShare(sample) {
  return freeBytes(sample) / freeBytes({ ...sample, slots: 0, chunkBytes: 0 });
}

export function describeSample(sample) {
  const { slots, slotLimit, chunkBytes, chunkLimit } = sample;
  return `${slots} of ${slotLimit} slots, ${chunkBytes} of ${chunkLimit} chunk bytes, ${(100 * freeShare(sample)).toFixed(1)} % free`;
}
