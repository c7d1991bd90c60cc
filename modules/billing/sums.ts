// A report's rows added up by flat and by main meter. Nothing on the device imports this.

import { Decimal } from "../base/decimal.js";
import { groupBy } from "../base/group-by.js";
import { type Basis, weaker } from "./basis.js";
import { type Amount, amountsOf, type BilledMeter, type BilledRow, gap } from "./main-counters.js";

export interface Sum extends Amount {
  /** What was converted to kWh for it, if anything. */
  readonly megajoules: Decimal | null;
}

export interface FlatSums {
  readonly building: string;
  readonly flat: string;
  readonly sums: readonly Sum[];
}

/** Both sums have the same unit. */
export interface MainMeterBalance {
  readonly meter: number;
  /** How many meters lie directly below it. */
  readonly count: number;
  readonly main: Sum;
  readonly below: Sum;
  /** Has no total if either side has a gap, since that would look like a loss. */
  readonly difference: Amount;
}

const MJ_PER_KWH = new Decimal(36n, -1);
const KWH_DECIMALS = 3;

/** In the order of the meters. */
export function flatSums(meters: readonly BilledMeter[], rows: readonly BilledRow[]): FlatSums[] {
  const inFlats = meters.filter(({ flat }) => flat);
  return groupBy(inFlats, ({ building, flat }) => JSON.stringify([building, flat])).map((group) => ({
    building: group[0]!.building,
    flat: group[0]!.flat,
    sums: sumsByMedium(group.flatMap((meter) => amountsOf(meter, rows))),
  }));
}

export function mainMeterBalances(meters: readonly BilledMeter[], rows: readonly BilledRow[]): MainMeterBalance[] {
  return meters.flatMap((meter) => {
    const submeters = meters.filter((other) => other.mainMeter === meter.number && other !== meter);
    if (!submeters.length) return [];
    const mains = sumsByMedium(amountsOf(meter, rows));
    const amounts = submeters.map((submeter) => amountsOf(submeter, rows));
    // Such as a meter that has never answered, or one that counts something else.
    const lacksOne = amounts.some((own) => !own.some((amount) => mains.some((main) => isPartOf(amount, main))));
    return mains.map((main) => {
      const parts = amounts.flat().filter((amount) => isPartOf(amount, main));
      const below = sumOf(main.medium, lacksOne || !parts.length ? [...parts, gap(main.medium)] : parts);
      const sides = main.unit === below.unit ? { main, below } : { main: inKwh(main), below: inKwh(below) };
      return { meter: meter.number, count: submeters.length, ...sides, difference: differenceOf(sides) };
    });
  });
}

/** Changes only a sum in MJ. */
export function inKwh(sum: Sum): Sum {
  if (sum.unit !== "MJ" || !sum.total) return sum;
  return { ...sum, unit: "kWh", total: quotient(sum.total, MJ_PER_KWH, KWH_DECIMALS), megajoules: sum.total };
}

/** Rounds half away from zero. The divisor is positive. */
export function quotient(dividend: Decimal, divisor: Decimal, decimals: number): Decimal {
  const exponent = Math.min(dividend.exponent, divisor.exponent);
  const top = dividend.coefficientAt(exponent - decimals)!;
  const bottom = divisor.coefficientAt(exponent)!;
  return new Decimal((2n * top + (top < 0n ? -bottom : bottom)) / (2n * bottom), -decimals);
}

/** Null if there is nothing to add. */
export function addUp(values: readonly (Decimal | null)[]): Decimal | null {
  return values.reduce((sum, value) => (sum && value ? sum.plus(value) : (sum ?? value)), null);
}

export function weakest(amounts: readonly { readonly basis: Basis }[]): Basis {
  return amounts.reduce<Basis>((basis, amount) => weaker(basis, amount.basis), "read");
}

/** A medium has several sums only if its meters count different quantities. A gap is a gap in each. */
function sumsByMedium(amounts: readonly Amount[]): Sum[] {
  return groupBy(amounts, ({ medium }) => medium).flatMap((group) => {
    const gaps = group.filter(({ total }) => !total);
    const known = group.filter(({ total }) => total);
    const units = known.length ? groupBy(known, commonUnit) : [[]];
    return units.map((parts) => sumOf(group[0]!.medium, [...parts, ...gaps]));
  });
}

/** Exact, unless kWh and MJ meet. */
function sumOf(medium: string, amounts: readonly Amount[]): Sum {
  const basis = weakest(amounts);
  const known = amounts.filter(({ total }) => total);
  const subtotals = groupBy(known, ({ unit }) => unit).map((parts): Sum => {
    const total = addUp(parts.map((part) => part.total));
    return { medium, unit: parts[0]!.unit, total, basis, megajoules: null };
  });
  const terms = subtotals.length > 1 ? subtotals.map(inKwh) : subtotals;
  const [total, megajoules] = [addUp(terms.map((term) => term.total)), addUp(terms.map((term) => term.megajoules))];
  return { medium, unit: terms[0]?.unit ?? null, total, basis, megajoules };
}

/** Warm water is heated from the cold water that the main meter has counted. */
function isPartOf(amount: Amount, main: Sum): boolean {
  const sameMedium = amount.medium === main.medium || (amount.medium === "warm_water" && main.medium === "water");
  return sameMedium && (!amount.total || !main.total || commonUnit(amount) === commonUnit(main));
}

function differenceOf({ main, below }: { main: Sum; below: Sum }): Amount {
  const basis = weakest([main, below]);
  if (basis === "partial" || !main.total || !below.total) return gap(main.medium);
  return { medium: main.medium, unit: main.unit, total: main.total.minus(below.total), basis };
}

function commonUnit({ unit }: Amount): string | null {
  return unit === "MJ" ? "kWh" : unit;
}
