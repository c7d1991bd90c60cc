import { frozen } from "../../base/frozen.js";
import { FILLER, Structure, Telegram } from "./telegram.js";
import { words } from "./words.js";

/** In the order of the DIF's function field. */
export const FUNCTIONS = frozen(["instantaneous", "maximum", "minimum", "error"]);
export type RecordFunction = (typeof FUNCTIONS)[number];
export const INSTANTANEOUS = FUNCTIONS[0];
export const MAXIMUM = FUNCTIONS[1];
export const MINIMUM = FUNCTIONS[2];
export const DURING_ERROR = FUNCTIONS[3];

/** How the data bytes are coded. A `block` is manufacturer data, to the end of its telegram. */
export const Coding = words("none", "integer", "real", "bcd", "negativeBcd", "text", "binary", "block");
export type Coding = keyof typeof Coding;

export type Fault =
  | "telegram-cut-short"
  | "header-cut-short"
  | "record-cut-short"
  | "too-many-difes"
  | "too-many-vifes"
  | "reserved-dif"
  | "reserved-lvar"
  | "encrypted"
  | "application-error"
  | "unsupported-ci";

/** `RecordCursor.vif` is one of these tables plus a code of seven bits. */
const PRIMARY_TABLE = 0x000;
export const FB_TABLE = 0x100;
export const FD_TABLE = 0x200;
export const FD_FD_TABLE = 0x300;
export const FIXED_TABLE = 0x400;
/** A record without a VIF. */
export const NO_VIF = 0x500;

export const PLAIN_TEXT_VIF = 0x7c;
export const DIF_MANUFACTURER = 0x0f;
export const DIF_MORE_FOLLOWS = 0x1f;

const DIF_GLOBAL_READOUT = 0x7f;
/** Values of the DIF's data field. */
const VARIABLE_LENGTH = 0x0d;
const SPECIAL_FUNCTION = 0x0f;
const EXTENSION = 0x80;
const MOST_EXTENSIONS = 10;
const SAME_BUT_HISTORIC = 0x3e;

// By the DIF's data field. 8 selects for readout; D takes both from its LVAR.
const LENGTHS = frozen([0, 1, 2, 3, 4, 4, 6, 8, 0, 1, 2, 3, 4, 0, 6]);
// biome-ignore format: one row for binary, one for BCD
const CODINGS = frozen<readonly Coding[]>([
  "none", "integer", "integer", "integer", "integer", "real", "integer", "integer",
  "none", "bcd", "bcd", "bcd", "bcd", "text", "bcd",
]);

/** The number of data bytes that a DIF's data field stands for. 0 where it has none, or no fixed number. */
export function fieldLength(field: number): number {
  return LENGTHS[field] ?? 0;
}

/**
 * Walks the records of a readout, over all its telegrams, without allocating. It does not verify checksums.
 * After `next()` has returned true the fields describe one record; after false, `fault` tells why if it stopped early.
 */
export class RecordCursor {
  readonly telegram = new Telegram();
  bytes: Uint8Array;
  /** The record's position in the readout, from 0, without fillers. */
  index = -1;
  /** The offset of the DIF. */
  offset = 0;
  dif = 0;
  function: RecordFunction = INSTANTANEOUS;
  storage = 0;
  tariff = 0;
  subunit = 0;
  vifOffset = 0;
  vif = NO_VIF;
  /** The combinable VIFEs lie from `vifeOffset` up to `vifeEnd`. */
  vifeOffset = 0;
  vifeEnd = 0;
  /** A plain-text unit. */
  textOffset = 0;
  textLength = 0;
  /** The offset after the value information block. An LVAR lies here. */
  vibEnd = 0;
  coding: Coding = Coding.none;
  dataOffset = 0;
  dataLength = 0;
  fault: Fault | undefined;
  faultOffset = 0;

  #position = 0;
  /** Where the records of the present telegram end; 0 if it has another structure. */
  #recordsEnd = 0;
  #limit = 0;
  #entered = false;

  constructor(bytes: Uint8Array, limit = bytes.length) {
    this.bytes = bytes;
    this.reset(bytes, limit);
  }

  /** Starts again, on the first `limit` bytes of a readout. */
  reset(bytes: Uint8Array, limit = bytes.length): void {
    this.bytes = bytes;
    this.#limit = limit;
    this.#position = this.#recordsEnd = 0;
    this.#entered = false;
    this.index = -1;
    this.fault = undefined;
  }

