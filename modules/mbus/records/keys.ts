import { hexNumber, toHex } from "../../base/hex.js";
import { FIXED_TABLE, INSTANTANEOUS, type RecordCursor } from "./cursor.js";
import { hashText } from "./hash.js";
import type { Meaning } from "./meaning.js";
import { readText } from "./values.js";
import * as Vife from "./vife.js";
import { words } from "./words.js";

export const STORAGE_INFIX = "_storage_";
const SLUG_LENGTH = 24;
const HASHES_GROWTH = 32;
const Quantity = words("unknown", "custom");

/** What the VIF and VIFEs say beyond quantity, unit and scale. Bytes without a known meaning are spelled in hex. */
export function qualifiersOf(cursor: RecordCursor, meaning: Meaning): string[] {
  const qualifiers: string[] = [];
  if ((meaning.of ?? meaning.quantity) === Quantity.unknown) {
    const fixed = (cursor.vif & FIXED_TABLE) !== 0;
    qualifiers.push(
      fixed ? `unit_${lowerHex(cursor.vif & 0x3f)}` : `vif_${spell(cursor, cursor.vifOffset, cursor.vifeOffset)}`,
    );
  }
  for (let at = cursor.vifeOffset; at < cursor.vifeEnd; ) {
    const code = Vife.vifeAt(cursor, at);
    if (code === Vife.VIFE_MANUFACTURER) {
      const own = cursor.bytes.subarray(Vife.hasOwnVifes(cursor) ? at : at + 1, cursor.vifeEnd);
      qualifiers.push(own.length ? `code_${toHex(own).toLowerCase()}` : "code");
      break;
    }
    const row = Vife.vifeRow(code);
    const effect = Vife.VIFE_ROWS[row + Vife.EFFECT];
    const text = Vife.VIFE_ROWS[row + Vife.WORDS] as string;
    const next = at + Vife.vifeLength(code);
    if (effect === Vife.RESERVED) qualifiers.push(`vife_${spell(cursor, at, next)}`);
    else if (text && effect !== Vife.PROBLEM && effect !== Vife.ACTION) qualifiers.push(...text.split(" "));
    at = next;
  }
  if (meaning.qualifier) qualifiers.push(meaning.qualifier);
  return qualifiers;
}

/** A key always starts with the VIF's quantity. Whatever is 0 or instantaneous is left out. */
export function keyOf(cursor: RecordCursor, meaning: Meaning, qualifiers: readonly string[]): string {
  let key = meaning.of ?? meaning.quantity;
  if (key === Quantity.custom) key += slug(readText(cursor, cursor.textOffset, cursor.textLength));
  if (qualifiers.length) key += `_${qualifiers.join("_")}`;
  if (meaning.of) key += `_${meaning.quantity}`;
  if (meaning.function !== INSTANTANEOUS) key += `_${meaning.function}`;
  if (meaning.tariff) key += `_tariff_${meaning.tariff}`;
  if (meaning.subunit) key += `_subunit_${meaning.subunit}`;
  if (meaning.storage) key += STORAGE_INFIX + meaning.storage;
  return key;
}

/** A stored value's key without its storage number: `volume_storage_1__2` is a value of `volume__2`. */
export function presentKey(key: string): string {
  const start = key.lastIndexOf(STORAGE_INFIX);
  if (start < 0) return key;
  const end = key.indexOf("__", start);
  return key.slice(0, start) + (end < 0 ? "" : key.slice(end));
}

/**
 * Numbers the keys that recur in a readout. It keeps their hashes, because the keys themselves would fill the heap:
 * four bytes a record, which is less than most records take in the readout.
 */
export class KeyCounter {
  #hashes = new Int32Array(HASHES_GROWTH);
  #count = 0;

  /** The second `volume` becomes `volume__2`. No other key holds two underscores in a row. */
  unique(key: string): string {
    const hash = hashText(key);
    const count = this.#count++;
    let hashes = this.#hashes;
    if (count === hashes.length) {
      this.#hashes = new Int32Array(count + HASHES_GROWTH);
      this.#hashes.set(hashes);
      hashes = this.#hashes;
    }
    hashes[count] = hash;
    let occurrence = 1;
    for (let at = hashes.indexOf(hash); at < count; at = hashes.indexOf(hash, at + 1)) occurrence++;
    return occurrence === 1 ? key : `${key}__${occurrence}`;
  }
}

/** The text's letters and digits, and a hash if that loses anything: one meter has both "C" and "c". */
function slug(text: string): string {
  let readable = "";
  let inWord = false;
  // Not a regular expression, which XS would compile at each call.
  for (const character of text.slice(0, SLUG_LENGTH).toLowerCase()) {
    const isKept = (character >= "a" && character <= "z") || (character >= "0" && character <= "9");
    if (isKept) readable += inWord ? character : `_${character}`;
    inWord = isKept;
  }
  const isWhole = text === readable.slice(1) && !text.includes("_");
  return isWhole ? readable : `${readable}_${lowerHex(hashText(text) >>> 16, 4)}`;
}

/** The last byte's extension bit only says that more follows. */
function spell(cursor: RecordCursor, start: number, end: number): string {
  return toHex(cursor.bytes.subarray(start, end - 1)).toLowerCase() + lowerHex(cursor.bytes[end - 1]! & 0x7f);
}

function lowerHex(value: number, digits = 2): string {
  return hexNumber(value, digits).toLowerCase();
}
