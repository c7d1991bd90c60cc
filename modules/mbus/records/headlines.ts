import { frozen } from "../../base/frozen.js";
import { Coding, INSTANTANEOUS, type RecordCursor } from "./cursor.js";
import type { Meaning } from "./meaning.js";
import { MEDIA } from "./media.js";
import { RAW } from "./vif.js";

const MOST_HEADLINES = 8;

/** Every quantity that can be a headline, the most important first. */
// biome-ignore format: totals, then what is measured, then the last resorts
const QUANTITIES = frozen<readonly string[]>([
  "energy", "volume", "mass", "hca_units", "reactive_energy", "dimensionless", "cumulation_counter",
  "power", "volume_flow", "mass_flow", "flow_temperature", "return_temperature", "temperature_difference",
  "external_temperature", "temperature", "relative_humidity", "pressure",
  "voltage", "current", "digital_input",
]);
const LAST_TOTAL = QUANTITIES.indexOf("cumulation_counter");
const LAST_RESORT = QUANTITIES.indexOf("voltage");

/** What each kind of meter is installed for. Without the first, it is a pulse adapter or is set up wrongly. */
const THERMAL = frozen<readonly string[]>([
  "energy",
  "volume",
  "mass",
  "power",
  "volume_flow",
  "mass_flow",
  "flow_temperature",
  "return_temperature",
  "temperature_difference",
]);
const ELECTRIC = frozen<readonly string[]>(["energy", "power", "reactive_energy"]);
const FLUID = frozen<readonly string[]>(["volume", "energy", "mass", "volume_flow", "mass_flow"]);
const ALLOCATOR = frozen<readonly string[]>(["hca_units"]);

const MOST_CANDIDATES = 48;
const MOST_TARIFFS = 4;
/** Where there is a sum, tariffs in two directions must leave room for the power. */
const MOST_ENERGIES = 6;

// A candidate is one number, so that choosing allocates nothing per record. Its fields, from the lowest bit:
const REGISTER = 0;
const TARIFF = 5;
const PHASE = 10;
const SUBUNIT = 12;
const QUANTITY = 18;
const FORCED = 1 << 23;

/** Chooses the few values that a meter is installed for. Offer it every record, then ask for the choice. */
export class HeadlineChooser {
  readonly #medium: number;
  readonly #candidates = new Int32Array(MOST_CANDIDATES);
  readonly #indices = new Int32Array(MOST_CANDIDATES);
  #count = 0;

  constructor(medium: number) {
    this.#medium = medium;
  }