  next(): boolean {
    const { bytes } = this;
    while (!this.fault) {
      const end = this.#recordsEnd;
      let at = this.#position;
      while (at < end && bytes[at] === FILLER) at++;
      if (at < end) return this.#readRecord(bytes, at, end);
      if (!this.#entered) {
        if (!this.#enter()) break;
      } else if (end || !this.#hasOtherData()) this.#leave();
      else return this.telegram.structure === Structure.fixed ? this.#readCounter() : this.#readBlock(0, at);
    }
    return false;
  }

  /** A data byte by its significance: 0 is the least significant, in either mode. */
  byte(significance: number): number {
    return this.bytes[this.dataOffset + (this.telegram.msbFirst ? this.dataLength - 1 - significance : significance)]!;
  }

  /** The data bytes in wire order, as a view. */
  data(): Uint8Array {
    return this.bytes.subarray(this.dataOffset, this.dataOffset + this.dataLength);
  }

  /** Makes an element of a compact profile the data. `field` codes it as a DIF's data field does. */
  selectElement(field: number, offset: number): void {
    this.coding = CODINGS[field]!;
    this.dataOffset = offset;
    this.dataLength = fieldLength(field);
  }

  #enter(): boolean {
    const { bytes, telegram } = this;
    if (this.#position >= this.#limit) return false;
    if (!telegram.locate(bytes, this.#position, this.#limit)) return this.#overrun("header-cut-short", telegram.end);
    if (telegram.isEncrypted(bytes)) return this.#fail("encrypted", telegram.payload);
    if (telegram.structure === Structure.error) return this.#fail("application-error", telegram.ciOffset);
    this.#position = telegram.payload;
    const { structure } = telegram;
    if (structure === Structure.variable || structure === Structure.request) this.#recordsEnd = telegram.end;
    this.#entered = true;
    return true;
  }

  /** Whether a telegram without records has a counter or a block left. */
  #hasOtherData(): boolean {
    const { structure, payload, end } = this.telegram;
    return structure !== Structure.alarm && this.#position < (structure === Structure.fixed ? payload + 8 : end);
  }

  #leave(): void {
    const { telegram } = this;
    if (telegram.next > this.#limit) this.#fail("telegram-cut-short", this.#limit);
    else if (telegram.structure === Structure.foreign) this.#fail("unsupported-ci", telegram.ciOffset);
    this.#position = telegram.next;
    this.#recordsEnd = 0;
    this.#entered = false;
  }

  /** For a record without DIFEs and without a VIF. */
  #begin(dif: number, offset: number): void {
    this.offset = offset;
    this.dif = dif;
    this.function = INSTANTANEOUS;
    this.storage = this.tariff = this.subunit = this.textLength = 0;
    this.vif = NO_VIF;
  }

  /** This runs for every record of every walk. On XS a call or a member costs several times as much as a local. */
  #readRecord(bytes: Uint8Array, offset: number, end: number): boolean {
    const dif = bytes[offset]!;
    const field = dif & 0x0f;
    if (field === SPECIAL_FUNCTION) return this.#readSpecial(dif, offset);
    let at = offset + 1;
    let storage = (dif >> 6) & 1;
    let tariff = 0;
    let subunit = 0;
    for (let count = 0, last = dif; last & EXTENSION; count++) {
      if (count === MOST_EXTENSIONS) return this.#fail("too-many-difes", offset);
      if (at >= end) return this.#overrun("record-cut-short", offset);
      last = bytes[at++]!;
      // A storage number has up to 41 bits, more than a shift takes.
      storage += (last & 0x0f) * 2 ** (1 + 4 * count);
      tariff |= ((last >> 4) & 3) << (2 * count);
      subunit |= ((last >> 6) & 1) << count;
    }
    this.offset = offset;
    this.dif = dif;
    this.function = FUNCTIONS[(dif >> 4) & 3]!;
    this.storage = storage;
    this.tariff = tariff;
    this.subunit = subunit;
    this.vifOffset = at;
    this.textLength = 0;
    const vif = bytes[at]!;
    if (vif < PLAIN_TEXT_VIF && at < end) {
      this.vif = vif;
      this.vifeOffset = this.vifeEnd = this.vibEnd = ++at;
    } else if (this.#readVib(at, end)) at = this.vibEnd;
    else return false;
    return field === VARIABLE_LENGTH ? this.#readLvar(at, end) : this.#finish(CODINGS[field]!, at, LENGTHS[field]!);
  }

  #readSpecial(dif: number, offset: number): boolean {
    const selectsAll = dif === DIF_GLOBAL_READOUT && this.telegram.structure === Structure.request;
    if (dif === DIF_MANUFACTURER || dif === DIF_MORE_FOLLOWS || selectsAll) return this.#readBlock(dif, offset + 1);
    return this.#fail("reserved-dif", offset);
  }

  #readVib(start: number, end: number): boolean {
    const { bytes } = this;
    let at = start;
    let last = bytes[at++]!;
    let table = PRIMARY_TABLE;
    if (last === 0xfb || last === 0xfd) {
      table = last === 0xfb ? FB_TABLE : FD_TABLE;
      last = bytes[at++]!;
      if (table === FD_TABLE && last === 0xfd) {
        table = FD_FD_TABLE;
        last = bytes[at++]!;
      }
    }
    this.vif = table | (last & 0x7f);
    const hasText = this.vif === PLAIN_TEXT_VIF;
    const textFirst = hasText && (!(last & EXTENSION) || this.#textComesFirst(at, end));
    if (textFirst) at = this.#readText(at, end);
    this.vifeOffset = at;
    while (last & EXTENSION && at <= end) {
      if (at - this.vifeOffset === MOST_EXTENSIONS) return this.#fail("too-many-vifes", this.offset);
      last = bytes[at++]!;
    }
    this.vifeEnd = at;
    this.vibEnd = hasText && !textFirst ? this.#readText(at, end) : at;
    return this.vibEnd <= end || this.#overrun("record-cut-short", this.offset);
  }

  /**
   * Real meters put a plain-text unit before the VIFEs, the standard after them. A VIFE mistaken for a length
   * would take in the true length, which is no printable character.
   */
  #textComesFirst(start: number, end: number): boolean {
    if (this.#isText(start, end)) return true;
    let at = start;
    while (at < end && this.bytes[at]! & EXTENSION) at++;
    return !this.#isText(at + 1, end);
  }

  #isText(start: number, end: number): boolean {
    if (start >= end || this.bytes[start] === 0) return false;
    const last = Math.min(start + this.bytes[start]!, end - 1);
    for (let at = start + 1; at <= last; at++) if (this.bytes[at]! < 0x20) return false;
    return true;
  }

