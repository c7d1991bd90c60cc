export * from "../../../storage/crc.js";

export function crc16(this: unknown, bytes: Uint8Array, start?: number, end?: number, seed?: number): number {
  return native("xs_crc16").call(this, bytes, start, end, seed) as number;
}
