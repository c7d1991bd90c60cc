import { SECOND } from "../../base/time.js";
import type { TimeZone } from "../time/zone.js";
import type { Catalog, Series } from "./catalog.js";
import type { ClockJumps } from "./clock-jumps.js";
import { keyDatesIn } from "./key-dates.js";
import { BOUNDARY_TOLERANCE, MAX_COPIES, type Period } from "./periods.js";
import { type DatedSample, first, type StoredSample, type TimeRange } from "./sample.js";
import type { Tier } from "./tier.js";

/** How many past boundaries are filled in when the clock becomes known. The bus waits meanwhile. */
const MAX_CAUGHT_UP = 31;

interface Parts {
  readonly tier: Tier;
  readonly period: Period;
  /** The tiers from which it fills in the boundaries that passed without a clock. */
  readonly finer: readonly Tier[];
  /** Whether it takes a sample per period of uptime while there is no clock. */
  readonly takesUntimed: boolean;
  readonly catalog: Catalog;
  readonly jumps: ClockJumps;
  readonly zone: () => TimeZone;
}

/**
 * Copies into a coarse tier the readings that its periods cannot be added up without: the one at each boundary, and
 * those on both sides of a gap, a rewrite or a fall of a counter. It keeps no state that a power cut could lose.
 */
export class Downsampler {
  readonly #parts: Parts;
  /** The period that was asked for last, which is mostly the present one. */
  #known: (TimeRange & { readonly zone: TimeZone }) | undefined;
  #keyDates = "";

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Each of them is a further boundary. */
  setKeyDates(keyDates: string): void {
    this.#keyDates = keyDates;
    this.#known = undefined;
  }

  isBoundary(utc: number): boolean {
    return this.#periodOf(utc).from === utc;
  }

  /** Call it before `sample` is logged, so that work that a power cut interrupts is finished by the next reading. */
  process(previous: DatedSample | undefined, sample: DatedSample, series: readonly Series[]): void {
    // Asked first, since it may copy older readings, and a tier is in the order of time.
    const opens = this.#opensPeriod(previous, sample);
    if (previous && this.#isDiscontinuous(previous, sample, series)) {
      this.copy(previous);
      this.copy(sample);
      return;
    }
    if (previous && this.#losesValue(previous, sample, series)) this.copy(previous);
    if (opens) this.#copyAtBoundary(previous, sample);
    else if (previous && this.#regainsValue(previous, sample, series)) this.copy(sample);
  }

  copy(sample: DatedSample): void {
    if (sample.misdated) return;
    const last = first(this.#parts.tier.searchBack(sample.source));
    if (last && isSame(last, sample)) return;
    this.#parts.tier.append(sample.utc === undefined ? sample : { ...sample, epoch: 0, seconds: sample.utc / SECOND });
  }

  #opensPeriod(previous: DatedSample | undefined, sample: DatedSample): boolean {
    const { period, takesUntimed } = this.#parts;
    if (sample.utc === undefined) {
      const periodOfUptime = ({ seconds }: DatedSample): number => Math.floor((seconds * SECOND) / period.length);
      return takesUntimed && previous?.epoch === sample.epoch && periodOfUptime(previous) !== periodOfUptime(sample);
    }
    if (previous?.misdated) return true;
    const isUpToDate = previous && !previous.epoch && !previous.rezoned;
    const before = isUpToDate ? previous.utc : this.#catchUp(sample.source, sample.utc);
    return before === undefined || this.#periodOf(before).from !== this.#periodOf(sample.utc).from;
  }

  /** The reading before a boundary is kept too if it is the nearer one, or the last for a long time. */
  #copyAtBoundary(before: DatedSample | undefined, after: DatedSample): void {
    if (before?.utc !== undefined && after.utc !== undefined) {
      const boundary = this.#periodOf(before.utc).to;
      const late = after.utc - boundary;
      if (late < 0 || late >= Math.min(boundary - before.utc, BOUNDARY_TOLERANCE)) this.copy(before);
    }
    this.copy(after);
  }

  /** Copies the boundaries that passed without a clock or in another zone. Returns the time that the tier reaches. */
  #catchUp(source: number, now: number): number | undefined {
    const { tier, period } = this.#parts;
    let reached = first(tier.searchBack(source), ({ epoch }) => !epoch)?.utc;
    for (;;) {
      const next = reached === undefined ? 0 : this.#periodOf(reached).to;
      const from = Math.max(next, this.#periodOf(now - MAX_CAUGHT_UP * period.length).from);
      const found = from < now && this.#earliest(source, { from, to: now });
      if (!found) return reached;
      const { sample, finer } = found;
      const before = first(finer.searchBack(source, sample.position), ({ position }) => position < sample.position);
      this.#copyAtBoundary(before?.utc !== undefined && before.utc > (reached ?? 0) ? before : undefined, sample);
      reached = sample.utc;
    }
  }

  #earliest(source: number, range: TimeRange): { sample: StoredSample; finer: Tier } | undefined {
    let earliest: { sample: StoredSample; finer: Tier } | undefined;
    for (const finer of this.#parts.finer) {
      const isMisdated = this.#parts.jumps.misdatedIn(finer.name);
      const sample = first(finer.search(source, range), (found) => !isMisdated(found));
      if (sample && (!earliest || sample.utc! < earliest.sample.utc!)) earliest = { sample, finer };
    }
    return earliest;
  }

