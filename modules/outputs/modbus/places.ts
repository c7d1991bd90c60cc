import { intern } from "../../base/intern.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import type { DataRecord } from "../../mbus/records/reading.js";
import { type Documents, readDocument, writeDocument } from "../../storage/json-document.js";
import { KEY, locateRow } from "../../storage/keys.js";

const PLACES_PER_METER = 30;
/** A place is stored as one character: this one plus the index of its meaning. */
const FIRST_CODE = 0x30;

/** Meters of one model mean the same things, so a document names each meaning once. */
interface Table {
  meanings: string[];
  rows: (string | null)[];
  /** The physical meter that each row was made for. */
  sources: (number | null)[];
}

/** The same key in another unit is another value to whoever reads bare registers. */
export function meaningOf({ key, unit }: Pick<DataRecord, "key" | "unit">): string {
  return `${key} ${unit ?? ""}`;
}

export function keyOf(meaning: string): string {
  return meaning.slice(0, meaning.indexOf(" "));
}

export function unitOf(meaning: string): string {
  return meaning.slice(meaning.indexOf(" ") + 1);
}

/**
 * Which value stands at which place of a meter's block. A value takes the next free place when it is first seen, and
 * keeps it in flash, also through an exchange of the meter. Only another meter under the same number starts afresh.
 */
export class Places {
  readonly #documents: Documents;

  constructor(documents: Documents) {
    this.#documents = documents;
  }

  /** The meaning of each place, after finding one for those of `wanted` that have none. */
  assign(entry: MeterEntry, wanted: readonly string[]): string[] {
    const { key, row } = locateRow(KEY.modbusRegisters, entry.number);
    const table = readDocument<Table>(this.#documents, key) ?? { meanings: [], rows: [], sources: [] };
    const kept = table.sources[row] === entry.source || entry.replaces !== null ? meaningsOf(table, row) : [];
    const places = [...kept, ...wanted.filter((meaning) => !kept.includes(meaning))].slice(0, PLACES_PER_METER);
    if (places.length > kept.length || (kept.length && table.sources[row] !== entry.source)) {
      table.sources[row] = entry.source;
      writeDocument(this.#documents, key, withRow(table, row, places));
    }
    return places;
  }
}

function meaningsOf({ meanings, rows }: Table, row: number): string[] {
  return [...(rows[row] ?? "")].map((code) => meanings[code.charCodeAt(0) - FIRST_CODE]!);
}

/** Numbers the meanings anew, which drops those that no row uses any more. */
function withRow(table: Table, changed: number, places: string[]): Table {
  const meanings: string[] = [];
  const encode = (meaning: string): string => String.fromCharCode(FIRST_CODE + intern(meanings, meaning));
  const rows = Array.from(table.sources, (_, row) =>
    (row === changed ? places : meaningsOf(table, row)).map(encode).join(""),
  );
  return { meanings, rows, sources: table.sources };
}
