import { hexNumber, toHex } from "../../base/hex.js";
import { FIXED_TABLE, type RecordCursor } from "./cursor.js";
import { hashText } from "./hash.js";
import type { Meaning } from "./meaning.js";
import { readText } from "./values.js";
import * as Vife from "./vife.js";

const SLUG_LENGTH = 24;

/** What the VIF and VIFEs say beyond quantity, unit and scale. Bytes without a known meaning are spelled in hex. */
export function qualifiersOf(cursor: RecordCursor, meaning: Meaning): string[] {
  const qualifiers: string[] = [];
  if ((meaning.of ?? meaning.quantity) === "unknown") {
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
    const words = Vife.VIFE_ROWS[row + Vife.WORDS] as string;
    const next = at + Vife.vifeLength(code);
    if (effect === Vife.RESERVED) qualifiers.push(`vife_${spell(cursor, at, next)}`);
    else if (words && effect !== Vife.PROBLEM && effect !== Vife.ACTION) qualifiers.push(...words.split(" "));
    at = next;
  }
  if (meaning.qualifier) qualifiers.push(meaning.qualifier);
  return qualifiers;
}

/** A key always starts with the VIF's quantity. Whatever is 0 or instantaneous is left out. */
export function keyOf(cursor: RecordCursor, meaning: Meaning, qualifiers: readonly string[]): string {
  let key = meaning.of ?? meaning.quantity;
  if (key === "custom") key += slug(readText(cursor, cursor.textOffset, cursor.textLength));
  if (qualifiers.length) key += `_${qualifiers.join("_")}`;
  if (meaning.of) key += `_${meaning.quantity}`;
  if (meaning.function !== "instantaneous") key += `_${meaning.function}`;
  if (meaning.tariff) key += `_tariff_${meaning.tariff}`;
  if (meaning.subunit) key += `_subunit_${meaning.subunit}`;
  if (meaning.storage) key += `_storage_${meaning.storage}`;
  return key;
}

/** Numbers the keys that recur in a readout. It keeps their hashes, because the keys themselves would fill the heap. */
export class KeyCounter {
  #hashes = new Int32Array(16);
  #count = 0;

  /** The second `volume` becomes `volume__2`. No other key holds two underscores in a row. */
  unique(key: string): string {
    const hash = hashText(key);
    if (this.#count === this.#hashes.length) {
      const grown = new Int32Array(2 * this.#count);
      grown.set(this.#hashes);
      this.#hashes = grown;
    }
    this.#hashes[this.#count] = hash;
    let occurrence = 1;
    for (let at = this.#hashes.indexOf(hash); at < this.#count; at = this.#hashes.indexOf(hash, at + 1)) occurrence++;
    this.#count++;
    return occurrence === 1 ? key : `${key}__${occurrence}`;
  }
}

/** The text's letters and digits, and a hash if that loses anything: one meter has both "C" and "c". */
function slug(text: string): string {
  const words =
    text
      .slice(0, SLUG_LENGTH)
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  const readable = words.map((word) => `_${word}`).join("");
  return text === (words[0] ?? "") ? readable : `${readable}_${lowerHex(hashText(text) >>> 16, 4)}`;
}

/** The last byte's extension bit only says that more follows. */
function spell(cursor: RecordCursor, start: number, end: number): string {
  return toHex(cursor.bytes.subarray(start, end - 1)).toLowerCase() + lowerHex(cursor.bytes[end - 1]! & 0x7f);
}

function lowerHex(value: number, digits = 2): string {
  return hexNumber(value, digits).toLowerCase();
}
