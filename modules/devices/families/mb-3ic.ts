import { Decimal } from "../../base/decimal.js";
import { frozen } from "../../base/frozen.js";
import type { RecordCursor } from "../../mbus/records/cursor.js";
import { encodeFloat, encodeInteger } from "../../mbus/records/encode.js";
import { type Channel, MEASURES } from "../channels.js";
import { CI, SET_ADDRESS, SET_BAUD, SET_ID, type Standard, WRITE_PROTECT } from "../commands/standard.js";
import { type DeviceReadout, rawValue } from "../device-readout.js";
import type { Profile } from "../profile.js";

type Mb3ic = Standard & Readonly<Record<(typeof COUNTERS)[number] | (typeof WEIGHTS)[number] | "interval", number>>;

const PROTECTED_BIT = 7;
/** The length field with three channels. A sibling with ten sends the same header. */
const LENGTH = 0x51;
const STORAGE_INTERVAL_VIF = 0x224;

/** Each channel sends these three records. Nothing but their position tells the channels apart. */
const PARTS = frozen([
  { dif: 0x06, quantity: "pulse_count", name: "count" },
  { dif: 0x03, quantity: "pulse_rate", name: "rate" },
  { dif: 0x05, quantity: "pulse_weight", name: "pulse weight" },
]);
const COUNT = 0;
const RATE = 1;
const WEIGHT = 2;
const QUALIFIERS = frozen(["channel_1", "channel_2", "channel_3"]);

const COUNTERS = frozen(["counter1", "counter2", "counter3"]);
const WEIGHTS = frozen(["weight1", "weight2", "weight3"]);
/** The 48 bits are signed. */
const COUNTER_FIELD = frozen({ type: "integer", min: 0, max: 2 ** 47 - 1, unit: "pulses", optional: true });
const WEIGHT_FIELD = frozen({ type: "number", min: 0.000001, max: 1000000, optional: true });

export const MB_3IC = frozen<Profile<Mb3ic>>({
  name: "mb-3ic",
  model: "STV BIALON MB-3IC",
  matches: { manufacturer: "STV", versions: [0xc8, 0x71], media: ["unknown"] },
  identifies: ({ plain }) => (plain[1]! > LENGTH ? false : undefined),
  pulseInputs: QUALIFIERS.length,
  statusFlags: { [PROTECTED_BIT]: "write_protected" },

  details: (readout) => ({
    channels: QUALIFIERS.map((_, index) => ({
      channel: index + 1,
      name: channelSettings(readout, index)?.name ?? null,
      medium: channelSettings(readout, index)?.medium ?? null,
      pulses: channelValue(readout, index, COUNT),
      pulsesPerHour: channelValue(readout, index, RATE),
      weight: channelValue(readout, index, WEIGHT),
    })),
    interval: readout.number(({ vif }) => vif === STORAGE_INTERVAL_VIF),
    writeProtected: readout.hasStatusBit(PROTECTED_BIT),
  }),

  label(meaning, cursor, readout) {
    const index = channelOf(cursor);
    if (index < 0) return;
    const part = cursor.index % PARTS.length;
    const unit = channelSettings(readout, index)?.unit;
    const measure = unit && part !== WEIGHT ? MEASURES[unit] : undefined;
    const scaled = part === COUNT ? measure?.total : measure?.rate;
    meaning.quantity = scaled?.quantity ?? PARTS[part]!.quantity;
    meaning.of = undefined;
    meaning.unit = scaled?.unit ?? (part === RATE ? "1/h" : null);
    meaning.qualifier = QUALIFIERS[index];
    meaning.headline = meaning.counter = part === COUNT;
  },

  amend(record, cursor, readout) {
    const index = channelOf(cursor);
    if (index < 0) return;
    const part = cursor.index % PARTS.length;
    const { name, medium, unit, weight } = channelSettings(readout, index) ?? {};
    record.name = `${name ?? `Channel ${index + 1}`}, ${PARTS[part]!.name}`;
    if (medium) record.medium = medium;
    if (!unit || part === WEIGHT || !(record.value instanceof Decimal)) return;
    const perPulse = weight ? Decimal.parse(String(weight)) : channelValue(readout, index, WEIGHT);
    const { exponent } = MEASURES[unit][part === COUNT ? "total" : "rate"];
    record.value = perPulse?.times(record.value).times(new Decimal(1n, exponent)) ?? null;
  },

  state(readout) {
    const state: Record<string, number | null> = {};
    for (let index = 0; index < QUALIFIERS.length; index++) {
      state[COUNTERS[index]!] = channelValue(readout, index, COUNT)?.toNumber() ?? null;
      state[WEIGHTS[index]!] = channelValue(readout, index, WEIGHT)?.toNumber() ?? null;
    }
    return state;
  },

  commands: {
    "set-address": { ...SET_ADDRESS, whileProtected: true },
    "set-id": SET_ID,
    "set-counters": {
      label: "Set the counters",
      fields: {
        counter1: { ...COUNTER_FIELD, label: "Counter 1" },
        counter2: { ...COUNTER_FIELD, label: "Counter 2" },
        counter3: { ...COUNTER_FIELD, label: "Counter 3" },
      },
      repeatedFields: () => COUNTERS,
      // The manual prints a VIFE 28 for channels 2 and 3, which its own length field rules out.
      send: (next) => [CI.data, ...COUNTERS.flatMap((name) => [0x06, 0x7e, ...encodeInteger(next[name], 6)])],
    },
    "set-weights": {
      label: "Set the pulse weights",
      fields: {
        weight1: { ...WEIGHT_FIELD, label: "Weight 1" },
        weight2: { ...WEIGHT_FIELD, label: "Weight 2" },
        weight3: { ...WEIGHT_FIELD, label: "Weight 3" },
      },
      repeatedFields: () => WEIGHTS,
      send: (next) => [CI.data, ...WEIGHTS.flatMap((name) => [0x05, 0xfe, 0x28, ...encodeFloat(next[name])])],
      rescales: true,
    },
    "set-interval": {
      label: "Set the storage interval",
      fields: { interval: { type: "integer", label: "Storage interval", min: 1, max: 2 ** 23 - 1, unit: "s" } },
      send: ({ interval }) => [CI.data, 0x03, 0xfd, 0x24, ...encodeInteger(interval, 3)],
    },
    "set-baud": SET_BAUD,
    "write-protect": WRITE_PROTECT,
  },
});

/** From 0, or -1 for a record that is no channel's. */
function channelOf({ index, dif }: RecordCursor): number {
  const channel = Math.floor(index / PARTS.length);
  return channel < QUALIFIERS.length && PARTS[index % PARTS.length]!.dif === dif ? channel : -1;
}

function channelValue(readout: DeviceReadout, channel: number, part: number): Decimal | null {
  const cursor = readout.find(({ index }) => index === channel * PARTS.length + part);
  return cursor && channelOf(cursor) === channel ? rawValue(cursor) : null;
}

function channelSettings({ options: { channels } }: DeviceReadout, index: number): Channel | undefined {
  for (let at = 0; channels && at < channels.length; at++) if (channels[at]!.channel === index + 1) return channels[at];
  return undefined;
}
