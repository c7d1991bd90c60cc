import { Failure } from "../../base/failure.js";
import { validateField } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import type { BackupExtension, ExtensionRestore } from "../../logger/backup/backup.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import { writeDocument } from "../../storage/json-document.js";
import { KEY, locateRow } from "../../storage/keys.js";
import type { Documents, Transaction } from "../../storage/store.js";
import { type AllocationTable, readTable, setRow, VALUES_PER_METER } from "./allocation-table.js";
import { allocatedIds } from "./register-allocator.js";

const MEMBER = "registers";
const REGISTERS_FIELD = frozen({
  type: "list",
  maxLength: VALUES_PER_METER,
  item: { type: "text", maxLength: 400, pattern: "[a-z0-9_]+ [^]*?", expected: "a record's key, a space and its unit" },
});

/** Keeps each meter's values in their registers on a new board. */
export const REGISTER_BACKUP: BackupExtension = frozen({
  member: MEMBER,
  save(documents, entry) {
    const { key, row } = locateRow(KEY.modbusRegisters, entry.number);
    const ids = allocatedIds(readTable(documents, key), row, entry);
    return ids.length ? ids : undefined;
  },
  restore: (transaction, documents) => new RegisterRestore(transaction, documents),
});

/** A transaction cannot be read back, so each table is completed in RAM and written once. */
class RegisterRestore implements ExtensionRestore {
  readonly #transaction: Transaction;
  readonly #documents: Documents;
  #key = 0;
  #table: AllocationTable | undefined;

  constructor(transaction: Transaction, documents: Documents) {
    this.#transaction = transaction;
    this.#documents = documents;
  }

  put({ number, source }: MeterEntry, saved: unknown): void {
    const ids = validateField(MEMBER, REGISTERS_FIELD, saved);
    const { key, row } = locateRow(KEY.modbusRegisters, number);
    if (key < this.#key) throw new Failure("not-a-backup", "The meters must be in the order of their numbers.");
    if (key > this.#key) this.finish();
    this.#key = key;
    this.#table ??= readTable(this.#documents, key);
    setRow(this.#table, row, source, ids);
  }

  finish(): void {
    if (this.#table) writeDocument(this.#transaction, this.#key, this.#table);
    this.#table = undefined;
  }
}
