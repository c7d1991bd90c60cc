import { DAY, MINUTE } from "../modules/base/time.js";
import { createLogger } from "../modules/logger/create-logger.js";
import { ZONE_SECTION } from "../modules/logger/time/settings.js";
import { Bus } from "../modules/mbus/master/bus.js";
import { MQTT_SECTION } from "../modules/outputs/mqtt/settings.js";
import type { Clock } from "../modules/platform/clock.js";
import { Settings } from "../modules/storage/settings.js";
import { Store } from "../modules/storage/store.js";
import { SimulatedBus } from "../simulator/bus.js";
import { SimulatedFlash } from "../simulator/flash.js";
import type { SimulatedMeter } from "../simulator/meter.js";
import { VirtualClock } from "../simulator/virtual-clock.js";
import { hostCrypto } from "./adapters/crypto.js";
import { EXCHANGED_ADDRESS, FLAT_METERS, formerMeter, OTHER_METERS, SILENT_ADDRESS, siteMeters } from "./demo-site.js";

const DAILY = 86400;
const HOURLY = 3600;
const HOURLY_DAYS = 3;
const LIVE_INTERVAL_SECONDS = 30;

export function demoBus(clock: Clock): SimulatedBus {
  const bus = new SimulatedBus(clock);
  for (const meter of siteMeters(clock)) bus.add(meter);
  return bus;
}

/**
 * A store that the real logger has filled, in virtual time. The flats reach back to a year before last month, which
 * a report shows first. One meter was silent across the start of that month, and one was exchanged in it.
 */
export async function demoStore(now: number): Promise<SimulatedFlash> {
  const flash = new SimulatedFlash();
  const today = new Date(now);
  const lastMonth = (day: number): number => Date.UTC(today.getUTCFullYear(), today.getUTCMonth() - 1, day, 10);
  const clock = new VirtualClock(lastMonth(1) - 368 * DAY);
  const store = new Store(flash, clock);
  const settings = new Settings(store.documents);
  settings.update(ZONE_SECTION, { timeZone: "CET-1CEST,M3.5.0,M10.5.0/3", timeZoneName: "Europe/Berlin" });
  // With a new id at each start, every demo would leave its devices behind at the broker.
  settings.update(MQTT_SECTION, { gatewayId: "demo" });
  const site = demoBus(clock);
  const bus = new Bus({ openLine: site.openLine, clock });
  const logger = createLogger({ clock, aes: hostCrypto, bus, store, settings });
  const list = (meters: readonly { address: number }[]): void => {
    for (const meter of meters) logger.meters.add({ ...meter, number: meter.address });
  };
  const pollEvery = (interval: number): void => {
    for (const number of logger.meters.numbers()) logger.meters.update(number, { interval });
  };
  const runUntil = (utc: number): Promise<void> => clock.advance(utc - clock.utc()!);
  const meterAt = (address: number): SimulatedMeter => site.meters.find(({ primary }) => primary === address)!;
  const [silent, installed, removed] = [meterAt(SILENT_ADDRESS), meterAt(EXCHANGED_ADDRESS), formerMeter(clock)];

  site.remove(installed);
  site.add(removed);
  list(FLAT_METERS);
  pollEvery(DAILY);
  // These take longest to read, and some bring months of their own.
  await runUntil(lastMonth(-10));
  list(OTHER_METERS);
  pollEvery(DAILY);
  await runUntil(lastMonth(-4));
  site.remove(silent);
  await runUntil(lastMonth(6));
  site.add(silent);
  await runUntil(lastMonth(14));
  // As an installer would, so that nothing is lost between the two.
  await Promise.all([logger.readNow(EXCHANGED_ADDRESS), clock.advance(MINUTE)]);
  site.remove(removed);
  site.add(installed);
  await Promise.all([logger.readNow(EXCHANGED_ADDRESS), clock.advance(MINUTE)]);
  await runUntil(now - HOURLY_DAYS * DAY);
  pollEvery(HOURLY);
  await runUntil(now - MINUTE);

  logger.close();
  bus.close();
  pollEvery(LIVE_INTERVAL_SECONDS);
  store.flush();
  return flash;
}
