import { locale } from "../locale/language.js";
import { joinWithDots } from "./meters.js";

export interface Place {
  readonly building: string;
  readonly flat: string;
}

/** Numeric, so that "Flat 2" comes before "Flat 10". */
export const { compare: compareNames } = new Intl.Collator(locale, { numeric: true });

export function placeText({ building, flat }: Place): string {
  return joinWithDots(building, flat);
}

/** A building's common meters come before its flats. */
export function byPlace(a: Place, b: Place): number {
  return compareNames(a.building, b.building) || compareNames(a.flat, b.flat);
}
