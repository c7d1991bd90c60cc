import { fromHex } from "../../../modules/base/hex.js";
import { RecordCursor } from "../../../modules/mbus/records/cursor.js";
import { Meaning } from "../../../modules/mbus/records/meaning.js";
import { Reading, readingJson } from "../../../modules/mbus/records/reading.js";
import { SLOT_BYTES } from "../../../modules/xs/heap-budget.js";
import { chunkBytesTaken, slotsTaken } from "../../../modules/xs/linux/os.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";

const TIMED_RUNS = 20;

/** Prints a line of JSON for each way to read the readout that it is given. */
export default function measure({ input, print, heap, clock }: ProgramTools): void {
  const telegram = fromHex(input)!;
  const cursor = new RecordCursor(telegram);
  const meaning = new Meaning();

  function liveBytes(): number {
    heap();
    return SLOT_BYTES * slotsTaken() + chunkBytesTaken();
  }

  /** `start` gives a step that returns whether to go on. The heap is collected before each, and so never inside. */
  function report(task: string, start: () => () => boolean): void {
    // Timing comes first, because XS takes a few slots the first time that some code runs, and never again.
    const startedAt = clock.uptime();
    for (let run = 0; run < TIMED_RUNS; run++) for (const step = start(); step(); );
    const milliseconds = (clock.uptime() - startedAt) / TIMED_RUNS;
    let slots = 0;
    let chunkBytes = 0;
    let heldBytes = 0;
    const before = liveBytes();
    for (let step = start(), more = true; more; ) {
      heldBytes = Math.max(heldBytes, liveBytes() - before);
      slots -= slotsTaken();
      chunkBytes -= chunkBytesTaken();
      more = step();
      slots += slotsTaken();
      chunkBytes += chunkBytesTaken();
    }
    print(JSON.stringify({ task, slots, chunkBytes, heldBytes, milliseconds }));
  }

  report("walk", () => {
    cursor.reset(telegram);
    return () => cursor.next();
  });
  report("walk, with each record's meaning", () => {
    cursor.reset(telegram);
    return () => {
      if (!cursor.next()) return false;
      meaning.resolve(cursor);
      return true;
    };
  });
  report("headline values, as text", () => () => {
    new Reading(telegram).headlines();
    return false;
  });
  report("all records, as JSON", () => {
    const pieces = readingJson(new Reading(telegram), "all");
    return () => !pieces.next().done;
  });
}
