import type { Clock } from "../modules/platform/clock.js";
import { bcd, date, dateTime, integer, manufacturerCode } from "./coding.js";
import { type MeterOptions, SimulatedMeter } from "./meter.js";
import { Random } from "./random.js";

export type MeterKind = "heat" | "water" | "gas" | "electricity";

export interface GenericOptions extends Partial<MeterOptions> {
  readonly id: number;
  /** Water by default. */
  readonly kind?: MeterKind;
  /** Further telegrams hold monthly values. A meter with more than one honours the frame count bit. */
  readonly telegrams?: number;
  /** The main counter at the meter's creation, in its own steps; by default some value that follows from the id. */
  readonly start?: number;
  /** The counter's steps per hour on average; 0 for a meter that stands still. */
  readonly rate?: number;
  /** The length of each telegram in bytes, which it reaches with further monthly values. By default it has none. */
  readonly telegramLength?: number | undefined;
}

interface Kind {
  readonly medium: number;
  readonly manufacturer: string;
  /** Of the main counter, which has eight BCD digits. */
  readonly vif: number;
  /** Its steps in one kWh or m³. */
  readonly stepsPerUnit: number;
  readonly rate: number;
}

const KINDS: Readonly<Record<MeterKind, Kind>> = {
  heat: { medium: 0x04, manufacturer: "SIH", vif: 0x06, stepsPerUnit: 1, rate: 1.5 },
  water: { medium: 0x07, manufacturer: "SIW", vif: 0x13, stepsPerUnit: 1000, rate: 12 },
  gas: { medium: 0x03, manufacturer: "SIG", vif: 0x14, stepsPerUnit: 100, rate: 15 },
  electricity: { medium: 0x02, manufacturer: "SIM", vif: 0x04, stepsPerUnit: 100, rate: 35 },
};

/** The bytes of a long frame with a long header, without its records. */
const FRAME_OVERHEAD = 21;
const IDLE_FILLER = 0x2f;
/** The monthly values that lengthen a telegram have storage numbers from here on, this many for each telegram. */
const FIRST_EXTRA_STORAGE = 100;
const EXTRA_STORAGES = 20;
const HOUR = 3_600_000;
const COUNTER_WRAPS_AT = 1e8;
const DAILY_SWING = 0.5;
/** With the daily swing, less than the mean: the counter never runs backwards. */
const RANDOM_SWING = 0.45;

/** A meter of no particular make. Its counter is a function of the time alone, so a test can ask for the truth. */
export class GenericMeter extends SimulatedMeter {
  readonly kind: MeterKind;
  readonly #clock: Clock;
  readonly #telegrams: number;
  readonly #telegramLength: number;
  readonly #seed: number;
  readonly #start: number;
  readonly #rate: number;
  readonly #usedAtCreation: number;
  #clockError = 0;

  constructor(clock: Clock, options: GenericOptions) {
    const { kind = "water", telegrams = 1 } = options;
    const { medium, manufacturer, rate } = KINDS[kind];
    super({ manufacturer: manufacturerCode(manufacturer), version: 1, medium, honoursFcb: telegrams > 1, ...options });
    const random = new Random(options.id + this.medium + this.manufacturer);
    this.kind = kind;
    this.#clock = clock;
    this.#telegrams = telegrams;
    this.#telegramLength = options.telegramLength ?? 0;
    this.#seed = random.integer(0, 2 ** 30);
    this.#start = options.start ?? Math.floor(rate * random.integer(1000, 40_000));
    this.#rate = options.rate ?? rate * (0.5 + random.fraction());
    this.#usedAtCreation = this.#used(clock.uptime());
  }

