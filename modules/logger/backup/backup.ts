import type { Fields } from "../../base/fields.js";
import { readDocument } from "../../storage/json-document.js";
import { KEY } from "../../storage/keys.js";
import { mask } from "../../storage/secrets.js";
import type { Section, Settings } from "../../storage/settings.js";
import type { Documents, Transaction } from "../../storage/store.js";
import { METER_FIELDS, type MeterEntry } from "../meters/entry.js";
import type { MeterList } from "../meters/list.js";

export const BACKUP_FORMAT = "tallybus-backup";
export const BACKUP_VERSION = 1;

/** Adds a member to each meter's item, for what a feature keeps about that meter. */
export interface BackupExtension {
  readonly member: string;
  /** Undefined if there is nothing to keep. */
  save(documents: Documents, entry: MeterEntry): unknown;
  restore(transaction: Transaction, documents: Documents): ExtensionRestore;
}

/** Writes only into the restore's transaction. */
export interface ExtensionRestore {
  /** `saved` comes from the user's file. Throws a Failure if it is not what `save` returns. */
  put(entry: MeterEntry, saved: unknown): void;
  finish(): void;
}

export interface BackupParts {
  readonly settings: Settings;
  readonly sections: readonly Section[];
  readonly meters: MeterList;
  readonly documents: Documents;
  readonly extensions: readonly BackupExtension[];
  /** The logger's name in topics and series while its settings give none. It comes from the MAC address. */
  readonly defaultGatewayId: string;
}

/** The items of a backup: what it is, each section, each meter. `secrets` in an item names what was left out. */
export function* backupItems(parts: BackupParts, withSecrets: boolean): Generator<object, void> {
  const { settings, sections, meters, documents, extensions, defaultGatewayId } = parts;
  const gatewayId = chosenGatewayId(documents) ?? defaultGatewayId;
  yield { format: BACKUP_FORMAT, version: BACKUP_VERSION, gatewayId };
  for (const section of sections) {
    if (settings.has(section)) {
      yield { settings: section.name, ...saved(section.fields, settings.get(section), withSecrets) };
    }
  }
  for (const entry of meters.entries()) {
    const { number, identity, secondary } = entry;
    const item: Record<string, unknown> = {
      meter: number,
      identity,
      secondary,
      ...saved(METER_FIELDS, entry, withSecrets),
    };
    for (const { member, save } of extensions) item[member] = save(documents, entry);
    yield item;
  }
}

/** Null while the logger uses its default. It is one of MQTT's settings, and names the metrics' series too. */
export function chosenGatewayId(documents: Documents): string | null {
  return readDocument<{ gatewayId: string | null }>(documents, KEY.mqttSettings)?.gatewayId ?? null;
}

function saved(fields: Fields, all: object, withSecrets: boolean): object {
  const masked = mask(fields, all);
  if (!withSecrets) return masked;
  for (const name in masked.secrets) masked.values[name] = (all as Record<string, unknown>)[name];
  return { values: masked.values };
}
