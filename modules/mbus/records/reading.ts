import type { Failure } from "../../base/failure.js";
import { json, jsonMembers } from "../../base/json.js";
import { buildRecord } from "./build.js";
import { COMPACT_PROFILE, compactProfileAt } from "./compact-profile.js";
import { DIF_MORE_FOLLOWS, MAXIMUM, MINIMUM, RecordCursor } from "./cursor.js";
import { cursorFailure } from "./faults.js";
import { type Header, readHeader } from "./header.js";
import { HeadlineChooser } from "./headlines.js";
import { KeyCounter, keyOf, qualifiersOf, STORAGE_INFIX } from "./keys.js";
import { Meaning } from "./meaning.js";
import { type Keying, openReadout } from "./readout.js";
import type { DataRecord, Labeller, RecordOverrides } from "./record.js";
import { recordJson, seriesRecordJson } from "./record-json.js";
import { statusFlags } from "./status.js";
import { ABSENT, Telegram } from "./telegram.js";

export type { DataRecord, Labeller, SeriesPoint } from "./record.js";

export interface ReadingOptions extends Keying {
  /** Finds the device profile, given the header and the checked, decrypted readout. */
  readonly labeller?: ((header: Header, plain: Uint8Array) => Labeller | undefined) | undefined;
  readonly overrides?: RecordOverrides | undefined;
}

/** All members of a reading but its records and its error. What a telegram does not carry is null. */
export interface Head {
  id: string | null;
  manufacturer: string | null;
  version: number | null;
  medium: string | null;
  model: string | null;
  secondary: string | null;
  accessNumber: number | null;
  status: number | null;
  /** The status byte's bits by name. */
  flags: string[];
  /** The security mode, if the meter encrypts. */
  encryption?: number;
  /** The state byte of an alarm telegram. */
  alarm?: number;
  /** What a device profile reads out of manufacturer data. */
  details?: Record<string, unknown>;
  /** The number of pulse inputs whose meters the user can describe. */
  pulseInputs?: number;
  /** Where several meters are one device. */
  device?: { group: string; part: number | string };
}

/** A reading as a client parses it. */
export interface ReadingJson extends Head {
  records: (Omit<DataRecord, "value" | "rollover" | "series" | "original"> & {
    value: number | string | null;
    rollover?: number;
    series?: { date: string | null; value: number | null }[];
    original?: { name: string; value: number | string | null; unit: string | null };
  })[];
  error?: ReturnType<Failure["toJSON"]>;
}

export interface Selection {
  readonly headlines: DataRecord[];
  readonly picked: DataRecord[];
}

/** A meter's readout, decoded on demand. Whatever the bytes, it never throws: see `error`. */
export class Reading {
  readonly header: Header | undefined;
  /** The bytes that passed the frame checks, decrypted. */
  readonly plain: Uint8Array;
  readonly #readout: Uint8Array;
  readonly #labeller: Labeller | undefined;
  readonly #overrides: RecordOverrides | undefined;
  #error: Failure | undefined;
  #headlines: number[] | undefined;
  #headlineKeysMayRecur = false;
  #announcesMore = false;

  constructor(readout: Uint8Array, options: ReadingOptions = {}) {
    const { plain, error } = openReadout(readout, options);
    this.#readout = readout;
    this.plain = plain;
    this.#error = error;
    this.#overrides = options.overrides;
    this.header = readHeader(plain);
    this.#labeller = this.header && options.labeller?.(this.header, plain);
  }

  /** The first thing that is wrong with the readout. The records before it are good. */
  get error(): Failure | undefined {
    this.#analyze();
    return this.#error ?? this.#labeller?.error;
  }

  /**
   * Whether records may be missing: the readout has a fault, or its last telegram announces a further one.
   * Some meters always announce one, so a readout has broken off only if it also lacks a record that it should have.
   */
  get partial(): boolean {
    return this.error !== undefined || this.#announcesMore;
  }

