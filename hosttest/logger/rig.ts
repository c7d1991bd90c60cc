// The real logger on a simulated bus and flash, in virtual time.
import { hostCrypto } from "../../host/adapters/crypto.js";
import { createLogger } from "../../modules/logger/create-logger.js";
import { Bus } from "../../modules/mbus/master/bus.js";
import { Settings } from "../../modules/storage/settings.js";
import { Store } from "../../modules/storage/store.js";
import { SimulatedBus } from "../../simulator/bus.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { GenericMeter } from "../../simulator/generic-meter.js";
import { VirtualClock } from "../../simulator/virtual-clock.js";

export const BERLIN = { timeZone: "CET-1CEST,M3.5.0,M10.5.0/3", timeZoneName: "Europe/Berlin" };

export class Rig {
  /** Made anew by each start: `store`, `settings`, `bus` and `logger`. `wire` is the simulated bus. */
  store;
  settings;
  bus;
  logger;

  /** A `time` of null leaves the clock unset. */
  constructor({
    time = "2026-03-10T08:20:00Z",
    conditions = {},
    flash = new SimulatedFlash(),
    reservePoll = undefined,
  } = {}) {
    this.reservePoll = reservePoll;
    this.clock = new VirtualClock(time === null ? undefined : Date.parse(time));
    this.wire = new SimulatedBus(this.clock, conditions);
    this.flash = flash;
    this.start();
  }

  start() {
    const { clock } = this;
    this.store = new Store(this.flash, clock);
    this.settings = new Settings(this.store.documents);
    this.bus = new Bus({ openLine: this.wire.openLine, clock });
    this.logger = createLogger({
      clock,
      aes: hostCrypto,
      bus: this.bus,
      store: this.store,
      settings: this.settings,
      reservePoll: this.reservePoll,
    });
  }

  /** A planned restart. */
  restart() {
    this.logger.close();
    this.bus.close();
    this.store.flush();
    this.start();
  }

  /** Connects a generic meter to the bus. */
  connect(options) {
    const meter = new GenericMeter(this.clock, options);
    this.wire.add(meter);
    return meter;
  }

  /** The codes in the event log, the oldest first. */
  eventCodes() {
    return Array.from(this.store.events.recent(), ({ code }) => code).reverse();
  }

  pass(milliseconds) {
    return this.clock.advance(milliseconds);
  }

  run(work) {
    return this.clock.run(work);
  }
}
