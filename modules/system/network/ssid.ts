import { sameBytes } from "../../base/bytes.js";
import { fromUtf8, toUtf8 } from "../../base/utf8.js";

/** An SSID is any bytes. Those that are not printable text travel as U+F700 plus the byte, in the private use area. */
const ESCAPE = 0xf700;

export function ssidText(bytes: Uint8Array): string {
  const text = fromUtf8(bytes);
  if (sameBytes(ssidBytes(text), bytes) && !bytes.some(isControl)) return text;
  const codes = Array.from(bytes, (byte) => (isControl(byte) || byte > 0x7f ? ESCAPE + byte : byte));
  return String.fromCharCode(...codes);
}

export function ssidBytes(text: string): Uint8Array {
  const bytes: number[] = [];
  for (const character of text) {
    const escaped = character.charCodeAt(0) - ESCAPE;
    if (escaped >= 0 && escaped <= 0xff) bytes.push(escaped);
    else bytes.push(...toUtf8(character));
  }
  return Uint8Array.from(bytes);
}

function isControl(byte: number): boolean {
  return byte < 0x20 || byte === 0x7f;
}
