import { RowReader, SEPARATORS, splitRow } from "../../base/csv/reader.js";
import { Failure } from "../../base/failure.js";
import { Batch, type BatchResult } from "./batch.js";
import { type Cells, type Column, columnNamed, inputOf, locatesMeter } from "./columns.js";
import type { MeterList } from "./list.js";

export interface ImportResult extends BatchResult {
  /** Headings that mean nothing here. */
  ignoredColumns: string[];
}

/** Titles and notes above the header are passed over, up to this row. */
const LAST_HEADER_ROW = 50;

/** Loads a meter list from a CSV file that arrives in pieces. */
export class CsvImport {
  readonly #reader = new RowReader();
  readonly #batch: Batch;
  #separator = "";
  #columns: (Column | undefined)[] = [];
  #ignoredColumns: string[] = [];
  #meters = 0;

  constructor(list: MeterList, replace: boolean) {
    this.#batch = new Batch(list, replace);
  }

  push(piece: Uint8Array): void {
    for (const row of this.#reader.push(piece)) this.#take(row);
  }

  finish(): ImportResult {
    for (const row of this.#reader.end()) this.#take(row);
    if (!this.#separator) throw noHeader();
    if (!this.#meters) throw new Failure("empty-list", "The file has a header but no meter below it.");
    return { ...this.#batch.commit(), ignoredColumns: this.#ignoredColumns };
  }

  close(): void {
    this.#batch.close();
  }

  #take(text: string): void {
    const row = this.#reader.rowNumber;
    if (!this.#separator && row > LAST_HEADER_ROW) throw noHeader();
    try {
      if (this.#separator) this.#takeMeter(row, splitRow(text, this.#separator));
      else this.#tryHeader(text);
    } catch (thrown) {
      throw Failure.from(thrown).at("row", row);
    }
  }

  /** The separator is the one that cuts the row into the most known headings. */
  #tryHeader(text: string): void {
    let most = 0;
    for (const separator of SEPARATORS) {
      const headings = splitRow(text, separator);
      const columns = headings.map(columnNamed);
      const known = columns.filter(Boolean).length;
      if (known <= most || !columns.some(locatesMeter)) continue;
      most = known;
      this.#separator = separator;
      this.#columns = columns;
      this.#ignoredColumns = headings.filter((heading, index) => heading && !columns[index]);
    }
    const twice = this.#columns.find((column, index) => column && this.#columns.indexOf(column) < index);
    if (twice) throw new Failure("duplicate-column", `Two columns stand for "${twice}". Remove one.`, { field: twice });
  }

  #takeMeter(row: number, texts: string[]): void {
    if (!texts.some(Boolean)) return;
    if (texts.slice(this.#columns.length).some(Boolean)) {
      throw new Failure(
        "too-many-cells",
        "It has more cells than the header. Put text that holds the separator in quotes.",
      );
    }
    const cells: Cells = {};
    for (const [index, column] of this.#columns.entries()) if (column && texts[index]) cells[column] = texts[index];
    this.#batch.put(row, inputOf(cells));
    this.#meters++;
  }
}

function noHeader(): Failure {
  return new Failure("no-header", 'The file has no header row with a column named "address", "id" or "primary".');
}
