import { CsvWriter } from "../../modules/base/csv/writer.js";
import { Report } from "../../modules/billing/report.js";
import { historyCsv } from "../../modules/logger/history/export.js";
import { History } from "../../modules/logger/history/history.js";
import { TimeZone } from "../../modules/logger/time/zone.js";
import { Store } from "../../modules/storage/store.js";
import { SLOT_BYTES } from "../../modules/xs/heap-budget.js";
import { FileFlash } from "../../modules/xs/linux/flash.js";
import type { ProgramTools } from "../../modules/xs/linux/program.js";
import type { ProgramInput } from "./input.js";
import { NoisyMeter } from "./noisy-meter.js";

/** The heap is looked at after so many pieces, since that takes a collection. */
const SAMPLE_INTERVAL = 499;

/** Opens a full store, and prints a line of JSON for each task: what it holds of the heap, and its longest piece. */
export default function measure({ input, print, heap, clock }: ProgramTools): void {
  const { image, sectorCount, zone: rule, utc, sources }: ProgramInput = JSON.parse(input);
  const flash = new FileFlash(image, sectorCount);
  const zone = new TimeZone(rule);
  clock.setUtc(utc);

  function held(): number {
    const { slots, chunkBytes } = heap();
    return slots * SLOT_BYTES + chunkBytes;
  }

  function report(task: string, work: Iterator<unknown>): void {
    const before = held();
    let bytes = 0;
    let longest = 0;
    let total = 0;
    for (let count = 0, done = false; !done; count++) {
      const start = clock.uptime();
      done = work.next().done!;
      longest = Math.max(longest, clock.uptime() - start);
      total += clock.uptime() - start;
      if (done || count % SAMPLE_INTERVAL === 0) bytes = Math.max(bytes, held() - before);
    }
    print(JSON.stringify({ task, bytes, longest, total }));
  }

  let store!: Store;
  let history!: History;
  function* each<Item, Result>(items: Iterable<Item>, step: (item: Item) => Result): Generator<Result> {
    for (const item of items) yield step(item);
  }
  report(
    "open the store",
    each([flash], () => (store = new Store(flash, clock))),
  );
  report(
    "open the history",
    each([store], () => (history = new History({ store, clock, zone: () => zone }))),
  );
  const everything = { tier: "all", sources: undefined, key: undefined, range: undefined, step: undefined } as const;
  report("export everything", historyCsv(history, zone, everything, new CsvWriter("de")));
  const meters = {
    numbers: () => each(sources.keys(), (index) => index + 1),
    get: (number: number) => ({ name: "", source: sources[number - 1]! }),
  };
  report("month-end report", new Report({ history, meters, zone, now: utc }, zone.monthOf(utc) - 1).rows());
  report(
    "log a round",
    each(sources.entries(), ([index, source]) => history.append(source, new NoisyMeter(index + 1).read(1e5))),
  );
}
