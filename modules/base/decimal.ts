import { formatDecimal } from "./text.js";

/** An exact number: coefficient × 10^exponent. Meters count in decimals, and 64-bit counters do not fit a double. */
export class Decimal {
  readonly coefficient: bigint;
  readonly exponent: number;

  constructor(coefficient: bigint, exponent = 0) {
    this.coefficient = coefficient;
    this.exponent = exponent;
  }

  /** Reads what `toString` or JavaScript's own number formatting writes. */
  static parse(text: string): Decimal | undefined {
    const match = /^([+-]?)(\d*)\.?(\d*)(?:e([+-]?\d{1,3}))?$/i.exec(text);
    if (!match) return undefined;
    const [, sign, whole = "", fraction = "", power = "0"] = match;
    if (!whole && !fraction) return undefined;
    const magnitude = BigInt(whole + fraction);
    return new Decimal(sign === "-" ? -magnitude : magnitude, Number(power) - fraction.length);
  }

  /** The coefficient at another exponent, or undefined if digits would be lost. */
  coefficientAt(exponent: number): bigint | undefined {
    if (exponent === this.exponent) return this.coefficient;
    const factor = BigInt(`1${"0".repeat(Math.abs(exponent - this.exponent))}`);
    if (exponent < this.exponent) return this.coefficient * factor;
    return this.coefficient % factor === 0n ? this.coefficient / factor : undefined;
  }

  plus(other: Decimal): Decimal {
    const exponent = Math.min(this.exponent, other.exponent);
    return new Decimal(this.coefficientAt(exponent)! + other.coefficientAt(exponent)!, exponent);
  }

  minus(other: Decimal): Decimal {
    if (this.exponent === other.exponent) return new Decimal(this.coefficient - other.coefficient, this.exponent);
    return this.plus(other.negated());
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.coefficient * other.coefficient, this.exponent + other.exponent);
  }

  negated(): Decimal {
    return new Decimal(-this.coefficient, this.exponent);
  }

  /** -1, 0 or 1 as this is less than, equal to or greater than the other. */
  compare(other: Decimal): number {
    const exponent = Math.min(this.exponent, other.exponent);
    const own = this.coefficientAt(exponent)!;
    const theirs = other.coefficientAt(exponent)!;
    return own === theirs ? 0 : own < theirs ? -1 : 1;
  }

  /** The nearest double. */
  toNumber(): number {
    return Number(`${this.coefficient}e${this.exponent}`);
  }

  /** Every digit, with no exponent and no zeros after the last decimal. */
  toString(): string {
    return formatDecimal(this.coefficient, this.exponent);
  }

  /** For `JSON.stringify`, which cannot write more digits than a double holds. `json` can. */
  toJSON(): number {
    return this.toNumber();
  }
}
