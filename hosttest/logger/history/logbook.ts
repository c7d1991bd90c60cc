// A history on simulated flash, without a bus, under a clock that moves only when it is told to.
import { Decimal } from "../../../modules/base/decimal.js";
import type { LoggedRecord, PhysicalMeterInfo } from "../../../modules/logger/history/catalog.js";
import { History } from "../../../modules/logger/history/history.js";
import type { TierName } from "../../../modules/logger/history/periods.js";
import type { PausableIterator, StoredSample, TimeRange } from "../../../modules/logger/history/sample.js";
import { TimeZone } from "../../../modules/logger/time/zone.js";
import type { Clock, Timer } from "../../../modules/platform/clock.js";
import { Store } from "../../../modules/storage/store.js";
import { SimulatedFlash } from "../../../simulator/flash.js";

export const BERLIN = "CET-1CEST,M3.5.0,M10.5.0/3";

export class ManualClock implements Clock {
  #uptime = 0;
  #offset: number | undefined;

  uptime(): number {
    return this.#uptime;
  }

  utc(): number | undefined {
    return this.#offset === undefined ? undefined : this.#offset + this.#uptime;
  }

  setUtc(milliseconds: number): void {
    this.#offset = milliseconds - this.#uptime;
  }

  after(_: number, callback: () => void): Timer {
    const immediate = setImmediate(callback);
    return { cancel: () => clearImmediate(immediate) };
  }

  pass(milliseconds: number): void {
    this.#uptime += milliseconds;
  }
}

type Amount = string | number | null;

export function volume(value: Amount, more: Partial<LoggedRecord> = {}): LoggedRecord {
  const parsed = value === null ? null : Decimal.parse(String(value))!;
  return { key: "volume", name: "Volume", quantity: "volume", unit: "m³", counter: true, value: parsed, ...more };
}

export function power(value: Amount): LoggedRecord {
  return volume(value, { key: "power", name: "Power", quantity: "power", unit: "W", counter: false });
}

export function found<Item>(search: PausableIterator<Item>): Item[] {
  return [...search].filter((item) => item !== undefined);
}

export class Logbook {
  readonly flash: SimulatedFlash;
  readonly zone: TimeZone;
  clock!: ManualClock;
  store!: Store;
  history!: History;

  /** Times are local unless they have an offset. A `time` of null leaves the clock unset. */
  constructor({ time = "2026-01-01" as string | null, flash = new SimulatedFlash(), zone = BERLIN } = {}) {
    this.flash = flash;
    this.zone = new TimeZone(zone);
    this.restart(time === null ? null : this.utc(time));
  }

  /** Without warning, as after a power cut. */
  restart(utc = this.clock.utc() ?? null): void {
    this.clock = new ManualClock();
    if (utc !== null) this.clock.setUtc(utc);
    this.store = new Store(this.flash, this.clock);
    this.history = new History({ store: this.store, clock: this.clock, zone: () => this.zone });
  }

  utc(time: string): number {
    return this.zone.parseLocal(time)!;
  }

  setClock(time: string): void {
    this.clock.setUtc(this.utc(time));
    this.history.clockChanged();
  }

  passTo(utc: number): void {
    this.clock.pass(utc - this.clock.utc()!);
  }

  addPhysicalMeter(meter = 1, more: Partial<PhysicalMeterInfo> = {}): number {
    const id = more.id ?? String(meter).padStart(8, "0");
    const info = { meter, identity: `SIW-${id}-07`, id, manufacturer: "SIW", medium: "water", name: `Flat ${meter}` };
    return this.history.addPhysicalMeter({ ...info, ...more });
  }

  /** Logs one reading at the time. */
  log(source: number, time: string, ...records: LoggedRecord[]): void {
    this.passTo(this.utc(time));
    this.history.append(source, records);
  }

  /** Logs a volume now and after each interval, up to and with the time. It starts at `start` and rises by 1. */
  logUntil(source: number, time: string, interval: number, start = 0): void {
    for (let value = start; ; value++) {
      this.history.append(source, [volume(value)]);
      if (this.clock.utc()! + interval > this.utc(time)) return;
      this.clock.pass(interval);
    }
  }

  samples(tier: TierName, source?: number, range?: TimeRange): StoredSample[] {
    return found(this.history.search(tier, source, range));
  }

  /** Each sample as its local time and values, such as "2026-01-01T00:00 12.5". */
  lines(tier: TierName, source?: number, range?: TimeRange): string[] {
    return this.samples(tier, source, range).map(({ utc, values }) => {
      return [utc === undefined ? "untimed" : this.zone.iso(utc).slice(0, 16), ...values.map(String)].join(" ");
    });
  }
}
