import { Failure } from "../failure.js";
import { decodeText, Transcoder } from "./transcoder.js";
import { unguard } from "./writer.js";

export const SEPARATORS = ",;\t|";

const MAX_ROW_BYTES = 2048;
const MAX_CELLS = 64;
const QUOTE = 0x22;
const CR = 0x0d;
const LF = 0x0a;

/** Cuts a CSV file that arrives in pieces into rows. The separator need not be known yet. */
export class RowReader {
  readonly #transcoder = new Transcoder();
  readonly #row = new Uint8Array(MAX_ROW_BYTES);
  #length = 0;
  #previous = LF;
  #quoting: "none" | "open" | "closed" = "none";
  #number = 0;

  /** Of the row last yielded, as a spreadsheet numbers it. */
  get rowNumber(): number {
    return this.#number;
  }

  *push(piece: Uint8Array): Generator<string, void> {
    const bytes = this.#transcoder.push(piece);
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index]!;
      if (this.#quoting === "open" || (byte !== CR && byte !== LF)) this.#append(byte);
      else if (byte === CR || this.#previous !== CR) yield this.#takeRow();
      this.#previous = byte;
    }
  }

  *end(): Generator<string, void> {
    if (this.#quoting === "open") throw this.#broken("opens a quotation mark that is never closed");
    if (this.#length) yield this.#takeRow();
  }

  #append(byte: number): void {
    if (byte === 0) throw this.#broken("is not text. In a spreadsheet, choose Save As and the type CSV");
    if (this.#length === MAX_ROW_BYTES) {
      throw this.#broken(`is longer than ${MAX_ROW_BYTES} bytes. Look for a quotation mark that is never closed`);
    }
    if (byte === QUOTE) this.#quote();
    else if (this.#quoting === "closed") this.#quoting = "none";
    this.#row[this.#length++] = byte;
  }

  /** Inside an unquoted cell, as in 3/4" meter, a quotation mark is an ordinary character. */
  #quote(): void {
    const startsCell = this.#length === 0 || SEPARATORS.includes(String.fromCharCode(this.#previous));
    if (this.#quoting === "open") this.#quoting = "closed";
    else if (this.#quoting === "closed" || startsCell) this.#quoting = "open";
  }

  #takeRow(): string {
    const row = decodeText(this.#row.subarray(0, this.#length));
    if (row === undefined) {
      throw this.#broken("mixes UTF-8 with another encoding. Save the file as CSV UTF-8", "mixed-encoding");
    }
    this.#length = 0;
    this.#quoting = "none";
    this.#number++;
    return row;
  }

  #broken(how: string, code = "invalid-csv"): Failure {
    const row = this.#number + 1;
    return new Failure(code, `Row ${row} ${how}.`, { row });
  }
}

/** The trimmed cells of a row, up to a number that no meter list reaches. */
export function splitRow(row: string, separator: string): string[] {
  const cells: string[] = [];
  for (let start = 0; start <= row.length && cells.length < MAX_CELLS; ) {
    while (row[start] === " ") start++;
    const closing = row[start] === '"' ? closingQuote(row, start) : -1;
    const next = row.indexOf(separator, Math.max(start, closing));
    const end = next < 0 ? row.length : next;
    const quoted = closing < 0 ? "" : row.slice(start + 1, closing).replaceAll('""', '"');
    cells.push(unguard((quoted + row.slice(Math.max(start, closing + 1), end)).trim()));
    start = end + 1;
  }
  return cells;
}

function closingQuote(row: string, opening: number): number {
  let index = row.indexOf('"', opening + 1);
  while (index >= 0 && row[index + 1] === '"') index = row.indexOf('"', index + 2);
  return index;
}
