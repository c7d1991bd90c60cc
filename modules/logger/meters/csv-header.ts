import { SEPARATORS, splitRow } from "../../base/csv/reader.js";
import { type Columns, columnsFor, locatesMeter } from "./columns.js";

export interface Header {
  readonly row: number;
  readonly separator: string;
  readonly headings: readonly string[];
  readonly columns: Columns;
}

/** Reads a row as a header, with the separator that gives the likeliest one. */
export function readHeader(row: number, text: string): Header {
  let best: Header | undefined;
  for (const separator of SEPARATORS) {
    const headings = splitRow(text, separator);
    best = betterHeader(best, { row, separator, headings, columns: columnsFor(headings) });
  }
  return best!;
}

/** One that locates the meters, with the most known headings; else the one with more headings. Of equals, the first. */
export function betterHeader(first: Header | undefined, second: Header): Header {
  return first && score(first) >= score(second) ? first : second;
}

function score({ headings, columns }: Header): number {
  const known = columns.filter(Boolean).length;
  return (columns.some(locatesMeter) ? 1000 * known : 0) + headings.filter(Boolean).length;
}
