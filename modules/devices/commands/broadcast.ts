// The steps that commands for the whole bus are made of.
import { Failure } from "../../base/failure.js";
import { primaryOf } from "../../mbus/link/frames.js";
import type { Master } from "../../mbus/master/master.js";
import { readHeader } from "../../mbus/records/header.js";
import type { Reading } from "../../mbus/records/reading.js";
import type { BusJob } from "./command.js";
import type { MeterOutcome } from "./result.js";

/** Answers are ignored: many meters may at once, and only a readout proves anything. */
export async function sendAt(master: Master, frame: Uint8Array, baud: number): Promise<void> {
  await master.ask(frame, { baud, accepts: () => true, linger: 0 });
}

/** Sends the job's frame at each of its rates, with nothing in between. */
export function broadcast({ context, frame, bauds, onProgress }: BusJob<unknown>): Promise<void> {
  return context.bus.run("user", async (master) => {
    onProgress({ step: "writing", done: null });
    for (const baud of bauds) await sendAt(master, frame, baud);
  });
}

/**
 * Broadcasts, reads the known meters that `wanted` chooses by their last reading, and reports what `check` returns for
 * each. `before` is that last reading, unless a poll has replaced it since the broadcast.
 */
export async function broadcastAndRead(
  job: BusJob<unknown>,
  wanted: (last: Reading | undefined) => boolean,
  check: (reading: Reading, before: Reading | undefined) => Partial<MeterOutcome>,
): Promise<void> {
  const { context, report } = job;
  let newest = 0;
  let count = 0;
  for (const { revision = 0 } of context.meters()) {
    newest = Math.max(newest, revision);
    count++;
  }
  await broadcast(job);
  let index = 0;
  for (const meter of context.meters()) {
    job.onProgress({ step: "verifying", done: Math.min(index++ / count, 1) });
    const last = context.lastReading(meter);
    if (!wanted(last)) continue;
    const { number, secondary, primary, revision = 0 } = meter;
    try {
      const { meter: now, reading } = await context.bus.run("user", (master) => context.read(master, meter));
      const verdict = check(reading, revision > newest ? undefined : last);
      report({ number, secondary: now.secondary, primary: now.primary, ...verdict });
    } catch (error) {
      report({ number, secondary, primary, problem: Failure.from(error).code });
    }
  }
}

export function outcomeOf(readout: Uint8Array): MeterOutcome {
  return { secondary: readHeader(readout)?.secondary ?? null, primary: primaryOf(readout) };
}
