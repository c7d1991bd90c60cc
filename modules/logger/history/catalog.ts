import { sameBytes } from "../../base/bytes.js";
import { Decimal } from "../../base/decimal.js";
import { fromUtf8, toUtf8 } from "../../base/utf8.js";
import type { DataRecord } from "../../mbus/records/record.js";
import { crc16 } from "../../storage/crc.js";
import type { MirroredTable } from "../../storage/mirrored-table.js";
import { storeFull } from "../../storage/sector-allocator.js";
import { CATALOG_KEYS } from "../../storage/store.js";
import { EPOCHS_KEY } from "./epochs.js";

/** One physical meter. */
export interface PhysicalMeterInfo {
  /** Its number in the list, or 0 once it has left the list. */
  readonly meter: number;
  readonly identity: string;
  readonly id: string;
  readonly manufacturer: string | null;
  readonly medium: string;
  readonly name: string;
  /** The source that it was exchanged for. */
  readonly replaces?: number | undefined;
  /** Stands for the pulse weights that the user has given it. It is only compared: a change rewrites the counters. */
  readonly scale?: string | undefined;
}

export interface PhysicalMeter extends PhysicalMeterInfo {
  readonly source: number;
  /** How often its counters have been rewritten. */
  readonly generation: number;
}

/** What one of a sample's values is. */
export interface Series {
  readonly key: string;
  readonly name: string;
  readonly quantity: string;
  readonly unit: string | null;
  readonly counter: boolean;
  readonly rollover?: Decimal | undefined;
}

export type LoggedRecord = Pick<DataRecord, keyof Series | "value">;

type SourceFields = [
  meter: number,
  identity: string,
  id: string,
  manufacturer: string | null,
  medium: string,
  name: string,
  replaces: number,
  generation: number,
  scale?: string,
];

type SeriesFields = [
  key: string,
  name: string,
  quantity: string,
  unit: string | null,
  counter: number,
  rollover: string,
];

// An entry is one of these letters and a JSON array.
const SOURCE = "S";
const LAYOUT = "L";

const FIRST_KEY = EPOCHS_KEY + 1;
/** A longer layout would not fit a sector. It goes without the names, and with the start of each unit. */
const LAYOUT_BYTES = 4000;
const UNIT_LENGTH = 16;
/** Looking for unused entries reads the whole history, so it waits until the catalog has grown by this many. */
const SWEEP_INTERVAL = 128;

/** Describes the sources and the layouts that samples name by number. Meters of one kind share a layout. */
export class Catalog {
  readonly #table: MirroredTable;
  readonly #markUsed: (used: Uint8Array) => void;

  constructor(table: MirroredTable, markUsed: (used: Uint8Array) => void) {
    this.#table = table;
    this.#markUsed = markUsed;
  }

  physicalMeter(source: number): PhysicalMeter | undefined {
    const fields = this.#read<SourceFields>(SOURCE, source);
    if (!fields) return undefined;
    const [meter, identity, id, manufacturer, medium, name, older, generation, scale = ""] = fields;
    return { source, meter, identity, id, manufacturer, medium, name, replaces: older || undefined, generation, scale };
  }

  *physicalMeters(): Generator<PhysicalMeter, void> {
    for (let key = FIRST_KEY; key < this.#table.end; key++) {
      const source = this.physicalMeter(key);
      if (source) yield source;
    }
  }

  addPhysicalMeter(info: PhysicalMeterInfo): number {
    const source = this.#freeSlot();
    this.putPhysicalMeter({ ...info, source, generation: 0 });
    return source;
  }

  putPhysicalMeter({
    source,
    meter,
    identity,
    id,
    manufacturer,
    medium,
    name,
    replaces,
    generation,
    scale,
  }: PhysicalMeter): void {
    const fields: SourceFields = [meter, identity, id, manufacturer, medium, name, replaces ?? 0, generation];
    if (scale) fields.push(scale);
    this.#table.force(source, encode(SOURCE, fields));
  }

  layout(layout: number): Series[] {
    const rows = this.#read<SeriesFields[]>(LAYOUT, layout) ?? [];
    return rows.map(([key, name, quantity, unit, counter, rollover]) => {
      return { key, name: name || key, quantity, unit, counter: counter === 1, rollover: Decimal.parse(rollover) };
    });
  }

  /** The number of the records' layout, which is added if it is new. `likely` is tried first. */
  layoutOf(records: readonly LoggedRecord[], likely: number | undefined): number {
    let bytes = encodeLayout(records);
    if (bytes.length > LAYOUT_BYTES) bytes = encodeLayout(records.map(shortened));
    if (likely && this.#holds(likely, bytes)) return likely;
    const fingerprint = crc16(bytes);
    for (let key = FIRST_KEY; key < this.#table.end; key++) {
      if (this.#table.checksum(key) === fingerprint && this.#holds(key, bytes)) return key;
    }
    const key = this.#freeSlot();
    this.#table.force(key, bytes);
    return key;
  }

  #holds(key: number, bytes: Uint8Array): boolean {
    const stored = this.#table.get(key);
    return stored !== undefined && sameBytes(stored, bytes);
  }

  #read<Fields>(kind: string, key: number): Fields | undefined {
    const bytes = key >= FIRST_KEY ? this.#table.get(key) : undefined;
    return bytes?.[0] === kind.charCodeAt(0) ? JSON.parse(fromUtf8(bytes.subarray(1))) : undefined;
  }

  #freeSlot(): number {
    if (this.#firstGap() % SWEEP_INTERVAL === 0) this.#sweep();
    const key = this.#firstGap();
    if (key < CATALOG_KEYS) return key;
    throw storeFull("the history of another meter", "There is room again when the oldest month-ends have made way.");
  }

  #firstGap(): number {
    let key = FIRST_KEY;
    while (this.#table.has(key)) key++;
    return key;
  }

  /** Drops the layouts, and the removed or exchanged meters, of which no sample is left. */
  #sweep(): void {
    const used = new Uint8Array(this.#table.end);
    this.#markUsed(used);
    const exchanged = new Uint8Array(used.length);
    for (const { replaces } of this.physicalMeters()) if (replaces) exchanged[replaces] = 1;
    for (const { source, meter } of this.physicalMeters()) if (meter && !exchanged[source]) used[source] = 1;
    for (const source of this.physicalMeters()) {
      if (source.replaces && !used[source.replaces]) this.putPhysicalMeter({ ...source, replaces: undefined });
    }
    for (let key = FIRST_KEY; key < used.length; key++) if (!used[key]) this.#table.delete(key);
  }
}

function encode(kind: string, fields: unknown[]): Uint8Array {
  return toUtf8(kind + JSON.stringify(fields));
}

function encodeLayout(all: readonly Series[]): Uint8Array {
  const rows = all.map(({ key, name, quantity, unit, counter, rollover }): SeriesFields => {
    return [key, name, quantity, unit, Number(counter), rollover?.toString() ?? ""];
  });
  return encode(LAYOUT, rows);
}

function shortened(series: Series): Series {
  return { ...series, name: "", unit: series.unit?.slice(0, UNIT_LENGTH) ?? null };
}
