import { frozen } from "../../base/frozen.js";
import type { Health } from "../../logger/polling/health.js";

interface HealthFamily {
  readonly name: string;
  readonly help: string;
  /** `start` is a line up to the end of the meter's labels. */
  lines(start: string, health: Health): string;
}

/** How each listed meter is doing. */
export const HEALTH_FAMILIES: readonly HealthFamily[] = frozen([
  {
    name: "meter_up",
    help: "Whether the last poll brought a readout. Missing until the first poll.",
    lines: (start, { state }) => (state === "waiting" ? "" : `${start}} ${state === "silent" ? 0 : 1}\n`),
  },
  {
    name: "meter_age_seconds",
    help: "Time since the latest readout.",
    lines: (start, { age }) => (age === null ? "" : `${start}} ${age}\n`),
  },
  {
    name: "meter_reads_total",
    help: "Readouts since the gateway started.",
    lines: (start, { counters }) => `${start}} ${counters.reads}\n`,
  },
  {
    name: "meter_errors_total",
    help: "Failed attempts, of which a poll makes several.",
    lines: (start, { counters }) =>
      `${start},kind="no_answer"} ${counters.noAnswer}\n` +
      `${start},kind="cut_short"} ${counters.cutShort}\n` +
      `${start},kind="garbled"} ${counters.garbled}\n` +
      `${start},kind="collision"} ${counters.collision}\n` +
      `${start},kind="wrong_meter"} ${counters.wrongMeter}\n`,
  },
]);
