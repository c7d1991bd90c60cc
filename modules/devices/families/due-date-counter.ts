// The TMP-A and the PadPuls have one design: a BCD counter with a clock and a yearly due date, and one parameter
// telegram of which any part may be sent.
import { frozen } from "../../base/frozen.js";
import { encodeBcd, encodeDate, encodeId, encodeInteger } from "../../mbus/records/encode.js";
import { MEDIA, type Medium } from "../../mbus/records/media.js";
import type { WriteCommand } from "../commands/command.js";
import type { State } from "../commands/result.js";
import { addressRecord, CI, FIELD, type Standard, timeRecord } from "../commands/standard.js";
import type { DeviceReadout } from "../device-readout.js";

export type DueDateCounter = Standard & {
  readonly counter: number;
  readonly dueDate: string;
  readonly nextDueDate: string;
};

export const COUNTER_DIF = 0x0c;
const DUE_DATE_VALUE_DIF = 0x4c;

export const OPTIONAL = frozen({
  address: { ...FIELD.address, optional: true },
  id: { ...FIELD.id, optional: true },
  time: FIELD.time,
  nextDueDate: { type: "date", label: "Next due date", minYear: 2000, maxYear: 2080, optional: true },
});

export const FREEZE = frozen<WriteCommand<DueDateCounter>>({
  label: "Freeze the counter as the due-date value",
  confirm: "freeze",
  send: () => [CI.freeze],
  expect: ({ time, counter }, after) => ({
    // Midnight may pass between the two readouts.
    dueDate: (time?.startsWith(after.dueDate) ? time : after.time)?.slice(0, 10) ?? null,
    dueDateValue: counter,
  }),
  whileProtected: true,
});

export function counterState(readout: DeviceReadout): State {
  return {
    counter: readout.number(({ dif }) => dif === COUNTER_DIF),
    dueDateValue: readout.number(({ dif }) => dif === DUE_DATE_VALUE_DIF),
  };
}

/** Id, version and medium are one record. */
export function identityOf(given: Partial<DueDateCounter>): string[] {
  return "id" in given || "medium" in given ? ["id", "version", "medium"] : [];
}

/** The records for what is given, in the order of both manuals. */
export function parameterRecords(
  next: DueDateCounter,
  given: Partial<DueDateCounter>,
  manufacturer: number,
  counterVif: number,
): number[] {
  const bytes: number[] = [];
  if ("address" in given) bytes.push(...addressRecord(next.address));
  if (identityOf(given).length) {
    bytes.push(0x07, 0x79, ...encodeId(next.id), ...encodeInteger(manufacturer, 2), next.version, mediumCode(next));
  }
  if ("counter" in given) bytes.push(COUNTER_DIF, counterVif, ...encodeBcd(next.counter, 4));
  if ("time" in given) bytes.push(...timeRecord(next.time));
  // It is read as 42 EC 7E, but written without the VIFE for "future".
  if ("nextDueDate" in given) bytes.push(0x42, 0x6c, ...encodeDate(next.nextDueDate));
  return bytes;
}

/** A reserved medium's name ends in its code. */
function mediumCode({ medium }: DueDateCounter): number {
  return MEDIA[medium as Medium] ?? Number.parseInt(medium.slice(-2), 16);
}
