import { fromUtf8, toUtf8 } from "../base/utf8.js";
import type { Documents } from "./store.js";

export type { Documents };

/** Undefined if it is missing. The store drops a damaged document, so what it returns is what was written. */
export function readDocument<T>(documents: Pick<Documents, "get">, key: number): T | undefined {
  const bytes = documents.get(key);
  return bytes && JSON.parse(fromUtf8(bytes));
}

export function writeDocument(documents: Pick<Documents, "put">, key: number, value: unknown): void {
  documents.put(key, toUtf8(JSON.stringify(value)));
}
