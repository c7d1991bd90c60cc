import { Decimal } from "../../base/decimal.js";
import type { DataRecord } from "../../mbus/records/record.js";
import type { Clock } from "../../platform/clock.js";
import type { SectorAllocator } from "../../storage/sector-allocator.js";
import { CATALOG_KEYS, type Store } from "../../storage/store.js";
import type { TimeZone } from "../time/zone.js";
import { Catalog, type LoggedRecord, type PhysicalMeter, type PhysicalMeterInfo, type Series } from "./catalog.js";
import { ClockJumps } from "./clock-jumps.js";
import { Corrections } from "./corrections.js";
import { deduplicate } from "./deduplicate.js";
import { Downsampler } from "./downsampler.js";
import { Epochs } from "./epochs.js";
import { PERIODS, TIER_NAMES, type TierName } from "./periods.js";
import { ANY_SOURCE } from "./record-codec.js";
import { type HistoryStatus, historyStatus } from "./retention.js";
import { first, type PausableIterator, type Position, type StoredSample, type TimeRange } from "./sample.js";
import { SectorBuffer } from "./sector-buffer.js";
import { KEY_DATE_COPIES, STORED_VALUES, Supplement } from "./supplement.js";
import { Tier } from "./tier.js";

export type { Position } from "./sample.js";

export interface LoggedReading {
  readonly source: number;
  readonly utc: number | undefined;
  readonly values: readonly (Series & { readonly value: Decimal | null })[];
  /** From where to ask for the next. */
  readonly position: Position;
}

interface Parts {
  readonly store: Store;
  readonly clock: Clock;
  readonly zone: () => TimeZone;
}

/** Every reading, and the daily and month-end values that are kept longer. docs/storage.md describes the format. */
export class History {
  /** Only one report runs at a time, since each holds a tenth of the heap while it runs. */
  reporting = false;
  /** The due-date and month-end values that the meters have stored themselves. They are no readings. */
  readonly stored: Supplement;
  /** The daily values around key dates that were named after they had passed. */
  readonly keyDateCopies: Supplement;
  readonly #allocator: SectorAllocator;
  readonly #epochs: Epochs;
  readonly #jumps: ClockJumps;
  readonly #catalog: Catalog;
  readonly #corrections: Corrections;
  readonly #tiers: Readonly<Record<TierName, Tier>>;
  readonly #downsamplers: readonly [monthly: Downsampler, daily: Downsampler];
  /** The readings up to here were sorted into the days and months of another time zone. */
  #zoneSince: Position = 0;

