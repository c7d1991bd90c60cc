import { frozen } from "../../base/frozen.js";
import type { Logger } from "../../logger/logger.js";
import type { MeterEntry } from "../../logger/meters/entry.js";
import type { Health } from "../../logger/polling/health.js";
import { familyHead, labels, sample } from "./exposition.js";

const HELP = frozen({
  meter_info: "What is known about a listed meter.",
  meter_up: "Whether the last poll brought a readout. Missing until the first poll.",
  meter_age_seconds: "Time since the latest readout.",
  meter_reads_total: "Readouts since the gateway started.",
  meter_errors_total: "Failed attempts, of which a poll makes several.",
});

type Family = keyof typeof HELP;

const ERROR_KINDS = frozen({
  noAnswer: "no_answer",
  cutShort: "cut_short",
  garbled: "garbled",
  collision: "collision",
  wrongMeter: "wrong_meter",
});

/** How each listed meter is doing. One that has never answered has a number, but no identity yet. */
export function* meterMetrics(logger: Logger, gateway: string): Generator<string, void> {
  for (const family of Object.keys(HELP) as Family[]) {
    yield familyHead(family, HELP[family]);
    for (const number of logger.meters.numbers()) yield meterLines(family, logger, number, gateway);
  }
}

function meterLines(family: Family, logger: Logger, number: number, gateway: string): string {
  const entry = logger.meters.require(number);
  const { state, age, counters } = logger.health(number);
  const own = `${gateway},${labels({ meter: entry.identity, number })}`;
  switch (family) {
    case "meter_info":
      return sample(family, `${own},${description(entry, logger)}`, 1);
    case "meter_up":
      return sample(family, own, state === "waiting" ? undefined : state !== "silent");
    case "meter_age_seconds":
      return sample(family, own, age);
    case "meter_reads_total":
      return sample(family, own, counters.reads);
    case "meter_errors_total":
      return errorLines(own, counters);
  }
}

function description({ name, address, source }: MeterEntry, { history }: Logger): string {
  const info = source === null ? undefined : history.physicalMeter(source);
  return labels({ name, address, id: info?.id, manufacturer: info?.manufacturer, medium: info?.medium });
}

function errorLines(own: string, counters: Health["counters"]): string {
  let lines = "";
  for (const kind of Object.keys(ERROR_KINDS) as (keyof typeof ERROR_KINDS)[]) {
    lines += sample("meter_errors_total", `${own},kind="${ERROR_KINDS[kind]}"`, counters[kind]);
  }
  return lines;
}
