import { CsvWriter } from "../../../modules/base/csv/writer.js";
import { historyCsv } from "../../../modules/logger/history/export.js";
import { History } from "../../../modules/logger/history/history.js";
import { TimeZone } from "../../../modules/logger/time/zone.js";
import { Store } from "../../../modules/storage/store.js";
import { FileFlash } from "../../../modules/xs/linux/flash.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";

/** Logs the second reading in the image once more, and prints all of that meter's rows. */
export default function relog({ input, print, clock }: ProgramTools): void {
  clock.setUtc(Date.parse("2026-02-03T00:00:00Z"));
  const zone = new TimeZone("UTC0");
  const history = new History({ store: new Store(new FileFlash(input, 32), clock), clock, zone: () => zone });
  const { source, values } = history.after(history.after(0)!.position)!;
  for (let count = 0; count < 2; count++) history.append(source, values);
  const selection = { tier: "readings", sources: [source], key: undefined, range: undefined, step: undefined } as const;
  for (const row of historyCsv(history, zone, selection, new CsvWriter("plain"))) if (row) print(row.trimEnd());
}
