import { Failure } from "../../base/failure.js";
import type { CsvImport, ImportPreview } from "./csv-import.js";

/** Runs an import without applying it. An error becomes part of the result, so that the user can change the columns. */
export class CsvPreview {
  readonly #import: CsvImport;
  #error: Failure | null = null;

  constructor(csvImport: CsvImport) {
    this.#import = csvImport;
  }

  push(piece: Uint8Array): void {
    this.#attempt(() => this.#import.push(piece));
  }

  finish(): ImportPreview {
    this.#attempt(() => this.#import.end());
    return this.#import.preview(this.#error);
  }

  close(): void {
    this.#import.close();
  }

  #attempt(work: () => void): void {
    try {
      if (!this.#error) work();
    } catch (error) {
      this.#error = Failure.from(error);
    }
  }
}
