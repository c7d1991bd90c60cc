import { toHex } from "../../base/hex.js";

/** Some bytes of a capture, explained. */
export interface Part {
  /** Counted from the start of the frame, so 0 begins another one. */
  readonly offset: number;
  readonly hex: string;
  /** The standard's name for the field, such as `C`, `CI`, `DIF` or `VIFE`. */
  readonly field: string;
  readonly meaning: string;
}

/** Consumes a frame's bytes in order, so that none is explained twice or left out. */
export class Parts {
  readonly bytes: Uint8Array;
  /** The offset of the first byte that is not explained yet. */
  at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** The byte at `at`. */
  get byte(): number {
    return this.bytes[this.at]!;
  }

  take(length: number, field: string, meaning: string): Part {
    return this.takeUpTo(this.at + length, field, meaning);
  }

  takeUpTo(end: number, field: string, meaning: string): Part {
    const offset = this.at;
    this.at = end;
    return { offset, hex: toHex(this.bytes.subarray(offset, end), " "), field, meaning };
  }
}

/** Codes, each followed by its meaning. */
export type Glossary = readonly (number | string)[];

export function lookUp(glossary: Glossary, code: number): string | undefined {
  const index = glossary.indexOf(code);
  return index < 0 ? undefined : (glossary[index + 1] as string);
}
