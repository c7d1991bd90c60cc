import { Failure } from "../../base/failure.js";
import { isRecord, validate, validateField } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import { Batch, type BatchResult } from "../meters/batch.js";
import { ArrayReader, notABackup } from "./array-reader.js";
import { BACKUP_FORMAT, BACKUP_VERSION, type BackupParts, type ExtensionRestore } from "./backup.js";
import { SettingsRestore, type SettingsResult } from "./settings-restore.js";

export interface RestoreResult extends BatchResult, SettingsResult {
  /** What a backup without secrets could not bring back, and has to be entered again. */
  readonly missingSecrets: {
    /** As "mqtt.password". */
    readonly settings: string[];
    /** The numbers of the meters that lack their AES key. */
    readonly meters: number[];
  };
}

/** Bounds the heap for a file that names sections which do not exist. */
const SECTION_NAME = frozen({ type: "text", maxLength: 24, pattern: "[a-z]+", expected: "a section's name" });
const MAX_SKIPPED = 16;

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
  readonly #extensions: ExtensionRestore[];
  readonly #metersWithoutKey: number[] = [];
  /** From the first item on. */
  #settings: SettingsRestore | undefined;

  constructor(parts: BackupParts) {
    this.#parts = parts;
    this.#batch = new Batch(parts.meters, true);
    this.#extensions = parts.extensions.map(({ restore }) => restore(this.#batch.transaction, parts.documents));
  }

  push(piece: Uint8Array): void {
    for (const item of this.#reader.push(piece)) {
      if (!isRecord(item)) throw notABackup();
      if (this.#settings) this.#take(item, this.#settings);
      else {
        checkFormat(item);
        this.#settings = new SettingsRestore(this.#parts, this.#batch.transaction, item.gatewayId);
      }
    }
  }

  finish(): RestoreResult {
    const settings = this.#settings;
    if (!settings) throw notABackup();
    if (!this.#reader.closed) throw new Failure("backup-cut-off", "The backup is cut off. Nothing was changed.");
    settings.finish();
    for (const extension of this.#extensions) extension.finish();
    const result = this.#batch.commit();
    settings.notify();
    const missingSecrets = { settings: settings.missingSecrets, meters: this.#metersWithoutKey };
    return { ...result, ...settings.result, missingSecrets };
  }

  close(): void {
    this.#batch.close();
  }

  #take(item: Record<string, unknown>, settings: SettingsRestore): void {
    const { values, secrets } = item;
    try {
      if (!isRecord(values) || settings.result.skipped.length > MAX_SKIPPED) throw notABackup();
      if (item.meter) this.#takeMeter(item, values);
      else if (item.settings) settings.put(validateField("settings", SECTION_NAME, item.settings), values, secrets);
      else throw notABackup();
    } catch (thrown) {
      throw Failure.from(thrown).at("item", this.#reader.count);
    }
  }

  #takeMeter(item: Record<string, unknown>, values: Record<string, unknown>): void {
    const { meter, identity, secondary, secrets } = item;
    const hadKey = isRecord(secrets) ? secrets.key : undefined;
    const input = { ...(hadKey === false && { key: null }), ...values, number: meter };
    const entry = this.#batch.put(this.#reader.count, input, validate(FACT_FIELDS, { identity, secondary }));
    if (hadKey && !entry.key) this.#metersWithoutKey.push(entry.number);
    this.#parts.extensions.forEach(({ member }, index) => {
      if (item[member] !== undefined) this.#extensions[index]!.put(entry, item[member]);
    });
  }
}

function checkFormat({ format, version }: Record<string, unknown>): void {
  if (format !== BACKUP_FORMAT || typeof version !== "number") throw notABackup();
  if (version <= BACKUP_VERSION) return;
  throw new Failure("backup-newer-format", `The backup has format ${version}. Update the firmware to restore it.`, {
    version,
  });
}
