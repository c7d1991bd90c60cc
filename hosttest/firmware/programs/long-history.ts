import { CsvWriter } from "../../../modules/base/csv/writer.js";
import { consumption } from "../../../modules/billing/consumption.js";
import { Report } from "../../../modules/billing/report.js";
import { historyCsv } from "../../../modules/logger/history/export.js";
import { History } from "../../../modules/logger/history/history.js";
import { PERIODS } from "../../../modules/logger/history/periods.js";
import { seriesOf } from "../../../modules/logger/history/series.js";
import { TimeZone } from "../../../modules/logger/time/zone.js";
import { Store } from "../../../modules/storage/store.js";
import { SLOT_BYTES } from "../../../modules/xs/heap-budget.js";
import { FileFlash } from "../../../modules/xs/linux/flash.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";

/** Opens an image with one place in the list. Prints the results of each job, and the most heap that it held. */
export default function measure({ input, print, heap, clock }: ProgramTools): void {
  const { image, sectorCount, source, utc } = JSON.parse(input);
  const held = (): number => {
    const { slots, chunkBytes } = heap();
    return slots * SLOT_BYTES + chunkBytes;
  };
  const run = (job: string, start: () => Iterable<unknown>): void => {
    const before = held();
    let bytes = 0;
    let results = 0;
    for (const result of start()) {
      if (result) results++;
      bytes = Math.max(bytes, held() - before);
    }
    print(JSON.stringify({ job, results, bytes }));
  };

  clock.setUtc(utc);
  const zone = new TimeZone("UTC0");
  const month = zone.monthOf(utc);
  const flash = new FileFlash(image, sectorCount);
  let history!: History;
  run("open", () => {
    history = new History({ store: new Store(flash, clock), clock, zone: () => zone });
    return [history];
  });
  const sources = (): Uint16Array => history.withPredecessors(source);
  const meters = { numbers: () => [1], get: () => ({ name: "", source }) };
  run("report", () => new Report({ history, meters, zone, now: utc }, month).rows());
  run("series", () => seriesOf(history, sources()));
  run("export", () => {
    const selection = { tier: "all", sources: sources(), key: "volume", range: undefined, step: undefined } as const;
    return historyCsv(history, zone, selection, new CsvWriter("en"));
  });
  run("consumption", () => {
    const series = history.after(0)!.values[0]!;
    return consumption(history, zone, {
      sources: sources(),
      series,
      period: PERIODS.month,
      first: month,
      end: month + 1,
    });
  });
}
