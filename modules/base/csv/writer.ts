import type { Decimal } from "../decimal.js";
import { frozen } from "../frozen.js";
import { includesAny } from "../text.js";
import { GERMAN_HEADINGS } from "./german-headings.js";

export const DIALECT_FIELD = frozen({
  type: "choice",
  choices: ["en", "de", "plain", "de-excel"],
  default: "en",
  label: "For English Excel, German Excel, a script, or German Excel with German dates and headings",
});

const FORMULA_STARTS = "-=+@";
const NEED_QUOTES = '",;\t\r\n';
const SPECIAL = FORMULA_STARTS + NEED_QUOTES;
/** From so many digits on, Excel shows a number with an exponent. */
const LONG_NUMBER = 12;

export type Dialect = (typeof DIALECT_FIELD.choices)[number];

/** Makes cells and rows that a spreadsheet shows as they were meant. */
export class CsvWriter {
  readonly separator: string;
  readonly #dialect: Dialect;

  constructor(dialect: Dialect) {
    this.separator = dialect.startsWith("de") ? ";" : ",";
    this.#dialect = dialect;
  }

  /** The first row. Excel takes a file for UTF-8 only after a byte-order mark. */
  header(names: readonly string[]): string {
    const headings = this.#dialect === "de-excel" ? names.map((name) => GERMAN_HEADINGS[name] ?? name) : names;
    return (this.#dialect === "plain" ? "" : "\uFEFF") + this.row(headings);
  }

  /** Takes cells made by the methods below, or the program's own words. */
  row(cells: readonly string[]): string {
    return `${cells.join(this.separator)}\r\n`;
  }

  number(value: Decimal | number | null | undefined): string {
    const text = value?.toString() ?? "";
    return this.separator === ";" ? text.replace(".", ",") : text;
  }

  /** Takes a local ISO 8601 date or time. German Excel reads only 31.12.2026 23:59:00 as one, and has no offsets. */
  time(iso: string | null | undefined): string {
    if (!iso || this.#dialect !== "de-excel") return iso ?? "";
    return `${iso.slice(8, 10)}.${iso.slice(5, 7)}.${iso.slice(0, 4)} ${iso.slice(11, 19)}`.trimEnd();
  }

  /** Text from a user or a meter. An apostrophe keeps it from being run as a formula. */
  text(text: string | null | undefined): string {
    if (!text || !includesAny(text, SPECIAL)) return text ?? "";
    return quoted(startsFormula(text) ? `'${text}` : text);
  }

  /**
   * An id or address. Excel drops leading zeros, rounds after 15 digits and reads 1234E567 as a power of ten,
   * even in quotes, unless the digits are written as a text constant.
   */
  id(id: string | null | undefined): string {
    if (!id || this.#dialect === "plain" || !isChangedByExcel(id)) return this.text(id);
    return `"=""${id}"""`;
  }
}

/** Undoes what `text` and `id` add for a spreadsheet's sake. */
export function unescapeCell(cell: string): string {
  if (cell.startsWith("'") && startsFormula(cell)) return cell.slice(1);
  return /^="[\dA-Fa-f]*"$/.test(cell) ? cell.slice(2, -1) : cell;
}

// The functions below run for every cell of an export. XS would compile a regular expression at each call.

/** Skips apostrophes, so that guarding can always be undone. */
function startsFormula(text: string): boolean {
  let rest = text.trimStart();
  while (rest.startsWith("'")) rest = rest.slice(1).trimStart();
  return rest !== "" && FORMULA_STARTS.includes(rest[0]!);
}

function quoted(text: string): string {
  return includesAny(text, NEED_QUOTES) ? `"${text.replaceAll('"', '""')}"` : text;
}

function isChangedByExcel(id: string): boolean {
  const power = id.indexOf("E");
  if (power >= 0) return isDigits(id.slice(0, power)) && isDigits(id.slice(power + 1));
  return (id.length >= LONG_NUMBER || (id.length > 1 && id[0] === "0")) && isDigits(id);
}

function isDigits(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (!"0123456789".includes(text[index]!)) return false;
  return text !== "";
}