  /** The main counter in its own steps, at an uptime of the clock. */
  count(uptime = this.#clock.uptime()): number {
    return Math.max(0, Math.floor(this.#start + this.#used(uptime) - this.#usedAtCreation)) % COUNTER_WRAPS_AT;
  }

  /** The main counter in kWh or m³. */
  total(uptime?: number): number {
    return this.count(uptime) / KINDS[this.kind].stepsPerUnit;
  }

  protected override telegramCount(): number {
    return this.#telegrams;
  }

  protected override telegram(index: number): number[] {
    const records = index ? this.#monthlyValues(index) : this.#presentValues();
    const ending = index + 1 < this.#telegrams ? [0x1f] : [];
    const room = this.#telegramLength - FRAME_OVERHEAD - records.length - ending.length;
    return this.variableData([...records, ...this.#extraRecords(index, room), ...ending]);
  }

  protected override setTime(wallClock: number): void {
    this.#clockError += wallClock - this.#wallClock();
  }

  #wallClock(): number {
    return (this.#clock.utc() ?? Date.UTC(2020, 0, 1) + this.#clock.uptime()) + this.#clockError;
  }

  #presentValues(): number[] {
    const now = this.#clock.uptime();
    const perHour = (this.#used(now + HOUR / 60) - this.#used(now)) * 60;
    const random = new Random(this.#seed ^ Math.floor(now / 1000));
    const near = (value: number, spread: number, length: number): number[] =>
      integer(Math.round(value * (1 + spread * (random.fraction() - 0.5))), length);
    const counter = [0x0c, KINDS[this.kind].vif, ...bcd(this.count(now), 4)];
    const time = [0x04, 0x6d, ...dateTime(this.#wallClock())];
    switch (this.kind) {
      case "heat":
        return [
          [counter, 0x0c, 0x14, bcd(this.count(now) * 4.3, 4), 0x03, 0x2b, near(perHour * 1000, 0.1, 3)],
          [0x03, 0x3b, near(perHour * 43, 0.1, 3), 0x02, 0x5a, near(650, 0.06, 2), 0x02, 0x5e, near(450, 0.06, 2)],
          [time, this.#monthlyValue(1)],
        ].flat(2);
      case "electricity":
        return [
          [counter, 0x03, 0x2b, near(perHour * 10, 0.4, 3), 0x02, 0xfd, 0x48, near(2300, 0.04, 2)],
          [0x03, 0xfd, 0x59, near((perHour * 10_000) / 230, 0.4, 3), time, this.#monthlyValue(1)],
        ].flat(2);
      case "water":
        return [...counter, 0x03, 0x3b, ...near(perHour, 1.5, 3), ...time, ...this.#monthlyValue(1)];
      case "gas":
        return [...counter, ...time, ...this.#monthlyValue(1)];
    }
  }

  #monthlyValues(telegramIndex: number): number[] {
    return [0, 1, 2, 3].flatMap((offset) => this.#monthlyValue(4 * telegramIndex - 2 + offset));
  }

  #extraRecords(telegramIndex: number, length: number): number[] {
    const bytes: number[] = [];
    for (let month = 0; bytes.length < length; month++) {
      const records = this.#monthlyValue(FIRST_EXTRA_STORAGE + EXTRA_STORAGES * telegramIndex + month, month + 2);
      const room = length - bytes.length;
      bytes.push(...(records.length <= room ? records : Array(room).fill(IDLE_FILLER)));
    }
    return bytes;
  }

  /** The counter and the date at the start of a past month, 1 being the present one. */
  #monthlyValue(storage: number, month = storage): number[] {
    const now = new Date(this.#wallClock());
    const then = Date.UTC(now.getUTCFullYear(), now.getUTCMonth() + 1 - month, 1);
    const count = this.count(Math.round((this.#clock.uptime() - (now.getTime() - then)) / 60_000) * 60_000);
    const dib = (dif: number): number[] =>
      storage === 1 ? [dif | 0x40] : [dif | 0x80 | ((storage & 1) << 6), ...extensions(storage >> 1)];
    return [...dib(0x0c), KINDS[this.kind].vif, ...bcd(count, 4), ...dib(0x02), 0x6c, ...date(then)];
  }

  /** Steps counted by an uptime: the mean rate, a daily rhythm, and a random part that changes every hour. */
  #used(uptime: number): number {
    const hours = uptime / HOUR;
    const hour = Math.floor(hours);
    const lead = (at: number): number => new Random(this.#seed + at * 7919).fraction();
    const randomLead = lead(hour) + (lead(hour + 1) - lead(hour)) * (hours - hour);
    const dailyLead = (Math.sin((hours * Math.PI) / 12) * 12) / Math.PI;
    return this.#rate * (hours + DAILY_SWING * dailyLead + RANDOM_SWING * randomLead);
  }
}

/** DIFEs carry four bits of the storage number each. */
function extensions(storage: number): number[] {
  return storage < 16 ? [storage] : [0x80 | (storage & 0x0f), ...extensions(storage >> 4)];
}
