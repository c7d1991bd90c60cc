// Tallybus against libmbus, each on its own copy of a simulated 2400-baud bus behind a TCP port, in real time.

import { HostClock } from "../host/adapters/clock.js";
import { withBus } from "../host/bus-access.js";
import { serveBus } from "../host/simulation.js";
import { scanOptions } from "../modules/mbus/scan/options.js";
import { Scan } from "../modules/mbus/scan/scan.js";
import { SimulatedBus } from "../simulator/bus.js";
import type { SimulatedMeter } from "../simulator/meter.js";
import { type SiteOptions, siteMeters } from "../simulator/sites.js";
import { characterTime } from "../simulator/wire.js";
import { installLibmbus, runLibmbus } from "./libmbus/libmbus.js";

/** `target` is how many times as fast as libmbus the scan should be. */
type ScanCase = SiteOptions & { readonly target: number };

const BAUD = 2400;
const ANSWER_DELAY = 20;
const SCANS: readonly ScanCase[] = [
  { layout: "batches", count: 12, target: 4 },
  { layout: "batches", count: 60, target: 2 },
  { layout: "batches", count: 12, telegramLength: 105, target: 4 },
  { layout: "batches", count: 60, telegramLength: 105, target: 2 },
  { layout: "random", count: 60, target: 1.4 },
  { layout: "random", count: 250, target: 1.4 },
  { layout: "batches", count: 250, target: 1.4 },
];
const POLLED: SiteOptions = { layout: "batches", count: 60, numbered: true };
const POLL_TARGET = 1.15;
/** The bytes of a readout besides the telegram: a selection or SND_NKE, E5, and REQ_UD2. */
const OVERHEAD = { id: 17 + 1 + 5, "primary address": 5 + 1 + 5 };

type Job<T> = (port: number, meters: SimulatedMeter[]) => Promise<T>;

async function onSite<T>(site: SiteOptions, job: Job<T>, onRequest?: () => void) {
  const clock = new HostClock();
  const wire = new SimulatedBus(clock, { answerDelay: ANSWER_DELAY });
  wire.add(...siteMeters(clock, site));
  wire.onRequest = onRequest;
  const server = await serveBus(wire, 0);
  try {
    return { ...(await job(server.port, wire.meters)), meters: wire.meters, ...wire.statistics };
  } finally {
    server.close();
  }
}

/** Starting libmbus's processes holds this one up, so our run begins when libmbus has. */
async function sideBySide<Ours, Theirs>(site: SiteOptions, ours: Job<Ours>, theirs: Job<Theirs>) {
  let begin: (() => void) | undefined;
  const begun = new Promise<void>((resolve) => {
    begin = resolve;
  });
  return Promise.all([begun.then(() => onSite(site, ours)), onSite(site, theirs, begin)]);
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return (performance.now() - startedAt) / 1000;
}

async function compareScans({ target, ...site }: ScanCase): Promise<void> {
  const ourScan = (port: number) =>
    withBus(`tcp://127.0.0.1:${port}`, async (bus) => {
      const found: (string | null)[] = [];
      const options = scanOptions({ method: "secondary", bauds: [BAUD] });
      return {
        found,
        seconds: await timed(() => new Scan(bus, options, (meter) => found.push(meter.secondary)).run()),
      };
    });
  const [ours, theirs] = await sideBySide(site, ourScan, (port) => runLibmbus({ port, scan: true }));
  const right = ({ found, meters }: typeof ours): number =>
    meters.filter(({ secondary }) => found.includes(secondary)).length;
  const cell = (run: typeof ours): string =>
    `${run.seconds.toFixed(1)} s (${right(run)} found, ${run.requests} requests)`;
  const ratio = theirs.seconds / ours.seconds;
  const length = site.telegramLength ? `, telegrams of ${site.telegramLength} bytes` : "";
  console.log(`Scan of ${site.count} meters, ${site.layout}${length}: Tallybus ${cell(ours)}, libmbus ${cell(theirs)}`);
  console.log(`  ${ratio.toFixed(2)} times faster; the target is at least ${target}`);
  if (right(ours) !== site.count || ours.found.length !== site.count || ours.talkedOver || ratio < target)
    process.exitCode = 1;
}

async function comparePolls(kind: keyof typeof OVERHEAD): Promise<void> {
  const addresses = (meters: SimulatedMeter[]) =>
    meters.map((meter) => (kind === "id" ? meter.secondary : meter.primary));
  let wireSeconds = 0;
  const ourRound = (port: number, meters: SimulatedMeter[]) =>
    withBus(`tcp://127.0.0.1:${port}`, async (bus) => ({
      seconds: await timed(async () => {
        for (const address of addresses(meters)) {
          const { length } = await bus.run("poll", (master) => master.readout({ address, baud: BAUD }));
          wireSeconds += ((OVERHEAD[kind] + length) * characterTime(BAUD) + 2 * ANSWER_DELAY) / 1000;
        }
      }),
    }));
  const theirRound = (port: number, meters: SimulatedMeter[]) => runLibmbus({ port, read: addresses(meters) });
  const [ours, theirs] = await sideBySide(POLLED, ourRound, theirRound);
  const cell = ({ seconds }: { seconds: number }): string =>
    `${seconds.toFixed(1)} s (${(seconds / wireSeconds).toFixed(2)} times)`;
  console.log(`Poll round of ${POLLED.count} meters by ${kind}: the wire needs ${wireSeconds.toFixed(1)} s`);
  console.log(`  Tallybus ${cell(ours)}, libmbus ${cell(theirs)}; the target is at most ${POLL_TARGET} times`);
}

installLibmbus();
console.log("All runs go side by side, and the longest takes a quarter of an hour. Keep the machine idle meanwhile:");
console.log("a simulated meter that is held up misses its window, which a master takes for a lost answer.\n");
for (const comparison of [comparePolls("id"), comparePolls("primary address"), ...SCANS.map(compareScans)]) {
  comparison.catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
