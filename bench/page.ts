// The page's size, and how quickly the overview of 250 meters follows a search, a filter and a new order.
import { hostPlatform } from "../host/platform.js";
import { startApplication } from "../modules/app.js";
import { HOUR, SECOND } from "../modules/base/time.js";
import { CHROMIUM, launchChromium } from "../scripts/chromium.js";
import { SimulatedBus } from "../simulator/bus.js";
import { SimulatedFlash } from "../simulator/flash.js";
import { siteMeters } from "../simulator/sites.js";
import { VirtualClock } from "../simulator/virtual-clock.js";

const METERS = 250;
const ROUNDS = 9;
/** Each goes back and forth between two values of one control. */
const ACTIONS = [
  ["search and clear", "[type=search]", ["Flat 24", ""]],
  ["filter and show all", "[aria-label=Show]", ["Heat", "All meters"]],
  ["sort", "[aria-label=Sort]", ["By medium", "By name"]],
] as const;

if (!CHROMIUM) throw new Error("This needs Chromium. Install it, or name it in CHROMIUM.");
const clock = new VirtualClock(Date.now() - HOUR);
const bus = new SimulatedBus(clock);
bus.add(...siteMeters(clock, { layout: "batches", count: METERS, numbered: true }));
const platform = hostPlatform({
  clock,
  flash: new SimulatedFlash(),
  openLine: bus.openLine,
  host: "127.0.0.1",
  ports: [0],
});
const application = await startApplication(platform, { open: true });
const url = `http://127.0.0.1:${application.port}`;
for (let address = 1; address <= METERS; address++) {
  const body = JSON.stringify({ address, name: `Flat ${address}` });
  await fetch(`${url}/api/meters`, { method: "POST", headers: { "content-type": "application/json" }, body });
}
await clock.advance(HOUR);

const browser = await launchChromium();
const page = await browser.newPage({ locale: "en-GB", viewport: { width: 360, height: 740 } });
await page.goto(url);
await page
  .locator(".badge.good")
  .nth(METERS - 1)
  .waitFor();
const inspector = await page.context().newCDPSession(page);
await inspector.send("Performance.enable", { timeDomain: "threadTicks" });
console.log(`The page takes ${platform.page.bytes.length} bytes gzipped.`);
console.log(`Processor time from the input to the new frame, with ${METERS} meters at 360 px; medians of ${ROUNDS}:`);
for (const [name, selector, values] of ACTIONS) {
  const times = values.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, value] of values.entries()) times[index]!.push(await threadTimeFor(selector, value));
  }
  const medians = times.map(
    (each) =>
      `${each
        .sort((a, b) => a - b)
        [ROUNDS >> 1]!.toFixed(0)
        .padStart(5)} ms`,
  );
  console.log(`${name.padEnd(22)}${medians.join("")}`);
}
await browser.close();
application.close();

/** The time that the page's thread works, which other programs on the machine do not lengthen. */
async function threadTimeFor(selector: string, value: string): Promise<number> {
  const before = await threadTime();
  await page.evaluate(`{
    const control = document.querySelector(${JSON.stringify(selector)});
    control.value = ${JSON.stringify(value)};
    for (const type of ["input", "change"]) control.dispatchEvent(new Event(type));
    new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  }`);
  return (await threadTime()) - before;
}

async function threadTime(): Promise<number> {
  const { metrics } = await inspector.send("Performance.getMetrics");
  return metrics.find(({ name }) => name === "TaskDuration")!.value * SECOND;
}
