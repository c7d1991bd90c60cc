import type { Fields } from "../base/fields.js";

export interface Masked {
  /** Without the secret fields. */
  readonly values: Record<string, unknown>;
  /** Whether each secret field is set. */
  readonly secrets: Record<string, boolean>;
}

export function mask(fields: Fields, all: object): Masked {
  const masked: Masked = { values: {}, secrets: {} };
  for (const name in fields) {
    const value = (all as Record<string, unknown>)[name];
    if (fields[name]!.secret) masked.secrets[name] = Boolean(value);
    else masked.values[name] = value;
  }
  return masked;
}
