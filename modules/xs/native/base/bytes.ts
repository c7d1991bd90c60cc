export * from "../../../base/bytes.js";

export function sameBytes(this: unknown, one: Uint8Array, other: Uint8Array): boolean {
  return native("xs_same_bytes").call(this, one, other) as boolean;
}
