// Finds and decodes the records in a tier's sector. docs/storage.md has the format.
// Queries spend their time here, so the firmware runs the exported functions in C: see modules/xs/native.

import { readUint16 } from "../../storage/bytes.js";
import { PENDING } from "../../storage/commit.js";
import { CRC_START, crc16 } from "../../storage/crc.js";
import { BitReader, unzigzag } from "./bits.js";
import { FOOTER_SIZE } from "./sector-footer.js";

/** Behind the sector's header. */
export const FIRST_RECORD = 16;
export const ANY_SOURCE = -1;

// A record's first byte. A length of 0 says that the real one follows in two bytes.
export const STARTS_BLOCK = 0x40;
export const LENGTH_MASK = 0x3f;
export const LONG_HEAD_SIZE = 3;
export const CHECK_SIZE = 2;

/** To read one sample, all before it in its block have to be read. */
export const MAX_BLOCK_RECORDS = 16;

// A value's code. From CODE_DELTA on it holds the difference to the value before.
export const CODE_MISSING = 0;
export const CODE_LITERAL = 1;
export const CODE_DELTA = 2;
const MAX_CODE = 0x7fffffff;

// The orders of the Golomb codes.
export const LAYOUT_ORDER = 4;
export const TIME_ORDER = 31;
export const COUNT_ORDER = 3;
export const EXPONENT_ORDER = 3;
export const WIDTH_ORDER = 4;
const FIRST_DELTA_ORDER = 6;

// What `decodeRecord` fills in: an array of doubles with these fields, and from FIELD_VALUES on those of each value.
export const FIELD_SOURCE = 0;
export const FIELD_LAYOUT = 1;
export const FIELD_GENERATION = 2;
export const FIELD_EPOCH = 3;
export const FIELD_SECONDS = 4;
export const FIELD_INTERVAL = 5;
export const FIELD_RECORDS = 6;
export const FIELD_VALUES = 7;

/** 1 if the record has a valid value, 0 if only an earlier one of the block has, else -1. */
export const VALUE_STATE = 0;
/** The last valid value's integer. Of a wide one, only the sum of the differences. */
export const VALUE_INTEGER = 1;
export const VALUE_EXPONENT = 2;
/** For an integer that may not fit a double, the position of its literal in the sector, in bits. Else 0. */
export const VALUE_WIDE_AT = 3;
export const VALUE_ORDER = 4;
export const VALUE_FIELDS = 5;

const MAX_VALUES = 255;
/** With the differences of a whole block, an integer of so many bits stays below 2^53. */
const MAX_NARROW_BITS = 52;
export const DAMAGED = -1;

/** Where the record at the offset ends, or 0 if there is none. */
export function recordEnd(sector: Uint8Array, offset: number): number {
  const head = sector[offset]!;
  const end = offset + (head & LENGTH_MASK || readUint16(sector, offset + 1));
  return head & PENDING || end <= offset + CHECK_SIZE || end > sector.length - FOOTER_SIZE ? 0 : end;
}

/** The offset of the source's first record from the record at `offset` on, or 0. */
export function findRecord(sector: Uint8Array, source: number, offset: number): number {
  for (let at = offset, end = recordEnd(sector, at); end; at = end, end = recordEnd(sector, at)) {
    if (source === ANY_SOURCE || sourceAt(sector, at) === source) return at;
  }
  return 0;
}

/** The offset of the source's last record that starts before the given one, or 0. */
export function findLastRecord(sector: Uint8Array, source: number, before: number): number {
  let last = 0;
  for (let at = FIRST_RECORD, end = recordEnd(sector, at); end && at < before; at = end, end = recordEnd(sector, at)) {
    if (source === ANY_SOURCE || sourceAt(sector, at) === source) last = at;
  }
  return last;
}

/**
 * Decodes the record's block up to it. Returns the number of values, or DAMAGED if a record on the way is.
 * If `into` has no room for so many values, its contents are of no use.
 */
