import type { Fields } from "../../base/fields.js";
import { mask } from "../../storage/secrets.js";
import type { Section, Settings } from "../../storage/settings.js";
import { METER_FIELDS } from "../meters/entry.js";
import type { MeterList } from "../meters/list.js";

export const BACKUP_FORMAT = "tallybus-backup";
export const BACKUP_VERSION = 1;

export interface BackupParts {
  readonly settings: Settings;
  readonly sections: readonly Section[];
  readonly meters: MeterList;
}

/** The items of a backup: what it is, each section, each meter. `secrets` in an item names what was left out. */
export function* backupItems(
  { settings, sections, meters }: BackupParts,
  withSecrets: boolean,
): Generator<object, void> {
  yield { format: BACKUP_FORMAT, version: BACKUP_VERSION };
  for (const section of sections) {
    if (settings.has(section)) {
      yield { settings: section.name, ...saved(section.fields, settings.get(section), withSecrets) };
    }
  }
  for (const entry of meters.entries()) {
    const { number, identity, secondary } = entry;
    yield { meter: number, identity, secondary, ...saved(METER_FIELDS, entry, withSecrets) };
  }
}

function saved(fields: Fields, all: object, withSecrets: boolean): object {
  const masked = mask(fields, all);
  if (!withSecrets) return masked;
  for (const name in masked.secrets) masked.values[name] = (all as Record<string, unknown>)[name];
  return { values: masked.values };
}
