import { Failure } from "../../base/failure.js";
import { primaryOf } from "../../mbus/link/frames.js";
import { ID_LENGTH } from "../../mbus/master/mask.js";
import { readHeader } from "../../mbus/records/header.js";
import type { LoggerParts } from "../parts.js";
import { summarize } from "../summary/summary.js";
import type { MeterEntry } from "./entry.js";
import { isExchange, sameNameplate } from "./identity-resolver.js";
import { isPrimary } from "./matching.js";
import { readingOf, targetOf } from "./target.js";
import { predecessorOf } from "./undo-exchange.js";

type Parts = Pick<LoggerParts, "aes" | "bus" | "history" | "identities" | "recorder">;

/** What a change of an entry would do to the meter's history. */
export async function editWarnings(parts: Parts, before: MeterEntry, after: MeterEntry): Promise<Failure[]> {
  const warnings = String(before.logged) === String(after.logged) ? [] : loggingWarnings(parts, before, after);
  const isMoved = before.address !== after.address || (isPrimary(after.address) && before.baud !== after.baud);
  const addressWarning = isMoved && before.secondary ? await checkAddress(parts, after) : undefined;
  return addressWarning ? [addressWarning, ...warnings] : warnings;
}

async function checkAddress({ aes, bus, history, identities }: Parts, entry: MeterEntry): Promise<Failure | undefined> {
  const { address } = entry;
  try {
    const readout = await bus.run("user", (master) => master.readout(targetOf(entry, aes)));
    const header = readHeader(readout);
    if (!header || !isExchange(entry, header)) return undefined;
    identities.checkNotListedTwice(entry, header, primaryOf(readout));
    const { id } = header;
    const present = history.physicalMeter(entry.source);
    const predecessor = present && predecessorOf(history, present);
    if (predecessor && sameNameplate(predecessor, header)) {
      const message = `Meter ${id} was here before the last exchange. Undo the exchange instead.`;
      return new Failure("would-undo-exchange", message, { address, id });
    }
    const previous = entry.secondary!.slice(0, ID_LENGTH);
    const message = `Meter ${id} answers at ${address}, not ${previous}. Saving records a meter exchange.`;
    return new Failure("would-exchange", message, { address, id, previous });
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (error.code === "duplicate-meter") return error;
    const message = `No meter could be read at ${address}. If another one answers there later, that is recorded as an exchange.`;
    return new Failure("address-unverified", message, { address, problem: error.code });
  }
}

function loggingWarnings({ aes, recorder }: Parts, before: MeterEntry, after: MeterEntry): Failure[] {
  const summary = recorder.summary(before);
  const latest = recorder.latest(before);
  if (!summary || !latest) return [];
  const sent = summarize(after, readingOf(after, latest.readout, aes)).logged.map(({ key }) => key);
  const dropped = summary.logged
    .filter(({ key, counter }) => counter && !sent.includes(key) && !after.logged.includes(key))
    .map(({ key }) => key);
  // Of a readout that the store had to cut, nothing is known to be missing.
  const known = (key: string): boolean => latest.partial || sent.includes(key) || before.logged.includes(key);
  const unknown = after.logged.filter((key) => !known(key));
  return [
    ...warningAbout(dropped, "counter-dropped", "These counters would no longer be logged"),
    ...warningAbout(unknown, "key-not-sent", "The meter's last reading has no number for"),
  ];
}

function warningAbout(list: readonly string[], code: string, text: string): Failure[] {
  const keys = list.join(", ");
  return keys ? [new Failure(code, `${text}: ${keys}.`, { keys })] : [];
}
