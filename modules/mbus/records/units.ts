import { Decimal } from "../../base/decimal.js";
import { frozen } from "../../base/frozen.js";

/**
 * Units that meters count in, each with the unit it is given in and the exact factor. Calorie and BTU are those of
 * the International Table. Months stay months: they have no length in seconds.
 */
// biome-ignore format: a table
const CONVERSIONS = frozen<readonly (string | null)[]>([
  "min", "s", "60",
  "h", "s", "3600",
  "day", "s", "86400",
  "year", "month", "12",
  "m³/min", "m³/h", "60",
  "m³/s", "m³/h", "3600",
  "Mcal", "kWh", "1.163",
  "kBTU", "MJ", "1.05505585262",
  "ft³", "m³", "0.028316846592",
  "gal", "m³", "0.003785411784",
  "gal/min", "m³/h", "0.22712470704",
  "gal/h", "m³/h", "0.003785411784",
  "2⁻¹²", null, "0.000244140625",
  // The factors of the last rows are ninths.
  "MJ/h", "W", "2500",
  "°F", "°C", "5",
  "Δ°F", "K", "5",
]);
const COUNTED_UNITS = frozen(CONVERSIONS.filter((_, index) => index % 3 === 0));
const FIRST_IN_NINTHS = CONVERSIONS.indexOf("MJ/h");
/** No decimal holds a ninth, so such a value is rounded, to this many more places than the meter gave. */
const EXTRA_PLACES = 2;

/** The units that code must name without allocating: see words.ts. */
export const Unit = frozen({
  year: "year",
  kBTU: "kBTU",
  gal: "gal",
  celsius: "°C",
  kelvin: "K",
  fahrenheit: "°F",
  fahrenheitDifference: "Δ°F",
});

/** By the last two bits of a duration's code. */
export const DURATION_UNITS = frozen<readonly string[]>(["s", "min", "h", "day"]);

/** The unit in which values are given that a meter counts in `counted`. `row` is its `conversionRow`. */
export function unitFor(counted: string | null, row: number): string | null {
  return row < 0 ? counted : (CONVERSIONS[row + 1] as string | null);
}

export function convert(value: Decimal, row: number): Decimal {
  const fromZero = CONVERSIONS[row] === Unit.fahrenheit ? value.minus(new Decimal(32n)) : value;
  const product = fromZero.times(factorOf(CONVERSIONS[row + 2]!));
  return row < FIRST_IN_NINTHS ? product : ninthOf(product);
}

/** Not `Decimal.parse`, whose regular expression costs XS more than the rest of a record. */
function factorOf(text: string): Decimal {
  const [whole, fraction = ""] = text.split(".");
  return new Decimal(BigInt(whole + fraction), 0 - fraction.length);
}

function ninthOf(value: Decimal): Decimal {
  const exponent = value.exponent - EXTRA_PLACES;
  const coefficient = value.coefficientAt(exponent)!;
  return new Decimal((coefficient + (coefficient < 0n ? -4n : 4n)) / 9n, exponent);
}

/** Negative for a unit that needs no conversion. */
export function conversionRow(counted: string | null): number {
  return 3 * COUNTED_UNITS.indexOf(counted);
}
