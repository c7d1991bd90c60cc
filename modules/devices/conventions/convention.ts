import { frozen } from "../../base/frozen.js";
import type { RecordCursor } from "../../mbus/records/cursor.js";
import type { Meaning } from "../../mbus/records/meaning.js";
import { IDENTIFIER, MEASURED, TOTAL, UNSIGNED } from "../../mbus/records/vif.js";
import type { HeaderPattern } from "../header-pattern.js";

/** What a maker's records mean where the standard does not say, or says otherwise. It never changes a key. */
export interface Convention extends HeaderPattern {
  /** The qualifier that each manufacturer's VIFE stands for, without its extension bit. Null adds none. */
  readonly codes?: Readonly<Record<number, Qualifier | null>>;
  /** Records with VIF FF, by their first VIFE. They are corrected only if `codes` has all that follow it. */
  readonly ownRecords?: Readonly<Record<number, Correction>>;
  /** Each rule that fits a record is applied. */
  readonly rules?: readonly Rule[];
  /** The last of the manufacturer's VIFEs is a record error code of the standard. */
  readonly endsWithStatus?: boolean;
  readonly ignoresCentury?: boolean;
  /** The CI field and data of each request that brings further values, in hex. */
  readonly requests?: readonly string[];
}

export interface Correction {
  readonly is?: keyof typeof QUANTITIES;
  /** The power of ten in which a record with VIF FF counts. */
  readonly exponent?: number;
  /** Makes an energy or a power a reactive or an apparent one. */
  readonly component?: keyof typeof COMPONENTS;
  readonly adds?: Qualifier;
  /** The names of error flags, by bit number. */
  readonly flags?: readonly string[];
  /** Makes the value null, with this as its `problem`. */
  readonly problem?: string;
}

/** A condition that is left out holds for any record. A storage, tariff or subunit that a rule names is redefined. */
export interface Rule extends Correction {
  readonly quantities: readonly string[];
  readonly storage?: number;
  readonly tariff?: number;
  readonly subunit?: number;
  /** The direction that a standard VIFE gives, as `Meaning.register`. The rule's qualifier replaces it. */
  readonly register?: number;
  /** Which of the records of one quantity it is, from 1, for a maker who gives nothing but the order. */
  readonly occurrence?: number;
  when?(cursor: RecordCursor, meaning: Meaning): boolean;
}

/** `Meaning.register` for VIFE 3C. */
export const BACKWARD = 2;

// biome-ignore format: the phases, the registers that can be headlines, and the rest
export const QUALIFIERS = frozen([
  "l1", "l2", "l3",
  "heating", "cooling", "backward",
  "partial", "net", "average", "line_to_line_average", "neutral", "l1_l2", "l2_l3", "l3_l1",
]);
export type Qualifier = (typeof QUALIFIERS)[number];

/** The unit of each quantity that a correction can name, and how its data are read. */
export const QUANTITIES = frozen({
  energy: ["kWh", TOTAL],
  reactive_energy: ["kvarh", TOTAL],
  apparent_energy: ["kVAh", TOTAL],
  reactive_power: ["var", MEASURED],
  apparent_power: ["VA", MEASURED],
  frequency: ["Hz", MEASURED],
  power_factor: [null, MEASURED],
  active_tariff: [null, UNSIGNED],
  transformer_ratio: [null, UNSIGNED],
  error_flags: [null, IDENTIFIER],
  warning_flags: [null, IDENTIFIER],
  volume_times_flow_temperature: ["m³·°C", TOTAL],
  volume_times_return_temperature: ["m³·°C", TOTAL],
});

/** What a value in kWh or W is in truth. */
export const COMPONENTS = frozen({
  reactive: { kWh: "reactive_energy", W: "reactive_power" },
  apparent: { kWh: "apparent_energy", W: "apparent_power" },
});

// Lists that several makers' tables use.
export const ELECTRICITY = frozen(["electricity"]);
export const HEAT_AND_COOLING = frozen(["heat_cooling"]);
export const ENERGY = frozen(["energy"]);
export const POWER = frozen(["power"]);
export const ENERGY_OR_POWER = frozen(["energy", "power"]);
export const ENERGY_OR_VOLUME = frozen(["energy", "volume"]);
export const PHASES = frozen({ 1: "l1", 2: "l2", 3: "l3" });
