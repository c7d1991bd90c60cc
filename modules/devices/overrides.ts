import { Decimal } from "../base/decimal.js";
import type { Field, Value } from "../base/fields.js";
import { frozen } from "../base/frozen.js";
import { CompactProfile } from "../mbus/records/compact-profile.js";
import { presentKey } from "../mbus/records/keys.js";
import type { DataRecord, RecordOverrides } from "../mbus/records/record.js";
import { isStored } from "../mbus/records/redefined.js";

export const KEY_FIELD = frozen({ type: "text", maxLength: 120, pattern: "[a-z0-9_]+", expected: "a record's key" });

/** What the user knows about a record that no profile explains. A member that is null stays as it is decoded. */
export const OVERRIDES_FIELD = frozen({
  type: "list",
  label: "Own meanings of records",
  maxLength: 8,
  default: [],
  item: {
    type: "group",
    fields: {
      key: { ...KEY_FIELD, label: "Record" },
      name: { type: "text", label: "Name", maxLength: 48, optional: true },
      factor: { type: "number", label: "Factor", min: 0.000001, max: 1000000, optional: true },
      unit: { type: "text", label: "Unit", maxLength: 12, optional: true },
      counter: { type: "boolean", label: "Is a counter", optional: true },
    },
  },
}) satisfies Field;

export type Overrides = Value<typeof OVERRIDES_FIELD>;

/** An override also applies to the stored values of its record, which would otherwise be billed in another scale. */
export class UserOverrides implements RecordOverrides {
  readonly headlineKeys: readonly string[];
  readonly #overrides: Overrides;

  constructor(overrides: Overrides) {
    this.#overrides = overrides;
    this.headlineKeys = overrides.filter(({ counter }) => counter).map(({ key }) => key);
  }

  apply(record: DataRecord): void {
    const { name, value, unit, rollover, series } = record;
    const profile = series instanceof CompactProfile ? series : undefined;
    const own = this.#find(record.key);
    const override =
      own ?? (profile || isStored(record) ? this.#find(presentKey(profile?.key ?? record.key)) : undefined);
    if (!override) return;
    record.original = { name, value, unit };
    record.name = own?.name ?? name;
    record.unit = override.unit ?? unit;
    const factor = override.factor === null ? undefined : Decimal.parse(String(override.factor));
    profile?.override(factor, override.counter);
    if (typeof value === "string") return;
    if (factor && value) record.value = value.times(factor);
    if (factor && rollover) record.rollover = rollover.times(factor);
    record.counter = override.counter ?? record.counter;
    if (override.counter && !isStored(record)) record.headline = true;
  }

  #find(wanted: string): Overrides[number] | undefined {
    return this.#overrides.find(({ key }) => key === wanted);
  }
}
