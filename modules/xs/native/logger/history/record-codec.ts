export * from "../../../../logger/history/record-codec.js";

export function recordEnd(this: unknown, sector: Uint8Array, offset: number): number {
  return native("xs_record_end").call(this, sector, offset) as number;
}

export function findRecord(this: unknown, sector: Uint8Array, source: number, offset: number): number {
  return native("xs_find_record").call(this, sector, source, offset) as number;
}

export function findLastRecord(this: unknown, sector: Uint8Array, source: number, before: number): number {
  return native("xs_find_last_record").call(this, sector, source, before) as number;
}

export function decodeRecord(this: unknown, sector: Uint8Array, offset: number, into: ArrayBuffer): number {
  return native("xs_decode_record").call(this, sector, offset, into) as number;
}
