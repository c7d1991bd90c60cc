import { Failure } from "../failure.js";
import { frozen } from "../frozen.js";
import { toHex } from "../hex.js";
import { decodeText, Transcoder } from "./transcoder.js";
import { unescapeCell } from "./writer.js";

export const SEPARATORS = ",;\t|";

/** Holds the longest row that the meter list's export writes. */
const MAX_ROW_BYTES = 4096;
/** As many as a spreadsheet had before 2007. Each costs heap. */
const MAX_CELLS = 256;
/** How a ZIP file (.xlsx, .ods) and an OLE file (.xls) begin. */
const WORKBOOK_SIGNATURES: readonly string[] = frozen(["504B0304", "D0CF11E0"]);
const QUOTE = 0x22;
const CR = 0x0d;
const LF = 0x0a;

/** Cuts a CSV file that arrives in pieces into rows, and skips the empty ones. The separator need not be known yet. */
export class RowReader {
  readonly #transcoder = new Transcoder();
  readonly #row = new Uint8Array(MAX_ROW_BYTES);
  #length = 0;
  #previous = LF;
  /** Whether the row has only separators, spaces and quotation marks so far. */
  #empty = true;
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
      else if (!this.#empty) yield this.#takeRow();
      else if (byte === CR || this.#previous !== CR) this.#nextRow();
      this.#previous = byte;
    }
  }

  *end(): Generator<string, void> {
    if (this.#quoting === "open") throw this.#invalid("open-quote", "opens a quotation mark that is never closed");
    if (!this.#empty) yield this.#takeRow();
  }

  #append(byte: number): void {
    if (byte === 0) throw this.#notText();
    if (this.#length === MAX_ROW_BYTES) {
      throw this.#invalid(
        "long-row",
        `is longer than ${MAX_ROW_BYTES} bytes. Look for a quotation mark that is never closed`,
      );
    }
    if (byte === QUOTE) this.#quote();
    else if (this.#quoting === "closed") this.#quoting = "none";
    this.#row[this.#length++] = byte;
    if (this.#empty) this.#empty = isFiller(byte);
  }

  /** Inside an unquoted cell, as in 3/4" meter, a quotation mark is an ordinary character. */
  #quote(): void {
    const startsCell = this.#length === 0 || SEPARATORS.includes(String.fromCharCode(this.#previous));
    if (this.#quoting === "open") this.#quoting = "closed";
    else if (this.#quoting === "closed" || startsCell) this.#quoting = "open";
  }

  #takeRow(): string {
    const row = decodeText(this.#row.subarray(0, this.#length));
    this.#nextRow();
    if (row !== undefined) return row;
    const message = `Row ${this.#number} mixes UTF-8 with another encoding. Save the file as CSV UTF-8.`;
    throw new Failure("mixed-encoding", message, { row: this.#number });
  }

  #nextRow(): void {
    this.#length = 0;
    this.#quoting = "none";
    this.#empty = true;
    this.#number++;
  }

  #notText(): Failure {
    const advice = "In the spreadsheet, choose Save As and the type CSV";
    if (this.#number || !WORKBOOK_SIGNATURES.includes(toHex(this.#row.subarray(0, 4)))) {
      return this.#invalid("not-text", `is not text. ${advice}`);
    }
    const message = `This is an Excel or OpenDocument workbook. ${advice}.`;
    return new Failure("invalid-csv", message, { row: 1, reason: "workbook" });
  }

  #invalid(reason: string, complaint: string): Failure {
    const row = this.#number + 1;
    return new Failure("invalid-csv", `Row ${row} ${complaint}.`, { row, reason });
  }
}

/** A separator, a space or a quotation mark. */
function isFiller(byte: number): boolean {
  return byte === 0x3b || byte === 0x2c || byte === 0x09 || byte === 0x7c || byte === 0x20 || byte === QUOTE;
}

/** The trimmed cells of a row. Empty ones after the last possible column are left out. */
export function splitRow(row: string, separator: string): string[] {
  const cells: string[] = [];
  for (let start = 0; start <= row.length; ) {
    while (row[start] === " ") start++;
    const closing = row[start] === '"' ? closingQuote(row, start) : -1;
    const next = row.indexOf(separator, Math.max(start, closing));
    const end = next < 0 ? row.length : next;
    const quoted = closing < 0 ? "" : row.slice(start + 1, closing).replaceAll('""', '"');
    const cell = (quoted + row.slice(Math.max(start, closing + 1), end)).trim();
    if (cells.length < MAX_CELLS) cells.push(cell && unescapeCell(cell));
    else if (cell) throw tooManyColumns();
    start = end + 1;
  }
  return cells;
}

function tooManyColumns(): Failure {
  const message = `It has more than ${MAX_CELLS} columns. Delete those that are not needed.`;
  return new Failure("invalid-csv", message, { reason: "too-many-columns" });
}

function closingQuote(row: string, opening: number): number {
  let index = row.indexOf('"', opening + 1);
  while (index >= 0 && row[index + 1] === '"') index = row.indexOf('"', index + 2);
  return index;
}
