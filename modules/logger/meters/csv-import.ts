import { RowReader, splitRow } from "../../base/csv/reader.js";
import { Failure } from "../../base/failure.js";
import { Batch, type BatchResult } from "./batch.js";
import { type Column, locatesMeter, parseColumns } from "./columns.js";
import { betterHeader, type Header, readHeader } from "./csv-header.js";
import { type Cells, inputOf, isStreet } from "./csv-row.js";
import type { MeterEntry } from "./entry.js";
import type { MeterList } from "./list.js";

export interface ImportResult extends BatchResult {
  /** Headings that mean nothing here. */
  ignoredColumns: string[];
}

/** What an import would do. With an error, the counts are those of the rows before it. */
export interface ImportPreview extends ImportResult {
  readonly headerRow: number;
  readonly columns: readonly { heading: string; column: Column | null; example: string }[];
  /** The first few. */
  readonly meters: readonly Pick<MeterEntry, "name" | "address">[];
  readonly error: Failure | null;
}

/** A user's correction of what the preview showed. */
export interface ColumnChoice {
  readonly headerRow?: number | null;
  /** As `parseColumns` takes it. */
  readonly columns?: string | null;
}

/** Titles and notes above the header are skipped, up to this row. */
export const LAST_HEADER_ROW = 50;
const PREVIEWED_METERS = 5;
const EXAMPLE_LENGTH = 40;

/** Loads a meter list from a CSV file that arrives in pieces. */
export class CsvImport {
  readonly #reader = new RowReader();
  readonly #batch: Batch;
  readonly #choice: ColumnChoice;
  readonly #firstMeters: Pick<MeterEntry, "name" | "address">[] = [];
  /** The likeliest so far, until `#headerFound`. */
  #header: Header | undefined;
  #headerFound = false;
  /** The first row below the header. */
  #example: string | undefined;
  #addressChecked = false;

  constructor(list: MeterList, replace: boolean, choice: ColumnChoice = {}) {
    this.#batch = new Batch(list, replace);
    this.#choice = choice;
  }

  push(piece: Uint8Array): void {
    for (const row of this.#reader.push(piece)) this.#take(row);
  }

  /** Throws if the file as a whole cannot be loaded. */
  end(): void {
    for (const row of this.#reader.end()) this.#take(row);
    if (!this.#headerFound) throw noHeader();
    if (!this.#firstMeters.length) throw new Failure("empty-list", "The file has a header but no meter below it.");
  }

  finish(): ImportResult {
    this.end();
    return { ...this.#batch.commit(), ignoredColumns: this.#ignoredColumns() };
  }

  /** Throws the error if the file has no row that could be a header. */
  preview(error: Failure | null): ImportPreview {
    if (!this.#header) throw error;
    const { row, separator, headings, columns } = this.#header;
    const examples = splitRow(this.#example ?? "", separator);
    return {
      ...this.#batch.result(),
      ignoredColumns: this.#ignoredColumns(),
      headerRow: row,
      columns: columns.map((column, index) => ({
        heading: headings[index]!,
        column,
        example: column === "key" ? "" : (examples[index]?.slice(0, EXAMPLE_LENGTH) ?? ""),
      })),
      meters: this.#firstMeters,
      error,
    };
  }

  close(): void {
    this.#batch.close();
  }

  #ignoredColumns(): string[] {
    const { headings, columns } = this.#header!;
    return headings.filter((heading, index) => heading && !columns[index]);
  }

  #take(text: string): void {
    const row = this.#reader.rowNumber;
    if (this.#header) this.#example ??= text;
    if (!this.#headerFound && row > LAST_HEADER_ROW) throw noHeader();
    try {
      if (this.#headerFound) this.#takeMeter(row, splitRow(text, this.#header!.separator));
      else if (row === (this.#choice.headerRow ?? row)) this.#tryHeader(row, text);
    } catch (thrown) {
      throw Failure.from(thrown).at("row", row);
    }
  }

  #tryHeader(row: number, text: string): void {
    let header = readHeader(row, text);
    const { columns: chosen, headerRow } = this.#choice;
    if (typeof chosen === "string" && (headerRow || header.columns.some(locatesMeter))) {
      header = { ...header, columns: parseColumns(chosen, header.headings.length) };
      this.#addressChecked = true;
    }
    if (betterHeader(this.#header, header) !== header) return;
    this.#header = header;
    this.#example = undefined;
    const { columns } = header;
    this.#headerFound = columns.some(locatesMeter);
    const twice = this.#headerFound && columns.find((column, index) => column && columns.indexOf(column) < index);
    if (twice) throw new Failure("duplicate-column", `Two columns stand for "${twice}". Remove one.`, { field: twice });
  }

  #takeMeter(row: number, texts: string[]): void {
    if (!texts.some(Boolean)) return;
    const { columns } = this.#header!;
    if (texts.slice(columns.length).some(Boolean)) {
      const message = "It has more cells than the header. Put text that holds the separator in quotes.";
      throw new Failure("too-many-cells", message);
    }
    this.#checkAddressColumn(texts);
    const cells: Cells = {};
    columns.forEach((column, index) => {
      if (column && texts[index]) cells[column] = texts[index];
    });
    const { name, address } = this.#batch.put(row, inputOf(cells, columns));
    if (this.#firstMeters.length < PREVIEWED_METERS) this.#firstMeters.push({ name, address });
  }

  /** Its first cell tells whether "Adresse" holds streets. It is then ignored, if another column locates the meters. */
  #checkAddressColumn(texts: string[]): void {
    const { columns } = this.#header!;
    const index = columns.indexOf("address");
    if (this.#addressChecked || !texts[index]) return;
    this.#addressChecked = true;
    if (isStreet(texts[index]) && columns.filter(locatesMeter).length > 1) columns[index] = null;
  }
}

function noHeader(): Failure {
  return new Failure("no-header", 'The file has no header row with a column named "address", "id" or "primary".');
}