  #readText(at: number, end: number): number {
    this.textOffset = at + 1;
    this.textLength = at < end ? this.bytes[at]! : 0;
    return this.textOffset + this.textLength;
  }

  #readLvar(start: number, end: number): boolean {
    if (start >= end) return this.#overrun("record-cut-short", this.offset);
    const lvar = this.bytes[start]!;
    const at = start + 1;
    if (lvar <= 0xbf) return this.#finish(Coding.text, at, lvar);
    if (lvar <= 0xc9) return this.#finish(Coding.bcd, at, lvar - 0xc0);
    if (lvar >= 0xd0 && lvar <= 0xd9) return this.#finish(Coding.negativeBcd, at, lvar - 0xd0);
    if (lvar >= 0xe0 && lvar <= 0xef) {
      return this.#finish(lvar <= 0xe8 ? Coding.integer : Coding.binary, at, lvar - 0xe0);
    }
    if (lvar >= 0xf0 && lvar <= 0xf4) return this.#finish(Coding.binary, at, 4 * (lvar - 0xec));
    if (lvar === 0xf5 || lvar === 0xf6) return this.#finish(Coding.binary, at, lvar === 0xf5 ? 48 : 64);
    return this.#fail("reserved-lvar", start);
  }

  /** `dif` is 0 for data that follow the header directly. */
  #readBlock(dif: number, start: number): boolean {
    this.#begin(dif, dif ? start - 1 : start);
    this.vifOffset = this.vifeOffset = this.vifeEnd = this.vibEnd = start;
    return this.#finish(Coding.block, start, this.telegram.next - 2 - start);
  }

  /** A counter of the fixed structure, whose coding and age are bits 0 and 1 of the status byte. */
  #readCounter(): boolean {
    const { bytes, telegram } = this;
    const status = bytes[telegram.access + 1]!;
    const second = this.#position > telegram.payload;
    const unit = bytes[telegram.access + (second ? 3 : 2)]! & 0x3f;
    const historic = second && unit === SAME_BUT_HISTORIC;
    this.#begin(status & 1 ? 0x04 : 0x0c, this.#position);
    this.vif = FIXED_TABLE | (historic ? bytes[telegram.access + 2]! & 0x3f : unit);
    this.storage = historic || status & 2 ? 1 : 0;
    this.vifOffset = this.vifeOffset = this.vifeEnd = this.vibEnd = this.offset;
    return this.#finish(status & 1 ? Coding.integer : Coding.bcd, this.offset, 4);
  }

  #finish(coding: Coding, offset: number, length: number): boolean {
    if (offset + length > this.telegram.end) return this.#overrun("record-cut-short", this.offset);
    this.coding = coding;
    this.dataOffset = offset;
    this.dataLength = length;
    this.#position = offset + length;
    this.index++;
    return true;
  }

  /** Bytes are missing: the fault is the frame's if that is not whole, else the meter's. */
  #overrun(fault: Fault, offset: number): false {
    return this.telegram.next > this.#limit ? this.#fail("telegram-cut-short", this.#limit) : this.#fail(fault, offset);
  }

  #fail(fault: Fault, offset: number): false {
    this.fault = fault;
    this.faultOffset = offset;
    return false;
  }
}
