// The firmware runs these in C: see modules/xs/native.

/** coefficient × 10^exponent with every digit, no exponent, and no zeros after the last decimal. */
export function formatDecimal(coefficient: bigint, exponent: number): string {
  if (coefficient === 0n) return "0";
  const text = coefficient.toString();
  if (exponent >= 0) return text + "0".repeat(exponent);
  const sign = coefficient < 0n ? "-" : "";
  const digits = text.slice(sign.length).padStart(1 - exponent, "0");
  const point = digits.length + exponent;
  let end = digits.length;
  while (end > point && digits[end - 1] === "0") end--;
  return sign + digits.slice(0, point) + (end > point ? `.${digits.slice(point, end)}` : "");
}

/** `characters` are ASCII, and not NUL. */
export function includesAny(text: string, characters: string): boolean {
  for (const character of characters) if (text.includes(character)) return true;
  return false;
}

export function quoteJson(text: string): string {
  return JSON.stringify(text);
}
