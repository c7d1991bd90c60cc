import { intern } from "../../base/intern.js";
import { type Documents, readDocument } from "../../storage/json-document.js";

export const VALUES_PER_METER = 30;
/** A value is stored as one character: this one plus the index of its id. */
const FIRST_CODE = 0x30;

/** The values of several meters in register order. Meters of one model have the same, so each id is stored once. */
export interface AllocationTable {
  /** The value ids. The members' names are part of the stored format. */
  readonly meanings: string[];
  readonly rows: (string | null)[];
  /** The physical meter that each row was made for. Null in a row that was restored before its meter was read. */
  readonly sources: (number | null)[];
  /** The one before the last exchange, which may be undone. */
  formerSources?: (number | null)[];
}

export function readTable(documents: Documents, key: number): AllocationTable {
  return readDocument(documents, key) ?? { meanings: [], rows: [], sources: [] };
}

export function valueIdsOf({ meanings, rows }: AllocationTable, row: number): string[] {
  return [...(rows[row] ?? "")].map((code) => meanings[code.charCodeAt(0) - FIRST_CODE]!);
}

/** Changes the table in place: the heap has no room for a second one. */
export function setRow(table: AllocationTable, row: number, source: number | null, ids: readonly string[]): void {
  const { rows, sources, meanings } = table;
  if (sources[row] !== source) {
    table.formerSources ??= [];
    table.formerSources[row] = sources[row] ?? null;
  }
  sources[row] = source;
  rows[row] = String.fromCharCode(...ids.map((id) => FIRST_CODE + intern(meanings, id)));
  dropUnusedIds(table);
}

function dropUnusedIds({ meanings, rows }: AllocationTable): void {
  const used = rows.join("");
  // The last id takes the place of an unused one, so that only one code changes.
  for (let index = meanings.length - 1; index >= 0; index--) {
    const code = String.fromCharCode(FIRST_CODE + index);
    if (used.includes(code)) continue;
    const last = meanings.pop()!;
    if (index === meanings.length) continue;
    meanings[index] = last;
    const lastCode = String.fromCharCode(FIRST_CODE + meanings.length);
    rows.forEach((codes, row) => {
      rows[row] = codes?.replaceAll(lastCode, code) ?? null;
    });
  }
}
