import { Decimal } from "../../base/decimal.js";
import { validateField } from "../../base/fields.js";
import { frozen } from "../../base/frozen.js";
import { ADDRESS_BROADCAST } from "../../mbus/link/frames.js";
import { RecordCursor } from "../../mbus/records/cursor.js";
import { broadcastAndRead } from "../commands/broadcast.js";
import type { BusCommand, WriteCommand } from "../commands/command.js";
import { problem } from "../commands/notices.js";
import { CI, SET_ADDRESS, SET_BAUD, SET_CLOCK, userData } from "../commands/standard.js";
import type { DeviceReadout } from "../device-readout.js";
import type { Profile } from "../profile.js";
import {
  counterState,
  type DueDateCounter,
  FREEZE,
  identityOf,
  OPTIONAL,
  parameterRecords,
} from "./due-date-counter.js";

type TmpA = DueDateCounter & { readonly digits: number; readonly telegram: string };

const MODEL = "Elster TMP-A";
const ELS = 0x1593;
const LITRES = 0x13;
const DATE = 0x6c;
const EEPROM_ERROR_BIT = 3;
/** The bits of PBITS, its one byte of manufacturer data. */
const LONG = 0x80;
const EIGHT_DIGITS = 0x40;
/** The newest month has this storage number, and the oldest 16. */
const FIRST_MONTH = 2;
const SECOND_GENERATION = 2;

const MEDIUM = frozen({
  type: "choice",
  label: "Medium",
  choices: ["warm_water", "water", "cold_water", "dual_water"],
  optional: true,
});
const COUNTER = frozen({ type: "integer", label: "Counter", min: 0, max: 99_999_999, unit: "L", optional: true });
const DIGITS = frozen({ type: "choice", label: "Digits of the register", choices: [7, 8], optional: true });
const TELEGRAM = frozen({ type: "choice", label: "Telegram", choices: ["short", "long"] });

/** PBITS holds both the digits and the choice of telegram. */
const PARAMETERS = frozen<Pick<WriteCommand<TmpA>, "repeatedFields" | "prepare" | "send">>({
  repeatedFields: (given) => [...identityOf(given), ...(changesBits(given) ? ["digits", "telegram"] : [])],
  prepare: fitDevice,
  send(next, given) {
    const bits = (next.telegram === "long" ? LONG : 0) | (next.digits === 8 ? EIGHT_DIGITS : 0);
    return [CI.data, ...parameterRecords(next, given, ELS, LITRES), ...(changesBits(given) ? [0x0f, bits] : [])];
  },
});

const SET_ALL_TELEGRAMS = frozen<BusCommand<{ telegram: string }>>({
  label: "Switch every TMP-A to the short or the long telegram",
  fields: { telegram: TELEGRAM },
  confirm: "telegram-all",
  frame: ({ telegram }) => userData(ADDRESS_BROADCAST, chooseTelegram(telegram)),
  run: (job) =>
    broadcastAndRead(
      job,
      (last) => last?.head().model === MODEL && last.header!.version! >= SECOND_GENERATION,
      (reading) => (reading.head().details?.telegram === job.given.telegram ? {} : { problem: "not-taken" }),
    ),
});

export const TMP_A = frozen<Profile<TmpA>>({
  name: "tmp-a",
  model: MODEL,
  matches: { manufacturer: "ELS", versions: [1, 2], media: MEDIUM.choices },
  statusFlags: { [EEPROM_ERROR_BIT]: "eeprom_error" },

  details(readout) {
    const [bits] = readout.block;
    return {
      generation: readout.header.version,
      telegram: bits! & LONG ? "long" : "short",
      digits: bits === undefined ? null : digitsOf(bits),
      eepromError: readout.hasStatusBit(EEPROM_ERROR_BIT),
    };
  },

  label(meaning) {
    if (meaning.storage >= FIRST_MONTH) meaning.label = "month";
  },

  amend(record, cursor, readout) {
    const { storage } = record;
    const isVolume = cursor.vif === LITRES;
    if (isVolume && readout.block.length) record.rollover = new Decimal(1n, digitsOf(readout.block[0]!) - 3);
    if (storage < FIRST_MONTH) return;
    record.name = `${isVolume ? "Volume" : "Date"}, month ${storage - FIRST_MONTH + 1}`;
    // An erased month has the date 00.00.00 and a volume of 0, which was never a reading.
    if (isVolume && readout.find((other) => other.storage === storage && isErasedDate(other))) record.value = null;
  },

  state: (readout) => ({ ...counterState(readout), storedMonths: storedMonths(readout) }),
  commands: {
    "set-address": SET_ADDRESS,
    "set-id": { label: "Set the id and the medium", fields: { id: OPTIONAL.id, medium: MEDIUM }, ...PARAMETERS },
    "set-counter": {
      label: "Set the counter and its digits",
      fields: { counter: COUNTER, digits: DIGITS },
      ...PARAMETERS,
    },
    "set-clock": SET_CLOCK,
    "set-due-date": { label: "Set the next due date", fields: { nextDueDate: OPTIONAL.nextDueDate }, ...PARAMETERS },
    "set-all": {
      label: "Set several things in one telegram",
      fields: {
        ...OPTIONAL,
        medium: MEDIUM,
        counter: COUNTER,
        digits: DIGITS,
        telegram: { ...TELEGRAM, optional: true },
      },
      ...PARAMETERS,
    },
    "set-telegram": {
      label: "Choose the short or the long telegram",
      since: SECOND_GENERATION,
      fields: { telegram: TELEGRAM },
      send: ({ telegram }) => chooseTelegram(telegram),
    },
    "set-baud": SET_BAUD,
    freeze: FREEZE,
    "erase-months": {
      label: "Erase the monthly values",
      since: SECOND_GENERATION,
      confirm: "erase-months",
      // AA 55 guards the erase against a stray application reset.
      send: () => [CI.applicationReset, 0x08, 0xaa, 0x55],
      expect: () => ({ storedMonths: 0 }),
    },
  },
  busCommands: { "tmp-a-telegram": SET_ALL_TELEGRAMS },
});

function digitsOf(bits: number): number {
  return bits & EIGHT_DIGITS ? 8 : 7;
}

function isErasedDate(cursor: RecordCursor): boolean {
  return cursor.vif === DATE && cursor.byte(0) === 0 && cursor.byte(1) === 0;
}

/** Only the long telegram tells. */
function storedMonths({ plain, block }: DeviceReadout): number | null {
  if (!(block[0]! & LONG)) return null;
  let count = 0;
  for (const cursor = new RecordCursor(plain); cursor.next(); ) {
    if (cursor.storage >= FIRST_MONTH && cursor.vif === DATE && !isErasedDate(cursor)) count++;
  }
  return count;
}

/** The application reset's subcodes for simple and for enhanced billing. */
function chooseTelegram(telegram: string): number[] {
  return [CI.applicationReset, telegram === "long" ? 0x03 : 0x02];
}

function fitDevice(given: Partial<TmpA>, present: TmpA): Partial<TmpA> {
  if ("telegram" in given && present.version < SECOND_GENERATION) {
    validateField("telegram", { ...TELEGRAM, choices: ["short"] }, given.telegram);
  }
  const max = 10 ** (given.digits ?? present.digits ?? 8) - 1;
  if ("counter" in given) validateField("counter", { ...COUNTER, max }, given.counter);
  else if ("digits" in given && present.counter > max) throw problem("counter-too-large", { counter: present.counter });
  return given;
}

function changesBits(given: Partial<TmpA>): boolean {
  return "digits" in given || "telegram" in given;
}
