import { fromUtf8 as fromAnyUtf8 } from "../../../base/utf8.js";

export * from "../../../base/utf8.js";

export function fromUtf8(bytes: Uint8Array): string {
  return fromShortSequences(bytes) ?? fromAnyUtf8(bytes);
}

/** Undefined unless the bytes are valid UTF-8 of the characters from U+0001 to U+07FF, which XS keeps as they are. */
function fromShortSequences(this: unknown, bytes: Uint8Array): string | undefined {
  return native("xs_from_short_sequences").call(this, bytes) as string | undefined;
}