  /** Whether a counter was rewritten or has fallen. */
  #isDiscontinuous(previous: DatedSample, sample: DatedSample, series: readonly Series[]): boolean {
    if (previous.generation !== sample.generation) return true;
    const before = this.#alignedValues(previous, sample, series);
    const falls = sample.values.some((value, index) => {
      return series[index]!.counter && value && before[index] && value.compare(before[index]) < 0;
    });
    return falls && this.#hasRoom(sample);
  }

  /** Whether a counter has a value that both the reading before and the last copy lack. */
  #regainsValue(previous: DatedSample, sample: DatedSample, series: readonly Series[]): boolean {
    if (!this.#hasMore(sample, series, previous)) return false;
    const lastCopy = first(this.#parts.tier.searchBack(sample.source));
    return this.#hasMore(sample, series, lastCopy) && this.#hasRoom(sample);
  }

  /** Whether a counter has lost its value, so that the one before may be its last. Half the room is left for falls. */
  #losesValue(previous: DatedSample, sample: DatedSample, series: readonly Series[]): boolean {
    const previousSeries = previous.layout === sample.layout ? series : this.#parts.catalog.layout(previous.layout);
    return this.#hasMore(previous, previousSeries, sample) && this.#hasRoom(sample, MAX_COPIES / 2);
  }

  /** Whether the sample has a counter's value that the other lacks. A zero counts as none, since meters send false zeros. */
  #hasMore(sample: DatedSample, series: readonly Series[], other: DatedSample | undefined): boolean {
    const others = other ? this.#alignedValues(other, sample, series) : [];
    return series.some(({ counter }, index) => {
      const value = sample.values[index];
      const otherValue = others[index];
      return counter && value && (!otherValue || (otherValue.coefficient === 0n && value.coefficient !== 0n));
    });
  }

  /** The other sample's values in the order of this one's. */
  #alignedValues(other: DatedSample, sample: DatedSample, series: readonly Series[]): DatedSample["values"] {
    if (other.layout === sample.layout) return other.values;
    const keys = this.#parts.catalog.layout(other.layout).map(({ key }) => key);
    return series.map(({ key }) => other.values[keys.indexOf(key)] ?? null);
  }

  #hasRoom({ source, utc }: DatedSample, most = MAX_COPIES): boolean {
    if (utc === undefined) return false;
    let copies = 0;
    for (const copy of this.#parts.tier.search(source, this.#periodOf(utc))) if (copy) copies++;
    return copies < most;
  }

  #periodOf(utc: number): TimeRange {
    const { period } = this.#parts;
    const zone = this.#parts.zone();
    const known = this.#known;
    if (known?.zone === zone && utc >= known.from && utc < known.to) return known;
    const index = period.index(zone, utc);
    const found = { zone, from: period.start(zone, index), to: period.start(zone, index + 1) };
    for (const date of keyDatesIn(this.#keyDates, zone, found)) {
      if (date <= utc) found.from = Math.max(found.from, date);
      else found.to = Math.min(found.to, date);
    }
    this.#known = found;
    return found;
  }
}

function isSame(one: DatedSample, other: DatedSample): boolean {
  const untimedAlike = one.epoch === other.epoch && one.seconds === other.seconds;
  const simultaneous = one.utc === undefined ? untimedAlike : one.utc === other.utc;
  return simultaneous && one.generation === other.generation && one.values.join() === other.values.join();
}
