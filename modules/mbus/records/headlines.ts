import { frozen } from "../../base/frozen.js";
import { Coding, DURING_ERROR, INSTANTANEOUS, type RecordCursor } from "./cursor.js";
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
const ENERGY = QUANTITIES.indexOf("energy");
const VOLUME = QUANTITIES.indexOf("volume");
const LAST_TOTAL = QUANTITIES.indexOf("cumulation_counter");
const LAST_RESORT = QUANTITIES.indexOf("voltage");

/** What each kind of meter is installed for. Without the first, it is a pulse adapter or is set up wrongly. */
const THERMAL = indicesOf(
  "energy",
  "volume",
  "mass",
  "power",
  "volume_flow",
  "mass_flow",
  "flow_temperature",
  "return_temperature",
  "temperature_difference",
);
const ELECTRIC = indicesOf("energy", "power", "reactive_energy");
const FLUID = indicesOf("volume", "energy", "mass", "volume_flow", "mass_flow");
const ALLOCATOR = indicesOf("hca_units");

const MOST_CANDIDATES = 48;
const MOST_TARIFFS = 4;
/** Where there is a sum, tariffs in two directions must leave room for the power. */
const MOST_ENERGIES = 6;

// A candidate is one number, so that candidates sort by importance. Its fields, from the lowest bit:
const REGISTER = 0;
const TARIFF = 5;
const PHASE = 10;
const SUBUNIT = 12;
const QUANTITY = 18;
const FORCED = 1 << 23;
const FORWARD = 1 << REGISTER;
const TARIFF_BITS = (1 << PHASE) - (1 << TARIFF);
const PHASE_BITS = (1 << SUBUNIT) - (1 << PHASE);
const SUBUNIT_BITS = (1 << QUANTITY) - (1 << SUBUNIT);

/** Chooses the few values that a meter is installed for. Offer it every record, then ask for the choice. */
export class HeadlineChooser {
  /** Whether a chosen record's key may also be that of a record before it, and so may need a number. */
  keysMayRecur = false;
  readonly #medium: number;
  readonly #candidates: number[] = [];
  readonly #indices: number[] = [];
  /** A bit for each of QUANTITIES that has a candidate. */
  #quantities = 0;
  /** A heat meter's totals that are marked "value during error": candidate and position in turn. */
  #duringError: number[] | undefined;

  constructor(medium: number) {
    this.#medium = medium;
  }

  offer(cursor: RecordCursor, meaning: Meaning): void {
    const candidates = this.#candidates;
    if (meaning.storage || candidates.length === MOST_CANDIDATES) return;
    if (meaning.function !== INSTANTANEOUS) {
      if (meaning.function === DURING_ERROR) this.#offerDuringError(cursor, meaning);
      return;
    }
    let candidate = FORCED + candidates.length;
    if (meaning.headline) this.keysMayRecur = true;
    else {
      const quantity = meaning.of || !meaning.plain ? -1 : QUANTITIES.indexOf(meaning.quantity);
      if (quantity < 0) return;
      candidate = candidateOf(cursor, meaning, quantity);
      if (candidate < 0 || meaning.isPositional) this.keysMayRecur = true;
      // Of two records that mean the same, the first counts.
      if (candidate < 0 || candidates.includes(candidate)) return;
      this.#quantities |= 1 << quantity;
    }
    candidates.push(candidate);
    this.#indices.push(cursor.index);
  }

