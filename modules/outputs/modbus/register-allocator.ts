import { standardUnit } from "../../devices/conventions/standard-unit.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import type { DataRecord } from "../../mbus/records/reading.js";
import { type Documents, writeDocument } from "../../storage/json-document.js";
import { KEY, locateRow } from "../../storage/keys.js";
import { type AllocationTable, readTable, setRow, VALUES_PER_METER, valueIdsOf } from "./allocation-table.js";

/**
 * A key with its unit. Registers carry no unit, so the same key in another unit gets other registers. A unit that a
 * maker's convention corrects is no other unit: the value stays where it was.
 */
export function valueIdOf(record: DataRecord): string {
  return `${record.key} ${standardUnit(record) ?? ""}`;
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
    const table = readTable(this.#documents, key);
    const kept = allocatedIds(table, row, entry);
    const ids = [...kept, ...wanted.filter((id) => !kept.includes(id))].slice(0, VALUES_PER_METER);
    if (ids.length > kept.length || (kept.length && table.sources[row] !== entry.source)) {
      setRow(table, row, entry.source, ids);
      writeDocument(this.#documents, key, table);
    }
    return ids;
  }
}

/** None if the row was made for an unrelated meter that had this number before. */
export function allocatedIds(table: AllocationTable, row: number, { source, replaces }: MeterEntry): string[] {
  const isOwn = (table.sources[row] ?? source) === source || (source !== null && table.formerSources?.[row] === source);
  return isOwn || replaces !== null ? valueIdsOf(table, row) : [];
}
