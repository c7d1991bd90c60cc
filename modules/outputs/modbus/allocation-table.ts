import { intern } from "../../base/intern.js";
import { type Documents, readDocument } from "../../storage/json-document.js";

export const VALUES_PER_METER = 30;
/** A value is stored as one character: this one plus the index of its id. */
const FIRST_CODE = 0x30;

/** The values of several meters in register order. Meters of one model have the same, so each id is stored once. */
export interface AllocationTable {
  /** The value ids. The members' names are part of the stored format. */
  readonly meanings: readonly string[];
  readonly rows: readonly (string | null)[];
  /** The physical meter that each row was made for. Null in a row that was restored before its meter was read. */
  readonly sources: readonly (number | null)[];
  /** The one before the last exchange, which may be undone. */
  readonly formerSources?: readonly (number | null)[];
}

export function readTable(documents: Documents, key: number): AllocationTable {
  return readDocument(documents, key) ?? { meanings: [], rows: [], sources: [] };
}

export function valueIdsOf({ meanings, rows }: AllocationTable, row: number): string[] {
  return [...(rows[row] ?? "")].map((code) => meanings[code.charCodeAt(0) - FIRST_CODE]!);
}

/** Renumbers the ids, which drops those that no row uses any more. */
export function withRow(
  table: AllocationTable,
  changed: number,
  source: number | null,
  ids: readonly string[],
): AllocationTable {
  const meanings: string[] = [];
  const encode = (id: string): string => String.fromCharCode(FIRST_CODE + intern(meanings, id));
  const sources = [...table.sources];
  sources[changed] = source;
  const formerSources = [...(table.formerSources ?? [])];
  if (table.sources[changed] !== source) formerSources[changed] = table.sources[changed] ?? null;
  const rows = Array.from(sources, (_, row) => (row === changed ? ids : valueIdsOf(table, row)).map(encode).join(""));
  return { meanings, rows, sources, formerSources };
}
