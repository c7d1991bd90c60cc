import { Decimal } from "./decimal.js";
import { quoteJson } from "./text.js";

/** Like `JSON.stringify`, but writes a Decimal as a number with every digit. */
export function json(value: unknown): string {
  if (typeof value === "string") return quoteJson(value);
  if (typeof value === "number") return Number.isFinite(value) ? `${value}` : "null";
  if (value === null || typeof value === "boolean") return `${value}`;
  if (typeof value !== "object") return JSON.stringify(value) ?? "null";
  if (value instanceof Decimal) return value.toString();
  if (Array.isArray(value)) return `[${value.map(json).join(",")}]`;
  if ("toJSON" in value) return json((value as { toJSON(): unknown }).toJSON());
  return `{${jsonMembers(value)}}`;
}

/** An object without its braces, for a caller that streams further members. */
export function jsonMembers(object: object): string {
  // On XS, for-in and a lookup by a computed name cost several times as much.
  const members = Object.keys(object);
  const values = Object.values(object);
  let count = 0;
  for (let index = 0, length = members.length; index < length; index++) {
    const value = values[index];
    if (value !== undefined) members[count++] = `${quoteJson(members[index]!)}:${json(value)}`;
  }
  members.length = count;
  return members.join(",");
}