  head(): Head {
    const { header } = this;
    const bytes = this.#readout;
    const telegram = new Telegram();
    const located = telegram.locate(bytes, 0, this.plain.length);
    const hasStatus = located && telegram.access !== ABSENT;
    const status = hasStatus ? bytes[telegram.access + 1]! : null;
    const head: Head = {
      id: header?.id ?? null,
      manufacturer: header?.manufacturer ?? null,
      version: header?.version ?? null,
      medium: header?.medium ?? null,
      model: this.#labeller?.model ?? null,
      secondary: header?.secondary ?? null,
      accessNumber: hasStatus ? bytes[telegram.access]! : null,
      status,
      flags: statusFlags(status ?? 0, telegram.structure === "fixed", this.#labeller?.statusFlags),
    };
    if (located && telegram.isEncrypted(bytes)) head.encryption = telegram.securityMode;
    else if (located && telegram.structure === "alarm") {
      head.alarm = telegram.payload < telegram.end ? bytes[telegram.payload]! : 0;
    }
    return Object.assign(head, this.#labeller?.members?.());
  }

  /** Every record, in wire order. */
  *records(): Generator<DataRecord, void> {
    const cursor = new RecordCursor(this.plain);
    const meaning = new Meaning();
    const keyCounter = new KeyCounter();
    while (cursor.next()) {
      this.#resolve(cursor, meaning);
      const qualifiers = qualifiersOf(cursor, meaning);
      yield this.#build(cursor, meaning, keyCounter.unique(keyOf(cursor, meaning, qualifiers)), qualifiers);
    }
  }

  /** The few records that the meter is installed for, the most important first. */
  headlines(): DataRecord[] {
    return this.summary([]).headlines;
  }

  /** The records with these keys, in wire order. A key that the readout lacks is skipped. */
  pick(keys: readonly string[]): DataRecord[] {
    return this.#select([], keys).picked;
  }

  /** `headlines` and `pick` for the cost of one. A record that is in both is one object. */
  summary(keys: readonly string[]): Selection {
    const selection = this.#select(this.#analyze(), keys);
    const further = this.#overrides?.headlineKeys;
    if (!further?.length) return selection;
    const { headlines } = selection;
    const missing = further.filter((key) => !headlines.some((record) => record.key === key));
    headlines.push(...this.pick(missing).filter(({ headline }) => headline));
    return selection;
  }

  /** The whole reading at once. `json` writes it with every digit, `JSON.stringify` with those of a double. */
  toJSON(): Head & { records: DataRecord[]; error: Failure | undefined } {
    return { ...this.head(), records: [...this.records()], error: this.error };
  }

  /** Builds the records at these positions and those with these keys. Of all others it decodes as little as it can. */
  #select(indices: readonly number[], keys: readonly string[]): Selection {
    const headlines: DataRecord[] = [];
    const picked: DataRecord[] = [];
    const cursor = new RecordCursor(this.plain);
    const meaning = new Meaning();
    const keyCounter = new KeyCounter();
    const countsPresent = indices.length > 0 && this.#headlineKeysMayRecur;
    const skipsStored = !this.#storedMayBePresent() && !keys.some((key) => key.includes(STORAGE_INFIX));
    for (let left = indices.length; (left || picked.length < keys.length) && cursor.next(); ) {
      const rank = indices.indexOf(cursor.index);
      const isSought = picked.length < keys.length;
      if (rank < 0 && (!(isSought || countsPresent) || (skipsStored && cursor.storage))) continue;
      this.#resolve(cursor, meaning);
      const mayRecur = left > 0 && countsPresent && (!meaning.storage || this.#labeller?.redefinesStorage);
      if (rank < 0 && !mayRecur && !(isSought && startsAny(keys, meaning.of ?? meaning.quantity))) continue;
      const qualifiers = qualifiersOf(cursor, meaning);
      let key = keyOf(cursor, meaning, qualifiers);
      if (mayRecur || (isSought && startsAny(keys, key))) key = keyCounter.unique(key);
      const isPicked = isSought && keys.includes(key);
      if (rank < 0 && !isPicked) continue;
      const record = this.#build(cursor, meaning, key, qualifiers);
      if (isPicked) picked.push(record);
      if (rank < 0) continue;
      headlines[rank] = record;
      left--;
    }
    return { headlines, picked };
  }

  #storedMayBePresent(): boolean {
    return this.#labeller?.label !== undefined || this.#labeller?.redefinesStorage === true;
  }

  #resolve(cursor: RecordCursor, meaning: Meaning): void {
    meaning.resolve(cursor);
    this.#labeller?.label?.(meaning, cursor);
  }

  #build(cursor: RecordCursor, meaning: Meaning, key: string, qualifiers: string[]): DataRecord {
    const labeller = this.#labeller;
    // These walk other records, so they come before `correct`, whose findings `amend` uses.
    const headlines = this.#analyze();
    const profile = meaning.quantity === COMPACT_PROFILE ? compactProfileAt(cursor, labeller) : undefined;
    labeller?.correct?.(meaning, cursor);
    const record = buildRecord(cursor, meaning, key, qualifiers);
    if (profile) {
      record.unit = profile.unit;
      record.series = profile;
    }
    if (!record.storage) record.headline = headlines.includes(cursor.index);
    labeller?.amend?.(record, cursor);
    this.#overrides?.apply(record);
    return record;
  }

  /** Walks the readout once, without building records, for the headlines' positions, the first fault and how it ends. */
  #analyze(): number[] {
    if (this.#headlines) return this.#headlines;
    const cursor = new RecordCursor(this.plain);
    const meaning = new Meaning();
    const chooser = new HeadlineChooser(this.header?.mediumCode ?? ABSENT);
    const labeller = this.#labeller;
    const skipsOthers = !this.#storedMayBePresent();
    while (cursor.next()) {
      if (skipsOthers && (cursor.storage || cursor.function === MAXIMUM || cursor.function === MINIMUM)) continue;
      this.#resolve(cursor, meaning);
      labeller?.correct?.(meaning, cursor);
      chooser.offer(cursor, meaning);
    }
    // Where a frame is broken or the key is wrong, that is the cause of what the cursor finds in the frame.
    const isConsequence = cursor.fault === "encrypted" && cursor.telegram.next >= this.plain.length;
    if (!this.#error || !isConsequence) this.#error = cursorFailure(cursor) ?? this.#error;
    this.#announcesMore = cursor.dif === DIF_MORE_FOLLOWS && cursor.offset > cursor.telegram.start;
    this.#headlineKeysMayRecur = chooser.keysMayRecur;
    this.#headlines = chooser.choose();
    return this.#headlines;
  }
}

function startsAny(keys: readonly string[], start: string): boolean {
  for (let index = 0; index < keys.length; index++) if (keys[index]!.startsWith(start)) return true;
  return false;
}

/** A reading's JSON members in pieces, without the outer braces, so that a caller can add its own. */
export function* readingJson(reading: Reading, which: "all" | "headline" | "none"): Generator<string, void> {
  yield jsonMembers(reading.head());
  if (which === "none") return;
  let opening = ',"records":[';
  for (const record of which === "all" ? reading.records() : reading.headlines()) {
    if (record.series) yield* seriesRecordJson(opening, record);
    else yield opening + recordJson(record);
    opening = ",";
  }
  yield opening === "," ? "]" : `${opening}]`;
  if (reading.error) yield `,"error":${json(reading.error)}`;
}
