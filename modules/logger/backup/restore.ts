import { Failure } from "../../base/failure.js";
import { isRecord, validate } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import type { Section } from "../../storage/settings.js";
import { Batch, type BatchResult } from "../meters/batch.js";
import { ArrayReader, notABackup } from "./array-reader.js";
import { BACKUP_FORMAT, BACKUP_VERSION, type BackupParts } from "./backup.js";

export interface RestoreResult extends BatchResult {
  /** The names of the sections that were restored. */
  settings: string[];
  /** Sections that were left as they are, because they need a password that the backup lacks. */
  skipped: string[];
}

const FACT_FIELDS = frozen({
  identity: {
    type: "text",
    maxLength: 48,
    pattern: "[A-Za-z0-9-]+",
    expected: "letters, digits and -",
    optional: true,
  },
  secondary: { type: "text", maxLength: 16, pattern: "[0-9A-F]{16}", expected: "16 hex digits", optional: true },
});

/** Restores the settings and the meter list from a backup that arrives in pieces: all of it, or nothing. */
export class Restore {
  readonly #parts: BackupParts;
  readonly #reader = new ArrayReader();
  readonly #batch: Batch;
  readonly #restored = new Set<Section>();
  readonly #skipped = new Set<string>();

  constructor(parts: BackupParts) {
    this.#parts = parts;
    this.#batch = new Batch(parts.meters, true);
  }

  push(piece: Uint8Array): void {
    for (const item of this.#reader.push(piece)) {
      if (!isRecord(item)) throw notABackup();
      if (this.#reader.count === 1) checkFormat(item);
      else this.#take(item);
    }
  }

  finish(): RestoreResult {
    if (!this.#reader.count) throw notABackup();
    if (!this.#reader.closed) throw new Failure("backup-cut-off", "The backup is cut off. Nothing was changed.");
    const result = this.#batch.commit();
    for (const section of this.#restored) this.#parts.settings.notify(section);
    return { ...result, settings: Array.from(this.#restored, ({ name }) => name), skipped: [...this.#skipped] };
  }

  close(): void {
    this.#batch.close();
  }

  #take(item: Record<string, unknown>): void {
    const section = this.#parts.sections.find(({ name }) => name === item.settings);
    const { values, secrets, meter, identity, secondary } = item;
    try {
      if (!isRecord(values) || !(section || meter)) throw notABackup();
      if (section) {
        this.#takeSection(section, values, secrets !== undefined);
      } else {
        const facts = validate(FACT_FIELDS, { identity, secondary });
        this.#batch.put(this.#reader.count, { ...values, number: meter }, facts);
      }
    } catch (thrown) {
      throw Failure.from(thrown).at("item", this.#reader.count);
    }
  }

  #takeSection(section: Section, values: Record<string, unknown>, withoutSecrets: boolean): void {
    if (section.needsSecrets && withoutSecrets) {
      this.#skipped.add(section.name);
      return;
    }
    this.#parts.settings.stage(section, values, this.#batch.transaction);
    this.#restored.add(section);
  }
}

function checkFormat({ format, version }: Record<string, unknown>): void {
  if (format !== BACKUP_FORMAT || typeof version !== "number") throw notABackup();
  if (version <= BACKUP_VERSION) return;
  throw new Failure("backup-newer-format", `The backup has format ${version}. Update the firmware to restore it.`, {
    version,
  });
}
