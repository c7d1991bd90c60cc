import type { Decimal } from "../decimal.js";
import { frozen } from "../frozen.js";

export const DIALECT_FIELD = frozen({
  type: "choice",
  choices: ["en", "de", "plain"],
  default: "en",
  label: "For English Excel, German Excel or a script",
});

export type Dialect = (typeof DIALECT_FIELD.choices)[number];

/** Makes cells and rows that a spreadsheet shows as they were meant. */
export class CsvWriter {
  readonly #dialect: Dialect;

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  /** The first row. Excel takes a file for UTF-8 only after a byte-order mark. */
  header(names: readonly string[]): string {
    return (this.#dialect === "plain" ? "" : "\uFEFF") + this.row(names);
  }

  /** Takes cells made by the methods below, or the program's own words. */
  row(cells: readonly string[]): string {
    return `${cells.join(this.#dialect === "de" ? ";" : ",")}\r\n`;
  }

  number(value: Decimal | number | null | undefined): string {
    const text = value?.toString() ?? "";
    return this.#dialect === "de" ? text.replace(".", ",") : text;
  }

  /** Text from a user or a meter. An apostrophe keeps it from being run as a formula. */
  text(text: string | null | undefined): string {
    if (!text) return "";
    return quoted(startsFormula(text) ? `'${text}` : text);
  }

  /**
   * An id or address. Excel drops leading zeros, rounds after 15 digits and reads 1234E567 as a power of ten,
   * even in quotes, unless the digits are written as a text constant.
   */
  id(id: string | null | undefined): string {
    if (!id || this.#dialect === "plain" || !/^(0\d+|\d{12,}|\d+E\d+)$/.test(id)) return this.text(id);
    return quoted(`="${id}"`);
  }
}

/** Undoes what `text` and `id` add for a spreadsheet's sake. */
export function unguard(cell: string): string {
  if (cell.startsWith("'") && startsFormula(cell)) return cell.slice(1);
  return /^="[\dA-Fa-f]*"$/.test(cell) ? cell.slice(2, -1) : cell;
}

/** Looks past apostrophes, so that guarding can always be undone. */
function startsFormula(text: string): boolean {
  return /^['\s]*[-=+@]/.test(text);
}

function quoted(text: string): string {
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