  offer(cursor: RecordCursor, meaning: Meaning): void {
    if (meaning.storage || meaning.function !== INSTANTANEOUS || this.#count === MOST_CANDIDATES) return;
    const candidate = meaning.headline ? FORCED + this.#count : candidateOf(cursor, meaning);
    if (candidate < 0) return;
    // Of two records that mean the same, the first counts.
    this.#candidates[this.#count] = candidate;
    if (this.#candidates.indexOf(candidate) === this.#count) this.#indices[this.#count++] = cursor.index;
  }

  /** The positions of the chosen records, the most important first. */
  choose(): number[] {
    const offered = this.#candidates.slice(0, this.#count);
    const forced = offered.filter((candidate) => candidate >= FORCED);
    const all = offered.filter((candidate) => candidate < FORCED).sort();
    const chosen = Array.from(forced);
    const wanted = quantitiesOf(this.#medium);
    const typical = wanted && all.some((candidate) => QUANTITIES[candidate >> QUANTITY] === wanted[0]);
    if (typical) this.#chooseForMeter(all, wanted, chosen);
    else chooseForAnyDevice(all, chosen);
    return chosen.slice(0, MOST_HEADLINES).map((candidate) => this.#indices[offered.indexOf(candidate)]!);
  }

  #chooseForMeter(all: Int32Array, wanted: readonly string[], chosen: number[]): void {
    // The subunits of heat and electricity meters are pulse inputs or registers that only their manuals explain.
    const principal = all.find((candidate) => QUANTITIES[candidate >> QUANTITY] === wanted[0])!;
    const hasMainUnit = field(principal, SUBUNIT, QUANTITY) === 0;
    const hasSum = field(principal, TARIFF, SUBUNIT) === 0;
    const ownOnly = hasMainUnit && (wanted === THERMAL || wanted === ELECTRIC);
    // Electricity is billed by tariff, and a combined meter keeps its cooling energy in tariff 1.
    const tariffs = wanted === ELECTRIC ? MOST_TARIFFS : this.#medium === MEDIA.heat_cooling ? 1 : 0;
    for (const name of wanted) {
      const quantity = QUANTITIES.indexOf(name);
      const mainUnitOnly = ownOnly || (hasMainUnit && quantity > LAST_TOTAL);
      chooseRegisters(all, quantity, mainUnitOnly, name === "energy" ? tariffs : 0, chosen);
      if (name === "energy" && tariffs && hasSum) chosen.splice(MOST_ENERGIES);
    }
  }
}

function chooseForAnyDevice(all: Int32Array, chosen: number[]): void {
  for (let quantity = 0; quantity < QUANTITIES.length; quantity++) {
    if (quantity === LAST_RESORT && chosen.length) return;
    chooseRegisters(all, quantity, false, 0, chosen);
  }
}

/** Takes the whole of a quantity where the meter has it, else its tariffs, else its phases. */
function chooseRegisters(
  sorted: Int32Array,
  quantity: number,
  mainUnitOnly: boolean,
  tariffs: number,
  chosen: number[],
): void {
  let best = -1;
  for (let index = 0; index < sorted.length; index++) {
    const candidate = sorted[index]!;
    if (candidate >> QUANTITY !== quantity || (mainUnitOnly && field(candidate, SUBUNIT, QUANTITY))) continue;
    if (best >> SUBUNIT !== candidate >> SUBUNIT) best = candidate;
    const tariff = field(candidate, TARIFF, PHASE);
    const phaseFits = !field(candidate, PHASE, SUBUNIT) || field(best, PHASE, SUBUNIT);
    if (phaseFits && (tariff <= tariffs || field(best, TARIFF, PHASE))) chosen.push(candidate);
  }
}

/** Negative for a record that cannot be a headline. A value that is invalid for now can: its series must go on. */
function candidateOf(cursor: RecordCursor, meaning: Meaning): number {
  const { coding } = cursor;
  if (meaning.headline === false || !meaning.plain || meaning.of || meaning.kind === RAW) return -1;
  if (coding === Coding.none || coding === Coding.text || coding === Coding.binary) return -1;
  const quantity = QUANTITIES.indexOf(meaning.quantity);
  if (quantity < 0 || (quantity <= LAST_TOTAL && !meaning.counter)) return -1;
  if (meaning.tariff >= 1 << (PHASE - TARIFF) || meaning.subunit >= 1 << (QUANTITY - SUBUNIT)) return -1;
  const place = (meaning.subunit << SUBUNIT) | (meaning.phase << PHASE) | (meaning.tariff << TARIFF);
  return (quantity << QUANTITY) | place | (meaning.register << REGISTER);
}

function field(candidate: number, from: number, to: number): number {
  return (candidate >> from) & ((1 << (to - from)) - 1);
}

function quantitiesOf(medium: number): readonly string[] | undefined {
  switch (medium) {
    case MEDIA.heat:
    case MEDIA.heat_inlet:
    case MEDIA.cooling:
    case MEDIA.cooling_inlet:
    case MEDIA.heat_cooling:
    case MEDIA.steam:
      return THERMAL;
    case MEDIA.electricity:
      return ELECTRIC;
    case MEDIA.heat_cost_allocator:
      return ALLOCATOR;
    case MEDIA.water:
    case MEDIA.warm_water:
    case MEDIA.hot_water:
    case MEDIA.cold_water:
    case MEDIA.dual_water:
    case MEDIA.irrigation_water:
    case MEDIA.waste_water:
    case MEDIA.gas:
    case MEDIA.gas_converter:
    case MEDIA.oil:
    case MEDIA.compressed_air:
      return FLUID;
    default:
      return undefined;
  }
}
