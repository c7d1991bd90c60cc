// A measurement, not part of the suite: it fails while the heap misses its target. docs/figures.md says how to run it.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE, SECOND } from "../../modules/base/time.js";
import { Random } from "../../simulator/random.js";
import { skipWithout } from "../blackbox/peers/programs.js";
import { describeSample, freeShare, fullest } from "./full-site.js";
import { asOnChip, JOBS, startDemandingSite } from "./jobs.js";
import { enableOutputs, startTlsBroker } from "./output-clients.js";

/** The seed fixes the order of the jobs. How they overlap depends on the machine's speed too. */
const SEED = Number(process.env.SOAK_SEED ?? 1);
const ROUNDS = Number(process.env.SOAK_ROUNDS ?? 2);
const CLIENTS = 4;

function shuffled(items, random) {
  const keyed = items.map((item) => ({ item, key: random.fraction() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

describe(`the firmware with 250 meters, long readouts and all jobs mixed with seed ${SEED}`, function () {
  this.timeout(ROUNDS * 10 * MINUTE);
  let broker;
  let site;

  before(async function () {
    skipWithout(this, "mosquitto", "mosquitto_passwd", "openssl");
    broker = await startTlsBroker();
    site = await startDemandingSite();
    await enableOutputs(site, broker);
    await JOBS.poll(site);
  });

  after(async () => {
    await broker?.close();
    await site?.stop();
  });

  it("completes every job, and keeps a fifth of its heap free", async () => {
    const random = new Random(SEED);
    const jobs = { ...JOBS, reconnect: () => broker.stop().then(() => broker.start()) };
    const queue = Array.from({ length: ROUNDS }, () => shuffled(Object.keys(jobs), random))
      .flat()
      .map((name) => ({ name, meter: random.pick(site.longMeters), pause: random.integer(0, SECOND / 2) }));
    const running = new Set();
    const start = site.memory.length;
    let worst = { sample: asOnChip(site.memory.at(-1)), during: [] };
    let seen = start;
    const noteWorst = () => {
      const sample = fullest([worst.sample, ...site.memory.slice(seen).map(asOnChip)]);
      if (sample !== worst.sample) worst = { sample, during: [...running].map(({ name }) => name) };
      seen = site.memory.length;
    };
    const client = async () => {
      for (let job = queue.shift(); job; job = queue.shift()) {
        await sleep(job.pause);
        noteWorst();
        running.add(job);
        await jobs[job.name](site, job.meter);
        noteWorst();
        running.delete(job);
      }
    };
    await Promise.all(Array.from({ length: CLIENTS }, client));
    const outcome = `${describeSample(worst.sample)} (and ${worst.sample.excessChunkBytes} bytes more in the simulator), during ${worst.during.join(", ")}`;
    console.log(`      at the fullest of ${seen - start} samples: ${outcome}`);
    assert.ok(freeShare(worst.sample) >= 0.2, outcome);
  });
});
