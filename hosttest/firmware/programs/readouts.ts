import { Store } from "../../../modules/storage/store.js";
import { FileFlash } from "../../../modules/xs/linux/flash.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";

const METERS = 20;
/** 40 rounds of 20 readouts of about 200 bytes pass the 128 KB that go straight to flash. */
const ROUNDS = 40;

/** Prints what the heap has gained since the first round, and each meter's readout before and after a restart. */
export default function pollFast({ input, print, clock, heap }: ProgramTools): void {
  const flash = new FileFlash(input, 32);
  const store = new Store(flash, clock);
  const poll = (round: number): void => {
    for (let number = 1; number <= METERS; number++) {
      store.readouts.put(number, new Uint8Array(190 + number).fill(round + number), round);
    }
  };
  const latest = ({ readouts }: Store): string[] =>
    Array.from({ length: METERS }, (_, index) => {
      const { readout, utc } = readouts.get(index + 1)!;
      return `${readout.length} of ${[...new Set(readout)]} at ${utc}`;
    });
  const heapAfter = (first: number, last: number): Int32Array => {
    for (let round = first; round <= last; round++) poll(round);
    const { slots, chunkBytes } = heap();
    return Int32Array.of(slots, chunkBytes);
  };

  const [slots, chunkBytes] = heapAfter(1, 1);
  const [slotsNow, chunkBytesNow] = heapAfter(2, ROUNDS);
  const gained = { slots: slotsNow! - slots!, chunkBytes: chunkBytesNow! - chunkBytes! };
  const served = latest(store);
  const inFlash = latest(new Store(flash, clock));
  store.flush();
  print(JSON.stringify({ gained, served, inFlash, flushed: latest(new Store(flash, clock)) }));
}
