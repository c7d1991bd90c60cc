import type { Dialect } from "../../modules/base/csv/writer.js";
import { Observable } from "../base/observable.js";
import { language, remembered } from "./language.js";
import { numbers } from "./numbers.js";

const STORAGE_KEY = "tallybus-csv-dialect";

export const CSV_DIALECTS: readonly Dialect[] = ["en", "de-excel", "de", "plain"];

/** The CSV that a spreadsheet in this locale opens with a double click. */
const USUAL = numbers.decimalMark !== "," ? "en" : language === "de" ? "de-excel" : "de";

export const csvDialect = new Observable<Dialect>(
  CSV_DIALECTS.find((each) => each === remembered(STORAGE_KEY)) ?? USUAL,
);

export function chooseCsvDialect(dialect: Dialect): void {
  csvDialect.set(dialect);
  localStorage.setItem(STORAGE_KEY, dialect);
}
