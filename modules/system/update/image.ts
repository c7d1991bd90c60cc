import { sameBytes } from "../../base/bytes.js";
import { Failure } from "../../base/failure.js";
import { frozen } from "../../base/frozen.js";
import { fromUtf8 } from "../../base/utf8.js";
import type { Digest } from "../../platform/crypto.js";

// The layout is that of ESP-IDF's esp_app_format.h and esp_app_desc.h.
const IMAGE_MAGIC = 0xe9;
const HEADER_BYTES = 24;
const CHIP_ID_AT = 12;
const HASH_APPENDED_AT = 23;
const MAX_SEGMENTS = 16;
const SEGMENT_HEADER_BYTES = 8;
/** An application's description opens its first segment. A boot loader has none. */
const DESCRIPTION_MAGIC = 0xabcd5432;
const VERSION_AT = 16;
const PROJECT_NAME_AT = 48;
const DESCRIPTION_BYTES = 80;
/** In the slot, the recovery application would replace the application and could not take an update. */
const RECOVERY_PROJECT_NAME = "tallybus_recovery";
const CHECKSUM_SEED = 0xef;
const HASH_BYTES = 32;

const CHIPS: Readonly<Record<number, string>> = frozen({ 0: "ESP32", 2: "ESP32-S2", 5: "ESP32-C3", 9: "ESP32-S3" });

type Part = "header" | "segment-header" | "description" | "data" | "checksum" | "hash" | "end";

/** Checks an ESP application image as it streams past. Every method throws a Failure at the first sign of a bad one. */
export class ImageVerifier {
  readonly #chipId: number;
  readonly #slotSize: number;
  readonly #digest: Digest;
  /** Gathers any part but a segment's data. */
  readonly #buffer = new Uint8Array(DESCRIPTION_BYTES);
  #part: Part = "header";
  #partLength = HEADER_BYTES;
  #filled = 0;
  #length = 0;
  #segmentsLeft = 0;
  #segmentLength = 0;
  #checksum = CHECKSUM_SEED;
  #version: string | undefined;

  constructor(chipId: number, slotSize: number, digest: Digest) {
    this.#chipId = chipId;
    this.#slotSize = slotSize;
    this.#digest = digest;
  }

  /** Whether enough has come to know that the file is an application for this chip. */
  get headerAccepted(): boolean {
    return this.#version !== undefined;
  }

  push(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      if (this.#part === "end") throw damaged("bytes follow its end");
      const piece = bytes.subarray(at, at + this.#partLength - this.#filled);
      this.#take(piece);
      at += piece.length;
      while (this.#filled === this.#partLength) this.#completePart();
    }
  }

  finish(): { version: string; bytes: number } {
    if (this.#part !== "end") throw cutOff();
    return { version: this.#version!, bytes: this.#length };
  }

  #take(piece: Uint8Array): void {
    if (this.#part !== "hash") this.#digest.update(piece);
    if (this.#part !== "data") this.#buffer.set(piece, this.#filled);
    if (this.#part === "data" || this.#part === "description") this.#checksum ^= xorOf(piece);
    this.#filled += piece.length;
    this.#length += piece.length;
  }

  #completePart(): void {
    const view = new DataView(this.#buffer.buffer);
    if (this.#part === "header") this.#readHeader(view);
    else if (this.#part === "segment-header") this.#readSegmentHeader(view);
    else if (this.#part === "description") this.#readDescription(view);
    else if (this.#part === "data") this.#nextSegment();
    else if (this.#part === "checksum") {
      if (view.getUint8(this.#partLength - 1) !== this.#checksum) throw damaged("its checksum is wrong");
      this.#expect("hash", HASH_BYTES);
    } else {
      if (!sameBytes(this.#buffer.subarray(0, HASH_BYTES), this.#digest.finish())) {
        throw damaged("its SHA-256 is wrong");
      }
      this.#expect("end", 1);
    }
  }

  #readHeader(view: DataView): void {
    this.#segmentsLeft = view.getUint8(1);
    if (view.getUint8(0) !== IMAGE_MAGIC || !this.#segmentsLeft || this.#segmentsLeft > MAX_SEGMENTS) {
      throw notAnImage();
    }
    const chipId = view.getUint16(CHIP_ID_AT, true);
    if (chipId !== this.#chipId) {
      const details = { image: chipName(chipId), device: chipName(this.#chipId) };
      const message = `The image is for the ${details.image}, and this is an ${details.device}. Build it for this board.`;
      throw new Failure("wrong-chip", message, details);
    }
    if (view.getUint8(HASH_APPENDED_AT) !== 1) throw damaged("it has no SHA-256");
    this.#nextSegment();
  }

  #readSegmentHeader(view: DataView): void {
    this.#segmentLength = view.getUint32(4, true);
    if (this.#segmentLength % 4) throw damaged("a segment is not whole words");
    if (this.#length + this.#segmentLength > this.#slotSize) throw tooLarge(this.#slotSize);
    if (this.#version !== undefined) this.#expect("data", this.#segmentLength);
    else if (this.#segmentLength >= DESCRIPTION_BYTES) this.#expect("description", DESCRIPTION_BYTES);
    else throw notAnImage();
  }

  #readDescription(view: DataView): void {
    if (view.getUint32(0, true) !== DESCRIPTION_MAGIC) throw notAnImage();
    if (textOf(this.#buffer.subarray(PROJECT_NAME_AT)) === RECOVERY_PROJECT_NAME) throw notAnImage();
    this.#version = textOf(this.#buffer.subarray(VERSION_AT, PROJECT_NAME_AT));
    this.#expect("data", this.#segmentLength - DESCRIPTION_BYTES);
  }

  #nextSegment(): void {
    if (this.#segmentsLeft-- > 0) this.#expect("segment-header", SEGMENT_HEADER_BYTES);
    // Padding puts the checksum at the end of a block of 16 bytes.
    else this.#expect("checksum", 16 - (this.#length % 16));
    if (this.#length + this.#partLength + HASH_BYTES > this.#slotSize) throw tooLarge(this.#slotSize);
  }

  #expect(part: Part, length: number): void {
    this.#part = part;
    this.#partLength = length;
    this.#filled = 0;
  }
}

function textOf(field: Uint8Array): string {
  const end = field.indexOf(0);
  return fromUtf8(end < 0 ? field : field.subarray(0, end));
}

/** Four bytes a step, since this loop sees every byte of an image of megabytes. */
function xorOf(bytes: Uint8Array): number {
  const words = new Int32Array((bytes.length + 3) >> 2);
  new Uint8Array(words.buffer).set(bytes);
  let sum = 0;
  for (let index = words.length; index--; ) sum ^= words[index]!;
  sum ^= sum >> 16;
  return (sum ^ (sum >> 8)) & 0xff;
}

function chipName(chipId: number): string {
  return CHIPS[chipId] ?? `ESP chip with id ${chipId}`;
}

function notAnImage(): Failure {
  return new Failure("not-an-image", "This is not an application image. Upload xs_esp32.bin from the firmware build.");
}

function damaged(reason: string): Failure {
  return new Failure("image-damaged", `The image is damaged: ${reason}. Copy or build it again.`);
}

export function cutOff(): Failure {
  return new Failure("image-cut-off", "The image ends too early. Upload the whole file again.");
}

export function tooLarge(slotSize: number): Failure {
  return new Failure("image-too-large", `The image does not fit the firmware slot of ${slotSize} bytes.`, { slotSize });
}
