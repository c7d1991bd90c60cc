import type { CsvWriter } from "../../base/csv/writer.js";
import { frozen } from "../../base/frozen.js";
import type { History } from "../history/history.js";
import type { MeterList } from "./list.js";
import { isPrimary } from "./matching.js";

const HEADINGS = frozen([
  "number",
  "name",
  "address",
  "addressing",
  "id",
  "manufacturer",
  "medium",
  "baud",
  "interval",
  "timeout",
  "extraRequest",
  "extraRequestInstead",
  "wakeUp",
  "msbFirst",
  "fabricationNumber",
  "logged",
  "channels",
  "building",
  "flat",
  "mainMeter",
  "furtherRequests",
  "overrides",
]);

/** The list without its keys. `addressing` tells address 5 from id 00000005 once a spreadsheet has dropped the zeros. */
export function* meterListCsv(list: MeterList, history: History, csv: CsvWriter): Generator<string, void> {
  yield csv.header(HEADINGS);
  for (const entry of list.entries()) {
    const source = history.physicalMeter(entry.source);
    yield csv.row([
      csv.number(entry.number),
      csv.text(entry.name),
      csv.id(entry.address),
      isPrimary(entry.address) ? "primary" : "id",
      csv.id(source?.id),
      csv.text(source?.manufacturer),
      csv.text(source?.medium),
      csv.number(entry.baud),
      csv.number(entry.interval),
      csv.number(entry.timeout),
      csv.id(entry.extraRequest),
      yesOrNo(entry.extraRequestInstead),
      yesOrNo(entry.wakeUp),
      yesOrNo(entry.msbFirst),
      csv.id(entry.fabricationNumber),
      csv.text(entry.logged.join(" ")),
      csv.text(entry.channels?.length ? JSON.stringify(entry.channels) : ""),
      csv.text(entry.building),
      csv.text(entry.flat),
      csv.number(entry.mainMeter),
      csv.id(entry.furtherRequests),
      csv.text(entry.overrides.length ? JSON.stringify(entry.overrides) : ""),
    ]);
  }
}

function yesOrNo(value: boolean): string {
  return value ? "yes" : "no";
}