export function decodeRecord(sector: Uint8Array, offset: number, into: ArrayBuffer): number {
  if (!recordEnd(sector, offset)) return DAMAGED;
  const source = sourceAt(sector, offset);
  let start = 0;
  for (let at = FIRST_RECORD; at && at <= offset; at = recordEnd(sector, at)) {
    if (sector[at]! & STARTS_BLOCK && sourceAt(sector, at) === source) start = at;
  }
  const fields = new Float64Array(into);
  let count = 0;
  let check = CRC_START;
  for (let at = start, records = 1; at && at <= offset && records <= MAX_BLOCK_RECORDS; records++) {
    const end = recordEnd(sector, at) - CHECK_SIZE;
    // A delta's check starts from that of the record before, so a lost record cannot falsify those after it.
    check = crc16(sector, at, end, check);
    if (check !== readUint16(sector, end)) return DAMAGED;
    const bits = new BitReader(sector, 8 * (bodyOf(sector, at) + (source > 0x7f ? 2 : 1)), 8 * end);
    if (at === start) count = readBlockStart(bits, fields);
    else readInterval(bits, fields);
    if (bits.overrun || count > MAX_VALUES) return DAMAGED;
    if (FIELD_VALUES + count * VALUE_FIELDS > fields.length) return count;
    for (let index = 0; index < count; index++) {
      const value = FIELD_VALUES + index * VALUE_FIELDS;
      if (at === start) fields.fill(0, value, value + VALUE_FIELDS)[value + VALUE_STATE] = -1;
      if (!readValue(bits, fields, value) || bits.overrun) return DAMAGED;
    }
    fields[FIELD_SOURCE] = source;
    fields[FIELD_RECORDS] = records;
    if (at === offset) return count;
    at = findRecord(sector, source, end + CHECK_SIZE);
  }
  return DAMAGED;
}

function bodyOf(sector: Uint8Array, offset: number): number {
  return offset + (sector[offset]! & LENGTH_MASK ? 1 : LONG_HEAD_SIZE);
}

/** A varint, of which the catalog's keys need two bytes at most. */
function sourceAt(sector: Uint8Array, offset: number): number {
  const body = bodyOf(sector, offset);
  const low = sector[body]!;
  return low < 0x80 ? low : (low & 0x7f) | (sector[body + 1]! << 7);
}

/** Returns the number of values. */
function readBlockStart(bits: BitReader, fields: Float64Array): number {
  fields[FIELD_LAYOUT] = bits.golomb(LAYOUT_ORDER);
  fields[FIELD_GENERATION] = bits.golomb(0);
  fields[FIELD_EPOCH] = bits.golomb(0);
  fields[FIELD_SECONDS] = bits.golomb(TIME_ORDER);
  fields[FIELD_INTERVAL] = 0;
  return bits.golomb(COUNT_ORDER);
}

function readInterval(bits: BitReader, fields: Float64Array): void {
  fields[FIELD_INTERVAL]! += unzigzag(bits.golomb(0));
  fields[FIELD_SECONDS]! += fields[FIELD_INTERVAL]!;
}

/** False for a code that no encoder writes. */
function readValue(bits: BitReader, fields: Float64Array, value: number): boolean {
  const order = fields[value + VALUE_ORDER]!;
  const state = fields[value + VALUE_STATE]!;
  const code = bits.golomb(order);
  fields[value + VALUE_STATE] = code === CODE_MISSING ? Math.min(state, 0) : 1;
  if (code >= CODE_DELTA) {
    if (state < 0 || code > MAX_CODE) return false;
    fields[value + VALUE_INTEGER]! += unzigzag(code - CODE_DELTA);
    // The next difference is expected to be about as large as the last ones.
    fields[value + VALUE_ORDER] = (order + 32 - Math.clz32(code)) >> 1;
  } else if (code === CODE_LITERAL) {
    fields[value + VALUE_EXPONENT] = unzigzag(bits.golomb(EXPONENT_ORDER));
    const position = bits.position;
    const width = bits.golomb(WIDTH_ORDER);
    const isWide = width > MAX_NARROW_BITS;
    const magnitude = isWide ? 0 : bits.number(width);
    if (isWide) bits.position += width;
    fields[value + VALUE_INTEGER] = bits.number(1) ? 0 - magnitude : magnitude;
    fields[value + VALUE_WIDE_AT] = isWide ? position : 0;
    fields[value + VALUE_ORDER] = FIRST_DELTA_ORDER;
  }
  return true;
}
