import { Decimal } from "../../modules/base/decimal.js";
import { locale } from "./language.js";

/** A number from the device: a Decimal where a double would lose digits. */
export type Exact = number | Decimal;

export function isExact(value: unknown): value is Exact {
  return typeof value === "number" || value instanceof Decimal;
}

export function toDecimal(value: Exact): Decimal {
  return typeof value === "number" ? Decimal.parse(String(value))! : value;
}

export function toDouble(value: Exact): number {
  return typeof value === "number" ? value : value.toNumber();
}

/** The most decimals among values of one counter. Beside 3.087,4 a German 3.097 would look like a fraction. */
export function maxDecimals(values: readonly unknown[]): number {
  return Math.max(0, ...values.filter(isExact).map((value) => String(toDecimal(value)).split(".")[1]?.length ?? 0));
}

/** Writes and reads numbers in the manner of one locale. */
export class Numbers {
  readonly #format: Intl.NumberFormat;
  readonly decimalMark: string;

  constructor(tag: string) {
    this.#format = new Intl.NumberFormat(tag, { numberingSystem: "latn" });
    this.decimalMark = this.#format.format(1.5).charAt(1);
  }

  /** Every digit, and zeros up to `decimals`. Intl rounds fractions, so it gets only the whole part. */
  exact(value: Exact, decimals = 0): string {
    const [, sign, whole = "", digits = ""] = /^(-?)(\d+)\.?(.*)$/.exec(toDecimal(value).toString())!;
    const fraction = digits.padEnd(decimals, "0");
    return (sign ? "−" : "") + this.#format.format(BigInt(whole)) + (fraction ? this.decimalMark + fraction : "");
  }

  /** For axes and estimates, never for a meter's value. */
  rounded(value: number, decimals = 0): string {
    return this.exact(Number(value.toFixed(decimals)));
  }

  /** As it stands in an input: with no grouping. */
  editable(value: Exact): string {
    return String(toDecimal(value)).replace(".", this.decimalMark);
  }

  /**
   * Reads a typed number, with a comma or a point as its decimal mark. Undefined for what could be meant in two ways:
   * a German "1.234" is a thousand times an English one, and the number may be written into a billing meter.
   */
  parse(typed: string): Decimal | undefined {
    const text = typed.replace(/[\s'’]/g, "").replace("−", "-");
    const mark = text.match(/[.,]/g)?.at(-1);
    const other = mark === "," ? "." : ",";
    const [whole = "", fraction, ...rest] = text.split(mark ?? ".");
    const isGrouped = (part: string, by: string): boolean => new RegExp(`^-?[1-9]\\d{0,2}(\\${by}\\d{3})+$`).test(part);
    if (mark && isGrouped(text, mark)) {
      if (rest.length) return Decimal.parse(text.replaceAll(mark, ""));
      if (mark !== this.decimalMark) return undefined;
    }
    if (rest.length || /e/i.test(text)) return undefined;
    return Decimal.parse(`${isGrouped(whole, other) ? whole.replaceAll(other, "") : whole}.${fraction ?? ""}`);
  }
}

export const numbers = new Numbers(locale);

export function withUnit(number: string, unit: string | null | undefined): string {
  return unit ? `${number} ${unit}` : number;
}

export function formatPercent(share: number): string {
  return share.toLocaleString(locale, { style: "percent" });
}

export function formatBytes(bytes: number): string {
  return bytes < 1e6 ? withUnit(numbers.rounded(bytes / 1e3), "kB") : withUnit(numbers.rounded(bytes / 1e6, 1), "MB");
}