  constructor({ store: { allocator, documents, catalog: table }, clock, zone }: Parts) {
    const buffer = new SectorBuffer(allocator);
    const epochs = new Epochs(table, clock);
    const readings = new Tier("readings", allocator, buffer, epochs);
    const daily = new Tier("daily", allocator, buffer, epochs);
    const monthly = new Tier("monthly", allocator, buffer, epochs);
    const catalog = new Catalog(table, (used) => {
      for (const name of TIER_NAMES) this.#tiers[name].markUsed(used);
      this.#corrections.markUsed(used);
    });
    const jumps = new ClockJumps(documents, clock, () => ({
      readings: readings.end,
      daily: daily.end,
      monthly: monthly.end,
    }));
    this.#allocator = allocator;
    this.#epochs = epochs;
    this.#jumps = jumps;
    this.#catalog = catalog;
    this.#corrections = new Corrections(documents, catalog);
    this.#tiers = { readings, daily, monthly };
    const shared = { catalog, jumps, zone };
    this.stored = new Supplement(monthly, STORED_VALUES);
    this.keyDateCopies = new Supplement(monthly, KEY_DATE_COPIES);
    this.#downsamplers = [
      new Downsampler({
        ...shared,
        tier: monthly,
        period: PERIODS.month,
        finer: [readings, daily],
        takesUntimed: false,
      }),
      new Downsampler({ ...shared, tier: daily, period: PERIODS.day, finer: [readings], takesUntimed: true }),
    ];
  }

  addPhysicalMeter(info: PhysicalMeterInfo): number {
    if (info.replaces) this.archiveLatest(info.replaces);
    const source = this.#catalog.addPhysicalMeter(info);
    this.#corrections.forget(source);
    return source;
  }

  physicalMeter(source: number | null | undefined): PhysicalMeter | undefined {
    return source ? this.#catalog.physicalMeter(source) : undefined;
  }

  /** No source from here on is in use. */
  get sourceLimit(): number {
    return this.#catalog.end;
  }

  *physicalMeters(withDiscarded = false): Generator<PhysicalMeter, void> {
    for (const info of this.#catalog.physicalMeters()) if (withDiscarded || !info.discarded) yield info;
  }

  /** The physical meter and those that it was exchanged for, the oldest first. */
  withPredecessors(source: number | null): Uint16Array {
    return this.#catalog.withPredecessors(source ?? 0);
  }

  /**
   * For a meter that was logged in a place by mistake. Its samples stay in flash, and are only exported by its id.
   * Call it when no entry of the list and no other physical meter refers to it any more.
   */
  discard(source: number): void {
    const old = this.physicalMeter(source);
    if (old) this.#catalog.putPhysicalMeter({ ...old, meter: 0, replaces: undefined, discarded: true });
  }

  updatePhysicalMeter(source: number, info: PhysicalMeterInfo): void {
    const old = this.physicalMeter(source);
    if (!old) return;
    if (old.meter && !info.meter) this.archiveLatest(source);
    const isRescaled = (info.scale ?? "") !== old.scale;
    this.#catalog.putPhysicalMeter({ ...info, source, generation: isRescaled ? old.generation + 1 : old.generation });
  }

  /** Copies a meter's last reading to the daily and monthly tiers, since its final bill needs that. */
  archiveLatest(source: number): void {
    const last = this.#latest(source);
    if (last) for (const downsampler of this.#downsamplers) downsampler.copy(last);
  }

  /** The step to the source's next reading is not consumption. */
  markRewritten(source: number): void {
    const old = this.physicalMeter(source);
    if (old) this.#catalog.putPhysicalMeter({ ...old, generation: old.generation + 1 });
  }

  /** Durable on return. A value that is not a number is a gap. `pick` finds the reading's records, for corrections.ts. */
  append(source: number, records: readonly LoggedRecord[], pick?: (keys: string[]) => DataRecord[]): void {
    const generation = this.physicalMeter(source)?.generation;
    if (generation === undefined) throw new RangeError(`There is no source ${source}.`);
    this.#jumps.check();
    const { epoch, seconds, utc } = this.#epochs.now();
    const previous = this.#latest(source);
    let layout = this.#catalog.layoutOf(records, previous?.layout);
    if (pick && previous && previous.layout !== layout) {
      this.#corrections.compare(source, previous.layout, pick);
      // That may have swept the catalog of layouts without a sample.
      layout = this.#catalog.layoutOf(records, layout);
    }
    const values = records.map(({ value }) => (value instanceof Decimal ? value : null));
    const sample = { source, layout, generation, epoch, seconds, utc, values };
    for (const downsampler of this.#downsamplers) downsampler.process(previous, sample, records);
    this.#tiers.readings.append(sample);
  }

  /** Gives the readings since the start their time, if they were taken without one. */
  clockChanged(): void {
    this.#epochs.settle();
    this.#jumps.check();
  }

  zoneChanged(): void {
    this.#zoneSince = this.end();
  }

  /** From now on the monthly tier keeps the readings at these dates too. key-dates.ts has their form. */
  setKeyDates(keyDates: string): void {
    this.#downsamplers[0].setKeyDates(keyDates);
  }

  /** Whether a month or a key date starts at that time. */
  isKeptBoundary(utc: number): boolean {
    return this.#downsamplers[0].isBoundary(utc);
  }

  /** The newest first. */
  searchBack(tier: TierName, source: number): PausableIterator<StoredSample> {
    return this.#tiers[tier].searchBack(source);
  }

  /** In the order of their writing. Without a source, those of all; with a range, none that has no time. */
  search(tier: TierName, source = ANY_SOURCE, range?: TimeRange): PausableIterator<StoredSample> {
    return this.#tiers[tier].search(source, range, tier === "monthly" && source === ANY_SOURCE ? isReading : undefined);
  }

  /** Like `search`, without the samples that a finer tier has too. */
  searchDeduplicated(tier: TierName, source = ANY_SOURCE, range?: TimeRange): PausableIterator<StoredSample> {
    const finer = TIER_NAMES[TIER_NAMES.indexOf(tier) - 1];
    return finer ? deduplicate(this.#tiers[tier], this.#tiers[finer], source, range) : this.search(tier, source, range);
  }

  /** Ends with the source's last sample, from the finest tier that still has one. */
  *searchLatest(source: number): PausableIterator<StoredSample> {
    for (let index = 0; index < TIER_NAMES.length; index++) {
      for (const sample of this.#tiers[TIER_NAMES[index]!].searchBack(source)) {
        yield sample;
        if (sample) return;
      }
    }
  }

  /** A test for the tier's samples whose time is known to be too wrong for it. */
  misdatedIn(tier: TierName): (sample: StoredSample) => boolean {
    return this.#jumps.misdatedIn(tier);
  }

  /** The same for all samples whose values mean the same. */
  layoutId(sample: StoredSample): number {
    return this.#corrections.layoutId(sample.source, sample.layout);
  }

  /** What the values of a sample with this `layoutId` are. */
  layout(id: number): Series[] {
    return this.#corrections.layout(id);
  }

  mapLayout(id: number, format: (key: string, unit: string | null) => string): string[] {
    return id < CATALOG_KEYS
      ? this.#catalog.mapLayout(id, format)
      : this.layout(id).map(({ key, unit }) => format(key, unit));
  }

  /** The position behind the newest reading. */
  end(): Position {
    return this.#tiers.readings.end;
  }

  /** The reading that was logged next. Where that was evicted, the oldest that is left. */
  after(position: Position): LoggedReading | undefined {
    const sample = this.#tiers.readings.after(position);
    if (!sample) return undefined;
    const values = this.layout(this.layoutId(sample)).map((series, index) => ({
      ...series,
      value: sample.values[index]!,
    }));
    return { source: sample.source, utc: sample.utc, values, position: sample.position };
  }

  status(): HistoryStatus {
    return historyStatus(this.#tiers, this.#allocator, this.#epochs);
  }

  #latest(source: number): StoredSample | undefined {
    const latest = first(this.searchLatest(source));
    if (!latest) return undefined;
    const misdated = this.misdatedIn("readings")(latest);
    const rezoned = latest.position <= this.#zoneSince;
    return misdated || rezoned ? { ...latest, misdated, rezoned } : latest;
  }
}

/** As opposed to a sample of a `Supplement`. */
function isReading(source: number): boolean {
  return source < CATALOG_KEYS;
}
