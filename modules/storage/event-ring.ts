import { fromUtf8, toUtf8 } from "../base/utf8.js";
import { ByteReader, ByteWriter } from "./bytes.js";
import { SharedValues } from "./shared-values.js";
import type { Table } from "./table.js";

export interface StoredEvent {
  /** Counts up over all rings. */
  readonly number: number;
  /** Seconds, or 0. */
  readonly utc: number;
  /** Seconds. Stored only while `utc` is 0. */
  readonly uptime: number;
  /** A JSON array of code, message and details. */
  readonly text: string;
}

export interface RingOptions {
  readonly firstKey: number;
  readonly size: number;
  /** Their keys follow the ring's. */
  readonly templates: number;
  readonly templateBytes: number;
}

/** A template has the characters from 1 to this one in place of numbers. JSON has none of them unescaped. */
const LAST_PLACEHOLDER = 0x1f;

/**
 * The last events of one kind, in a range of a table's keys. Most differ only in their numbers, so the rest of their
 * text is stored once, as a template.
 */
export class EventRing {
  readonly #table: Table;
  readonly #options: RingOptions;
  readonly #templates: SharedValues;
  /** The index of the entry that is written next. */
  #next = 0;

  constructor(table: Table, options: RingOptions) {
    const { firstKey, size, templates, templateBytes } = options;
    this.#table = table;
    this.#options = options;
    this.#templates = new SharedValues(table, {
      firstKey: firstKey + size,
      count: templates,
      maxBytes: templateBytes,
      references: () => this.#references(),
    });
    for (let index = 0, newest = -1; index < size; index++) {
      const number = this.#entry(index)?.number ?? -1;
      if (number <= newest) continue;
      newest = number;
      this.#next = (index + 1) % size;
    }
  }

  /** -1 if the ring is empty. */
  get newestNumber(): number {
    return this.#entry(this.#indexBack(this.#next, 1))?.number ?? -1;
  }

  add(event: StoredEvent): void {
    const numbers: string[] = [];
    const template = event.text.replace(/\d+/g, (digits) => {
      if (!numbers.includes(digits) && numbers.length < LAST_PLACEHOLDER) numbers.push(digits);
      return numbers.includes(digits) ? String.fromCharCode(numbers.indexOf(digits) + 1) : digits;
    });
    const reference = this.#templates.add(toUtf8(template));
    this.#write(this.#next, {
      ...event,
      reference,
      rest: toUtf8(reference === undefined ? event.text : numbers.join()),
    });
    this.#templates.released();
    this.#next = (this.#next + 1) % this.#options.size;
  }

  /** Newest first, without what is added meanwhile. */
  *recent(): Generator<StoredEvent, void> {
    const next = this.#next;
    for (let back = 1, below = Infinity; back <= this.#options.size; back++) {
      const entry = this.#entry(this.#indexBack(next, back));
      if (!entry || entry.number >= below) continue;
      below = entry.number;
      const text = this.#textOf(entry);
      if (text) yield { number: entry.number, utc: entry.utc, uptime: entry.uptime, text };
    }
  }

  /** Gives the undated events from a number on their time. `start` is UTC at uptime 0, in seconds. */
  date(firstNumber: number, start: number): void {
    for (let back = 1; back <= this.#options.size; back++) {
      const index = this.#indexBack(this.#next, back);
      const entry = this.#entry(index);
      if (entry && entry.number < firstNumber) return;
      if (entry?.utc === 0) this.#write(index, { ...entry, utc: start + entry.uptime });
    }
  }

  #indexBack(index: number, steps: number): number {
    return (index + this.#options.size - steps) % this.#options.size;
  }

  /** Undefined if the template is damaged. */
  #textOf({ reference, rest }: Entry): string | undefined {
    if (reference === undefined) return fromUtf8(rest);
    const template = this.#templates.get(reference);
    if (!template) return undefined;
    let text = fromUtf8(template);
    fromUtf8(rest)
      .split(",")
      .forEach((digits, index) => {
        text = text.replaceAll(String.fromCharCode(index + 1), digits);
      });
    return text;
  }

  *#references(): Generator<number, void> {
    for (let index = 0; index < this.#options.size; index++) {
      const reference = this.#entry(index)?.reference;
      if (reference !== undefined) yield reference;
    }
  }

  #entry(index: number): Entry | undefined {
    const bytes = this.#table.get(this.#options.firstKey + index);
    if (!bytes) return undefined;
    const reader = new ByteReader(bytes);
    const number = reader.varint();
    const utc = reader.varint();
    const uptime = utc ? 0 : reader.varint();
    const reference = reader.varint();
    return { number, utc, uptime, reference: reference ? reference - 1 : undefined, rest: reader.rest() };
  }

  #write(index: number, { number, utc, uptime, reference, rest }: Entry): void {
    const writer = new ByteWriter().varint(number).varint(utc);
    if (!utc) writer.varint(uptime);
    writer.varint(reference === undefined ? 0 : reference + 1).bytes(rest);
    this.#table.force(this.#options.firstKey + index, writer.finish());
  }
}

interface Entry extends Omit<StoredEvent, "text"> {
  /** Of the template. Undefined if there was no room for one. */
  readonly reference: number | undefined;
  /** The template's numbers between commas, or else the whole text. */
  readonly rest: Uint8Array;
}
