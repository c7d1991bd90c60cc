import { delay } from "../../../modules/base/time.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";

const ROUNDS = 700;
const AT_ONCE = 100;

/** Prints how many of 70,000 timers fired, how many of them early, and how many cancelled ones. */
export default async function ringTimers({ clock, print }: ProgramTools): Promise<void> {
  const counts = { fired: 0, early: 0, cancelled: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    clock.after(1, () => counts.cancelled++).cancel();
    for (let index = 0; index < AT_ONCE; index++) {
      const due = clock.uptime() + 1.5;
      clock.after(1.5, () => {
        counts.fired++;
        if (clock.uptime() < due) counts.early++;
      });
    }
    while (counts.fired < (round + 1) * AT_ONCE) await delay(clock, 1);
  }
  print(JSON.stringify(counts));
}