  /** The positions of the chosen records, the most important first. */
  choose(): number[] {
    const offered = this.#candidates;
    if (this.#duringError) this.#addMissingTotals(this.#duringError);
    const sorted = offered.slice().sort((one, other) => one - other);
    let forcedFrom = sorted.length;
    while (forcedFrom > 0 && sorted[forcedFrom - 1]! >= FORCED) forcedFrom--;
    const chosen = sorted.splice(forcedFrom);
    const wanted = quantitiesOf(this.#medium);
    if (wanted && this.#has(wanted[0]!)) this.#chooseForMeter(sorted, wanted, chosen);
    else this.#chooseForAnyDevice(sorted, chosen);
    return chosen.slice(0, MOST_HEADLINES).map((candidate) => this.#indices[offered.indexOf(candidate)]!);
  }

  #offerDuringError(cursor: RecordCursor, meaning: Meaning): void {
    const quantity = meaning.of ? -1 : QUANTITIES.indexOf(meaning.quantity);
    if ((quantity !== ENERGY && quantity !== VOLUME) || meaning.tariff || meaning.subunit) return;
    if (quantitiesOf(this.#medium) !== THERMAL) return;
    const candidate = candidateOf(cursor, meaning, quantity);
    if (candidate < 0) this.keysMayRecur = true;
    else {
      this.#duringError ??= [];
      this.#duringError.push(candidate, cursor.index);
    }
  }

  /** A total with that mark counts only where the meter does not send it without. */
  #addMissingTotals(duringError: readonly number[]): void {
    const candidates = this.#candidates;
    for (let at = 0; at < duringError.length; at += 2) {
      const candidate = duringError[at]!;
      if (candidates.includes(candidate) || candidates.includes(candidate ^ FORWARD)) continue;
      candidates.push(candidate);
      this.#indices.push(duringError[at + 1]!);
      this.#quantities |= 1 << (candidate >> QUANTITY);
    }
  }

  #has(quantity: number): boolean {
    return ((this.#quantities >> quantity) & 1) === 1;
  }

  #chooseForMeter(sorted: readonly number[], wanted: readonly number[], chosen: number[]): void {
    // The subunits of heat and electricity meters are pulse inputs or registers that only their manuals explain.
    const principal = sorted.find((candidate) => candidate >> QUANTITY === wanted[0])!;
    const hasMainUnit = (principal & SUBUNIT_BITS) === 0;
    const hasSum = (principal & (TARIFF_BITS | PHASE_BITS)) === 0;
    const ownOnly = hasMainUnit && (wanted === THERMAL || wanted === ELECTRIC);
    // Electricity is billed by tariff, and a combined meter keeps its cooling energy in tariff 1.
    const tariffs = wanted === ELECTRIC ? MOST_TARIFFS : this.#medium === MEDIA.heat_cooling ? 1 : 0;
    for (let index = 0; index < wanted.length; index++) {
      const quantity = wanted[index]!;
      const mainUnitOnly = ownOnly || (hasMainUnit && quantity > LAST_TOTAL);
      if (this.#has(quantity))
        chooseRegisters(sorted, quantity, mainUnitOnly, quantity === ENERGY ? tariffs : 0, chosen);
      if (quantity === ENERGY && tariffs && hasSum) chosen.splice(MOST_ENERGIES);
    }
  }

  #chooseForAnyDevice(sorted: readonly number[], chosen: number[]): void {
    for (let quantity = 0; this.#quantities >> quantity; quantity++) {
      if (quantity === LAST_RESORT && chosen.length) return;
      if (this.#has(quantity)) chooseRegisters(sorted, quantity, false, 0, chosen);
    }
  }
}

/** Takes the whole of a quantity where the meter has it, else its tariffs, else its phases. */
function chooseRegisters(
  sorted: readonly number[],
  quantity: number,
  mainUnitOnly: boolean,
  tariffs: number,
  chosen: number[],
): void {
  let best = -1;
  for (let index = 0; index < sorted.length; index++) {
    const candidate = sorted[index]!;
    if (candidate >> QUANTITY > quantity) return;
    if (candidate >> QUANTITY < quantity || (mainUnitOnly && candidate & SUBUNIT_BITS)) continue;
    if (best >> SUBUNIT !== candidate >> SUBUNIT) best = candidate;
    const phaseFits = !(candidate & PHASE_BITS) || best & PHASE_BITS;
    if (phaseFits && ((candidate & TARIFF_BITS) >> TARIFF <= tariffs || best & TARIFF_BITS)) chosen.push(candidate);
  }
}

/** Negative for a record that cannot be a headline. A value that is invalid for now can: its series must go on. */
function candidateOf(cursor: RecordCursor, meaning: Meaning, quantity: number): number {
  const { coding } = cursor;
  const { tariff, subunit } = meaning;
  if (meaning.headline === false || !meaning.plain || meaning.kind === RAW) return -1;
  if (coding === Coding.none || coding === Coding.text || coding === Coding.binary) return -1;
  if (quantity <= LAST_TOTAL && !meaning.counter) return -1;
  if (tariff > TARIFF_BITS >> TARIFF || subunit > SUBUNIT_BITS >> SUBUNIT) return -1;
  const position = (subunit << SUBUNIT) | (meaning.phase << PHASE) | (tariff << TARIFF);
  return (quantity << QUANTITY) | position | (meaning.register << REGISTER);
}

/** Quantities by their index in QUANTITIES. */
function indicesOf(...names: string[]): readonly number[] {
  return frozen(names.map((name) => QUANTITIES.indexOf(name)));
}

function quantitiesOf(medium: number): readonly number[] | undefined {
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
