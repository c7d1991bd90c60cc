import { isRecord } from "../../base/fields.js";
import { KEY } from "../../storage/keys.js";
import type { Section } from "../../storage/settings.js";
import type { Transaction } from "../../storage/store.js";
import type { BackupParts } from "./backup.js";

/** Each list holds the names of sections. */
export interface SettingsResult {
  /** Restored from the backup's values. */
  readonly settings: string[];
  /** Set back to their defaults, as they were in the logger that was backed up. */
  readonly reset: string[];
  /** Left as they are: they need a password that the backup lacks, or belong to a feature that this image lacks. */
  readonly skipped: string[];
}

/** Makes the settings those of a backup, within the restore's transaction. */
export class SettingsRestore {
  readonly result: SettingsResult = { settings: [], reset: [], skipped: [] };
  /** As "mqtt.password": set in the logger that was backed up, but in neither the backup nor this logger. */
  readonly missingSecrets: string[] = [];
  readonly #parts: BackupParts;
  readonly #transaction: Transaction;
  /** The backup's, where it is not this logger's default. */
  readonly #gatewayId: unknown;

  constructor(parts: BackupParts, transaction: Transaction, gatewayId: unknown) {
    this.#parts = parts;
    this.#transaction = transaction;
    this.#gatewayId = gatewayId === parts.defaultGatewayId ? undefined : gatewayId;
  }

  put(name: string, values: Record<string, unknown>, secrets: unknown): void {
    const section = this.#parts.sections.find((candidate) => candidate.name === name);
    const wasSet = isRecord(secrets) ? secrets : {};
    const skipped = !section || (section.needsSecrets && secrets !== undefined);
    if (section) this.#noteMissing(section, wasSet);
    if (skipped) addOnce(this.result.skipped, name);
    else this.#stage(section, values, wasSet);
  }

  /** A backup has only the sections that were ever saved. The network's stays, or the logger would be cut off. */
  finish(): void {
    const { settings, sections } = this.#parts;
    for (const section of sections) {
      if (section.needsSecrets || this.result.settings.includes(section.name)) continue;
      if (section.key === KEY.mqttSettings && this.#gatewayId) this.#stage(section, {}, {});
      else if (settings.has(section)) {
        this.#transaction.delete(section.key);
        this.result.reset.push(section.name);
      }
    }
  }

  /** Call it after the commit. */
  notify(): void {
    const changed = [...this.result.settings, ...this.result.reset];
    for (const section of this.#parts.sections)
      if (changed.includes(section.name)) this.#parts.settings.notify(section);
  }

  /** Only a secret that the backup has left out keeps its present value. */
  #stage(section: Section, values: Record<string, unknown>, wasSet: Record<string, unknown>): void {
    const patch: Record<string, unknown> = {};
    for (const name in section.fields) if (!wasSet[name]) patch[name] = section.fields[name]!.default ?? null;
    const restored = { ...patch, ...values };
    if (section.key === KEY.mqttSettings) restored.gatewayId ??= this.#gatewayId ?? null;
    this.#parts.settings.stage(section, restored, this.#transaction);
    addOnce(this.result.settings, section.name);
  }

  #noteMissing(section: Section, wasSet: Record<string, unknown>): void {
    const present = this.#parts.settings.get(section);
    for (const name in section.fields) {
      if (wasSet[name] && !present[name]) addOnce(this.missingSecrets, `${section.name}.${name}`);
    }
  }
}

function addOnce(names: string[], name: string): void {
  if (!names.includes(name)) names.push(name);
}
