import { formatDecimal as formatAnyDecimal } from "../../../base/text.js";

export function formatDecimal(coefficient: bigint, exponent: number): string {
  return formatShortDecimal(coefficient, exponent) ?? formatAnyDecimal(coefficient, exponent);
}

/** Undefined for a coefficient of more than 64 bits, or an exponent beyond ±20. */
function formatShortDecimal(this: unknown, coefficient: bigint, exponent: number): string | undefined {
  return native("xs_format_short_decimal").call(this, coefficient, exponent) as string | undefined;
}

export function includesAny(this: unknown, text: string, characters: string): boolean {
  return native("xs_includes_any").call(this, text, characters) as boolean;
}

export function quoteJson(this: unknown, text: string): string {
  return native("xs_quote_json").call(this, text) as string;
}
