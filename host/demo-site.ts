// The demo's meters: a house with three flats, and a yard.

import type { Clock } from "../modules/platform/clock.js";
import { SimulatedAbbB23 } from "../simulator/devices/abb-b23.js";
import { demoMeters } from "../simulator/devices/index.js";
import { SimulatedMultical } from "../simulator/devices/multical.js";
import { SimulatedSubmeter, type SubmeterOptions } from "../simulator/devices/submeter.js";
import type { SimulatedMeter } from "../simulator/meter.js";

const HOUSE = "Linden House";
const YARD = "Yard";
const MAIN_WATER = 1;
const MAIN_HEAT = 2;
const ELECTRICITY = 11;
const HEAT_AND_COOLING = 12;
const FIRST_SUBMETER = 13;

const GARDEN_AND_WORKSHOP = [
  { channel: 1, name: "Garden", medium: "water", unit: "L" },
  { channel: 2, name: "Workshop", medium: "electricity", unit: "kWh" },
  { channel: 3, name: "Boiler", medium: "gas", unit: "m³" },
];

/** The shares of what the main meters count. Together they leave a little for losses. */
const FLATS = [
  { flat: "Flat 1", heat: 0.38, water: 0.24 },
  { flat: "Flat 2", heat: 0.24, water: 0.42 },
  { flat: "Flat 3", heat: 0.31, water: 0.3 },
];

const SUBMETERS = FLATS.flatMap(({ flat, heat, water }) => [
  submeter(flat, "heating", MAIN_HEAT, { kind: "heat", rhythm: { perDay: 140 * heat, peakHour: 6, seasonal: 0.8 } }),
  submeter(flat, "hot water", MAIN_WATER, { kind: "warmWater", rhythm: { perDay: 110 * water, seasonal: 0.2 } }),
  submeter(flat, "cold water", MAIN_WATER, { kind: "coldWater", rhythm: { perDay: 210 * water, seasonal: -0.1 } }),
]).map(({ entry, options }, index) => ({
  entry: { ...entry, address: FIRST_SUBMETER + index },
  options: { ...options, id: 0x52000101 + index, primary: FIRST_SUBMETER + index },
}));

/** Flat 1's hot water. */
export const SILENT_ADDRESS = FIRST_SUBMETER + 1;
/** Flat 2's heating. */
export const EXCHANGED_ADDRESS = FIRST_SUBMETER + 3;

/** Entries for the list. Each meter's number is its address. */
export const FLAT_METERS = SUBMETERS.map(({ entry }) => entry);
export const OTHER_METERS = [
  { address: MAIN_WATER, name: "Main water", building: HOUSE },
  { address: MAIN_HEAT, name: "District heating", building: HOUSE },
  { address: 3, name: "Studio cold water", building: YARD, flat: "Studio" },
  { address: 4, name: "Studio hot water", building: YARD, flat: "Studio" },
  { address: 5, name: "Studio gas", building: YARD, flat: "Studio" },
  { address: 6, name: "Studio electricity", building: YARD, flat: "Studio" },
  { address: 7, name: "Outbuilding", building: YARD, channels: GARDEN_AND_WORKSHOP },
  { address: 8, name: "Lift", building: HOUSE },
  { address: 9, name: "Stairwell", building: HOUSE },
  { address: 10, name: "Car park", building: HOUSE },
  { address: ELECTRICITY, name: "Office electricity", building: YARD, flat: "Office" },
  { address: HEAT_AND_COOLING, name: "Office heating and cooling", building: YARD, flat: "Office" },
];

/** The meters that are on the bus today. */
export function siteMeters(clock: Clock): SimulatedMeter[] {
  return [
    ...demoMeters(clock),
    new SimulatedAbbB23(clock, { id: 0x00481207, primary: ELECTRICITY }),
    new SimulatedMultical(clock, { id: 0x71330412, primary: HEAT_AND_COOLING }),
    ...SUBMETERS.map(({ options }) => new SimulatedSubmeter(clock, options)),
  ];
}

/** The meter that was at `EXCHANGED_ADDRESS` before. */
export function formerMeter(clock: Clock): SimulatedMeter {
  const { options } = SUBMETERS[EXCHANGED_ADDRESS - FIRST_SUBMETER]!;
  const rhythm = { ...options.rhythm, perDay: options.rhythm.perDay * 1.1 };
  return new SimulatedSubmeter(clock, { ...options, id: 0x41000877, rhythm });
}

function submeter(flat: string, use: string, mainMeter: number, options: Pick<SubmeterOptions, "kind" | "rhythm">) {
  return { entry: { name: `${flat} ${use}`, building: HOUSE, flat, mainMeter }, options };
}
