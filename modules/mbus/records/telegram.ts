import { CI_OFFSET, LONG_FRAME_OVERHEAD } from "../link/frames.js";
import { words } from "./words.js";

/** What follows the header. `request` is a master's records, `foreign` any other protocol. */
export const Structure = words("variable", "fixed", "error", "alarm", "manufacturer", "request", "foreign");
export type Structure = keyof typeof Structure;

export const FILLER = 0x2f;
export const AES_BLOCK = 16;
/** The offset of a part that a telegram does not have. */
export const ABSENT = -1;

const CI_AFL = 0x90;
const SHORT_HEADER = 4;
const LONG_HEADER = 12;
const FIXED_HEADER = 8;
/** The modes above are reserved. Old meters fill the field at will, with FFFF for one, and send plain data. */
const LAST_SECURITY_MODE = 15;

/** Where the parts of one long frame lie. Reusable: `locate` allocates nothing. */
export class Telegram {
  /** The offset of the frame's first byte. */
  start = 0;
  /** The offset after the last data byte that is there. */
  end = 0;
  /** The offset after the stop byte, by the length field. */
  next = 0;
  /** The offset of the authentication and fragmentation layer's CI field. */
  afl = ABSENT;
  ciOffset = 0;
  ci = 0;
  structure: Structure = Structure.foreign;
  /** Mode 2: every field of several bytes has its most significant byte first. */
  msbFirst = false;
  /** The offset of the identification number. */
  identity = ABSENT;
  /** The offset of the access number, which the status byte follows. */
  access = ABSENT;
  /** The medium's code, or ABSENT. */
  medium = ABSENT;
  /** The offset after the header. */
  payload = 0;
  /** The security mode, or 0 where no byte is encrypted. */
  securityMode = 0;
  /** How many bytes from `payload` on are encrypted, in modes 5 and 7. */
  encryptedLength = 0;

  /** Returns false if the frame ends inside its header. */
  locate(bytes: Uint8Array, start: number, limit: number): boolean {
    this.start = start;
    this.next = start + (bytes[start + 1] ?? 0) + LONG_FRAME_OVERHEAD;
    this.end = Math.min(this.next - 2, limit);
    this.afl = this.identity = this.access = this.medium = ABSENT;
    this.securityMode = this.encryptedLength = 0;
    this.ciOffset = start + CI_OFFSET;
    if (this.ciOffset < this.end && bytes[this.ciOffset] === CI_AFL) {
      this.afl = this.ciOffset;
      this.ciOffset += 2 + (bytes[this.afl + 1] ?? 0);
    }
    if (this.ciOffset >= this.end) return false;

    const ci = bytes[this.ciOffset]!;
    const length = headerLength(ci);
    this.ci = ci;
    this.structure = structureOf(ci);
    this.msbFirst = ci === 0x76 || ci === 0x77 || ci === 0x55 || ci === 0x56;
    this.payload = this.ciOffset + 1 + length;
    if (this.payload > this.end) return false;
    if (length === FIXED_HEADER) this.#locateFixed(bytes);
    else if (length) this.#locateVariable(bytes, length);
    return this.payload <= this.end;
  }

  /**
   * Radio converters pass telegrams on decrypted but still marked. One ciphertext in 65,536 starts with the check bytes
   * too, so it takes a second sign: the padding, or a frame that has no room for the blocks because that was removed.
   */
  isEncrypted(bytes: Uint8Array): boolean {
    if (!this.securityMode) return false;
    const last = this.payload + this.encryptedLength - 1;
    const padded = this.encryptedLength > 0 && (last >= this.next - 2 || bytes[last] === FILLER);
    return !(padded && bytes[this.payload] === FILLER && bytes[this.payload + 1] === FILLER);
  }

  /** Mode 7 needs the AFL's counter. */
  hasKnownMode(): boolean {
    return this.securityMode === 5 || (this.securityMode === 7 && this.afl !== ABSENT);
  }

  /** An unsigned field of up to six bytes, in the telegram's byte order. */
  unsigned(bytes: Uint8Array, offset: number, length: number): number {
    let value = 0;
    if (this.msbFirst) for (let at = offset; at < offset + length; at++) value = value * 256 + bytes[at]!;
    else for (let at = offset + length - 1; at >= offset; at--) value = value * 256 + bytes[at]!;
    return value;
  }

  #locateFixed(bytes: Uint8Array): void {
    this.identity = this.ciOffset + 1;
    this.access = this.identity + 4;
    const medium = (bytes[this.access + 2]! >> 6) | ((bytes[this.access + 3]! >> 6) << 2);
    // EN 1434-3 repeats gas, heat, warm water, water and allocators at A to E for meters that send mode 2 under CI 73.
    if (medium >= 0x0a && medium <= 0x0e) {
      this.msbFirst = true;
      this.medium = medium - (medium <= 0x0b ? 7 : 6);
    } else this.medium = medium === 0x09 ? 0x0f : medium;
  }

  #locateVariable(bytes: Uint8Array, length: number): void {
    this.access = this.payload - SHORT_HEADER;
    if (length === LONG_HEADER) {
      this.identity = this.ciOffset + 1;
      this.medium = bytes[this.identity + 7]!;
    }
    const configuration = this.unsigned(bytes, this.access + 2, 2);
    const mode = (configuration >> 8) & 0x1f;
    if (mode === 5 || mode === 7) {
      // Mode 7 extends the configuration field by a byte.
      if (mode === 7) this.payload++;
      const blocks = (configuration >> 4) & 0x0f;
      // 15 blocks stand for "all that follow".
      const rest = Math.max(AES_BLOCK, (this.next - 2 - this.payload) & -AES_BLOCK);
      this.encryptedLength = blocks === 0x0f ? rest : blocks * AES_BLOCK;
      if (blocks) this.securityMode = mode;
    } else if (mode <= LAST_SECURITY_MODE) this.securityMode = mode;
  }
}

function structureOf(ci: number): Structure {
  if (ci === 0x72 || ci === 0x76 || ci === 0x78 || ci === 0x7a || ci === 0x8a || ci === 0x8b) return Structure.variable;
  if (ci === 0x73 || ci === 0x77) return Structure.fixed;
  if (ci >= 0x6e && ci <= 0x70) return Structure.error;
  if (ci === 0x71 || ci === 0x74 || ci === 0x75) return Structure.alarm;
  if (ci === 0x51 || ci === 0x55 || ci === 0x5a || ci === 0x5b) return Structure.request;
  return ci >= 0xa0 && ci <= 0xb7 ? Structure.manufacturer : Structure.foreign;
}

function headerLength(ci: number): number {
  switch (ci) {
    case 0x72:
    case 0x76:
    case 0x5b:
    case 0x6f:
    case 0x75:
    case 0x7c:
    case 0x7e:
    case 0x8b:
      return LONG_HEADER;
    case 0x7a:
    case 0x5a:
    case 0x6e:
    case 0x74:
    case 0x7d:
    case 0x7f:
    case 0x8a:
      return SHORT_HEADER;
    case 0x73:
    case 0x77:
      return FIXED_HEADER;
    default:
      return 0;
  }
}
