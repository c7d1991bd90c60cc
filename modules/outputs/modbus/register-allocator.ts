import { intern } from "../../base/intern.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import type { DataRecord } from "../../mbus/records/reading.js";
import { type Documents, readDocument, writeDocument } from "../../storage/json-document.js";
import { KEY, locateRow } from "../../storage/keys.js";

const VALUES_PER_METER = 30;
/** A value is stored as one character: this one plus the index of its id. */
const FIRST_CODE = 0x30;

/** Meters of one model have the same values, so a document holds each id once. */
interface Table {
  /** The value ids. The member's name is part of the stored format. */
  meanings: string[];
  rows: (string | null)[];
  /** The physical meter that each row was made for. */
  sources: (number | null)[];
}

/** A key with its unit. Registers carry no unit, so the same key in another unit gets other registers. */
export function valueIdOf({ key, unit }: Pick<DataRecord, "key" | "unit">): string {
  return `${key} ${unit ?? ""}`;
}

export function keyOf(id: string): string {
  return id.slice(0, id.indexOf(" "));
}

export function unitOf(id: string): string {
  return id.slice(id.indexOf(" ") + 1);
}

/**
 * Assigns registers in a meter's block. A value gets the next free ones when it is first seen and keeps them, across
 * restarts and meter exchanges. Only a different meter listed under the same number starts with an empty block.
 */
export class RegisterAllocator {
  readonly #documents: Documents;

  constructor(documents: Documents) {
    this.#documents = documents;
  }

  /** The value ids in register order, after allocating those of `wanted` that are new. */
  assign(entry: MeterEntry, wanted: readonly string[]): string[] {
    const { key, row } = locateRow(KEY.modbusRegisters, entry.number);
    const table = readDocument<Table>(this.#documents, key) ?? { meanings: [], rows: [], sources: [] };
    const kept = table.sources[row] === entry.source || entry.replaces !== null ? valueIdsOf(table, row) : [];
    const ids = [...kept, ...wanted.filter((id) => !kept.includes(id))].slice(0, VALUES_PER_METER);
    if (ids.length > kept.length || (kept.length && table.sources[row] !== entry.source)) {
      table.sources[row] = entry.source;
      writeDocument(this.#documents, key, withRow(table, row, ids));
    }
    return ids;
  }
}

function valueIdsOf({ meanings, rows }: Table, row: number): string[] {
  return [...(rows[row] ?? "")].map((code) => meanings[code.charCodeAt(0) - FIRST_CODE]!);
}

/** Renumbers the ids, which drops those that no row uses any more. */
function withRow(table: Table, changed: number, ids: string[]): Table {
  const meanings: string[] = [];
  const encode = (id: string): string => String.fromCharCode(FIRST_CODE + intern(meanings, id));
  const rows = Array.from(table.sources, (_, row) =>
    (row === changed ? ids : valueIdsOf(table, row)).map(encode).join(""),
  );
  return { meanings, rows, sources: table.sources };
}
