import { DAY, MINUTE } from "../modules/base/time.js";
import { createLogger } from "../modules/logger/create-logger.js";
import { ZONE_SECTION } from "../modules/logger/time/settings.js";
import { Bus } from "../modules/mbus/master/bus.js";
import { MQTT_SECTION } from "../modules/outputs/mqtt/settings.js";
import type { Clock } from "../modules/platform/clock.js";
import { Settings } from "../modules/storage/settings.js";
import { Store } from "../modules/storage/store.js";
import { SimulatedBus } from "../simulator/bus.js";
import { demoMeters } from "../simulator/devices/index.js";
import { SimulatedFlash } from "../simulator/flash.js";
import { VirtualClock } from "../simulator/virtual-clock.js";
import { hostCrypto } from "./adapters/crypto.js";

/** Daily readings first, back far enough to hold the whole of last month; then hourly ones. */
const PHASES = [
  { days: 42, interval: 86400 },
  { days: 21, interval: 3600 },
];
const LIVE_INTERVAL_SECONDS = 30;

const GARDEN_AND_WORKSHOP = [
  { channel: 1, name: "Garden", medium: "water", unit: "L" },
  { channel: 2, name: "Workshop", medium: "electricity", unit: "kWh" },
  { channel: 3, name: "Boiler", medium: "gas", unit: "m³" },
];

const METERS = [
  { address: 1, name: "Main water" },
  { address: 2, name: "District heating" },
  { address: 3, name: "Flat 1" },
  { address: 4, name: "Flat 2" },
  { address: 5, name: "Flat 3" },
  { address: 6, name: "Flat 4" },
  { address: 7, name: "Outbuilding", channels: GARDEN_AND_WORKSHOP },
  { address: 8, name: "Lift" },
  { address: 9, name: "Stairwell" },
  { address: 10, name: "Car park" },
];

export function demoBus(clock: Clock): SimulatedBus {
  const bus = new SimulatedBus(clock);
  for (const meter of demoMeters(clock)) bus.add(meter);
  return bus;
}

/** A store that the real logger has filled, in virtual time, over the weeks before `now`. */
export async function demoStore(now: number): Promise<SimulatedFlash> {
  const flash = new SimulatedFlash();
  const clock = new VirtualClock(PHASES.reduce((start, { days }) => start - days * DAY, now - MINUTE));
  const store = new Store(flash, clock);
  const settings = new Settings(store.documents);
  settings.update(ZONE_SECTION, { timeZone: "CET-1CEST,M3.5.0,M10.5.0/3", timeZoneName: "Europe/Berlin" });
  // With a new id at each start, every demo would leave its devices behind at the broker.
  settings.update(MQTT_SECTION, { gatewayId: "demo" });
  const bus = new Bus({ openLine: demoBus(clock).openLine, clock });
  const logger = createLogger({ clock, aes: hostCrypto, bus, store, settings });
  for (const meter of METERS) logger.meters.add(meter);
  const pollEvery = (interval: number): void => {
    for (const number of logger.meters.numbers()) logger.meters.update(number, { interval });
  };
  for (const { days, interval } of PHASES) {
    pollEvery(interval);
    await clock.advance(days * DAY);
  }
  logger.close();
  bus.close();
  pollEvery(LIVE_INTERVAL_SECONDS);
  store.flush();
  return flash;
}
