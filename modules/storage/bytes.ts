import { fromUtf8, toUtf8 } from "../base/utf8.js";

export function readUint16(bytes: Uint8Array, offset: number): number {
  return bytes[offset]! | (bytes[offset + 1]! << 8);
}

export function writeUint16(bytes: Uint8Array, offset: number, value: number): void {
  bytes[offset] = value;
  bytes[offset + 1] = value >> 8;
}

/** Builds a record. Numbers are unsigned, below 2^53, least significant byte first. */
export class ByteWriter {
  #bytes = new Uint8Array(48);
  #length = 0;

  byte(value: number): this {
    if (this.#length === this.#bytes.length) this.#grow(1);
    this.#bytes[this.#length++] = value;
    return this;
  }

  uint16(value: number): this {
    return this.byte(value).byte(value >> 8);
  }

  uint32(value: number): this {
    return this.uint16(value).uint16(value >>> 16);
  }

  /** Seven bits to a byte; the top bit says that another follows. */
  varint(value: number): this {
    let rest = value;
    for (; rest > 0x7f; rest = Math.floor(rest / 0x80)) this.byte((rest % 0x80) | 0x80);
    return this.byte(rest);
  }

  bytes(bytes: Uint8Array): this {
    if (this.#length + bytes.length > this.#bytes.length) this.#grow(bytes.length);
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
    return this;
  }

  text(text: string): this {
    const bytes = toUtf8(text);
    return this.varint(bytes.length).bytes(bytes);
  }

  finish(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  #grow(needed: number): void {
    const larger = new Uint8Array(this.#length + needed + 32);
    larger.set(this.finish());
    this.#bytes = larger;
  }
}

/** Reads what ByteWriter wrote. Past the end it reads zeros, so damaged bytes are for the record's check to catch. */
export class ByteReader {
  source: Uint8Array;
  offset: number;

  constructor(source: Uint8Array, offset = 0) {
    this.source = source;
    this.offset = offset;
  }

  byte(): number {
    return this.source[this.offset++] ?? 0;
  }

  uint16(): number {
    return this.byte() | (this.byte() << 8);
  }

  uint32(): number {
    return this.uint16() + this.uint16() * 0x10000;
  }

  varint(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 0x80) {
      const byte = this.source[this.offset++] ?? 0;
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) return value;
    }
  }

  text(): string {
    const length = this.varint();
    this.offset += length;
    return fromUtf8(this.source.subarray(this.offset - length, this.offset));
  }

  rest(): Uint8Array {
    return this.source.subarray(this.offset);
  }
}
