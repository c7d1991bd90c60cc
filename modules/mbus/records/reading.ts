import type { Failure } from "../../base/failure.js";
import { json, jsonMembers } from "../../base/json.js";
import { buildRecord } from "./build.js";
import { RecordCursor } from "./cursor.js";
import { cursorFailure } from "./faults.js";
import { type Header, readHeader } from "./header.js";
import { HeadlineChooser } from "./headlines.js";
import { KeyCounter, keyOf, qualifiersOf } from "./keys.js";
import { Meaning } from "./meaning.js";
import { type Keying, openReadout } from "./readout.js";
import type { DataRecord, Labeller } from "./record.js";
import { statusFlags } from "./status.js";
import { ABSENT, Telegram } from "./telegram.js";

export type { DataRecord, Labeller } from "./record.js";

export interface ReadingOptions extends Keying {
  /** Finds the device profile, given the header and the checked, decrypted readout. */
  readonly labeller?: ((header: Header, plain: Uint8Array) => Labeller | undefined) | undefined;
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
  records: (Omit<DataRecord, "value" | "rollover"> & { value: number | string | null; rollover?: number })[];
  error?: ReturnType<Failure["toJSON"]>;
}

/** A meter's readout, decoded on demand. Whatever the bytes, it never throws: see `error`. */
export class Reading {
  readonly header: Header | undefined;
  /** The bytes that passed the frame checks, decrypted. */
  readonly plain: Uint8Array;
  readonly #readout: Uint8Array;
  readonly #labeller: Labeller | undefined;
  #error: Failure | undefined;
  #headlines: number[] | undefined;

  constructor(readout: Uint8Array, options: ReadingOptions = {}) {
    const { plain, error } = openReadout(readout, options);
    this.#readout = readout;
    this.plain = plain;
    this.#error = error;
    this.header = readHeader(plain);
    this.#labeller = this.header && options.labeller?.(this.header, plain);
  }

  /** The first thing that is wrong with the readout. The records before it are good. */
  get error(): Failure | undefined {
    this.#analyze();
    return this.#error ?? this.#labeller?.error;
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
    while (this.#advance(cursor, meaning)) {
      const qualifiers = qualifiersOf(cursor, meaning);
      yield this.#build(cursor, meaning, keyCounter.unique(keyOf(cursor, meaning, qualifiers)), qualifiers);
    }
  }

  /** The few records that the meter is installed for, the most important first. */
  headlines(): DataRecord[] {
    const indices = this.#analyze();
    const last = Math.max(...indices);
    const chosen: DataRecord[] = [];
    const cursor = new RecordCursor(this.plain);
    const meaning = new Meaning();
    const keyCounter = new KeyCounter();
    while (cursor.index < last && this.#advance(cursor, meaning)) {
      // Only such a record can have a headline's key.
      if (meaning.storage || meaning.function !== "instantaneous") continue;
      const qualifiers = qualifiersOf(cursor, meaning);
      const key = keyCounter.unique(keyOf(cursor, meaning, qualifiers));
      const rank = indices.indexOf(cursor.index);
      if (rank >= 0) chosen[rank] = this.#build(cursor, meaning, key, qualifiers);
    }
    return chosen;
  }

  /** The records with these keys, in wire order. A key that the readout lacks is skipped. */
  pick(keys: readonly string[]): DataRecord[] {
    const picked: DataRecord[] = [];
    const cursor = new RecordCursor(this.plain);
    const meaning = new Meaning();
    const keyCounter = new KeyCounter();
    while (picked.length < keys.length && this.#advance(cursor, meaning)) {
      if (!couldBeAmong(keys, meaning)) continue;
      const qualifiers = qualifiersOf(cursor, meaning);
      const key = keyCounter.unique(keyOf(cursor, meaning, qualifiers));
      if (keys.includes(key)) picked.push(this.#build(cursor, meaning, key, qualifiers));
    }
    return picked;
  }

  /** The whole reading at once. `json` writes it with every digit, `JSON.stringify` with those of a double. */
  toJSON(): Head & { records: DataRecord[]; error: Failure | undefined } {
    return { ...this.head(), records: [...this.records()], error: this.error };
  }

  #advance(cursor: RecordCursor, meaning: Meaning): boolean {
    if (!cursor.next()) return false;
    meaning.resolve(cursor);
    this.#labeller?.label?.(meaning, cursor);
    return true;
  }

  #build(cursor: RecordCursor, meaning: Meaning, key: string, qualifiers: string[]): DataRecord {
    const record = buildRecord(cursor, meaning, key, qualifiers);
    record.headline = this.#analyze().includes(cursor.index);
    this.#labeller?.amend?.(record, cursor);
    return record;
  }

  /** Walks the readout once, without text, for the headlines' positions and the first fault. */
  #analyze(): number[] {
    if (this.#headlines) return this.#headlines;
    const cursor = new RecordCursor(this.plain);
    const meaning = new Meaning();
    const chooser = new HeadlineChooser(this.header?.mediumCode ?? ABSENT);
    while (cursor.next()) {
      if (cursor.storage && !this.#labeller?.label) continue;
      meaning.resolve(cursor);
      this.#labeller?.label?.(meaning, cursor);
      chooser.offer(cursor, meaning);
    }
    // Where a frame is broken or the key is wrong, that is the cause of what the cursor finds in the frame.
    const isConsequence = cursor.fault === "encrypted" && cursor.telegram.next >= this.plain.length;
    if (!this.#error || !isConsequence) this.#error = cursorFailure(cursor) ?? this.#error;
    this.#headlines = chooser.choose();
    return this.#headlines;
  }
}

function couldBeAmong(keys: readonly string[], meaning: Meaning): boolean {
  const start = meaning.of ?? meaning.quantity;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index]!;
    if (key.startsWith(start) && (!meaning.storage || key.includes("_storage_"))) return true;
  }
  return false;
}

/** A reading's JSON members in pieces, without the outer braces, so that a caller can add its own. */
export function* readingJson(reading: Reading, which: "all" | "headline" | "none"): Generator<string, void> {
  yield jsonMembers(reading.head());
  if (which === "none") return;
  let opening = ',"records":[';
  for (const record of which === "all" ? reading.records() : reading.headlines()) {
    yield opening + json(record);
    opening = ",";
  }
  yield opening === "," ? "]" : `${opening}]`;
  if (reading.error) yield `,"error":${json(reading.error)}`;
}
