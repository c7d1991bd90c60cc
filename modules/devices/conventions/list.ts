import { frozen } from "../../base/frozen.js";
import type { Header } from "../../mbus/records/header.js";
import { fitsHeader } from "../header-pattern.js";
import type { Convention } from "./convention.js";
import { ABB } from "./makers/abb.js";
import { APATOR } from "./makers/apator.js";
import { HYDROCAL_M3, HYDROCAL_M4 } from "./makers/bmeters.js";
import { EASTRON } from "./makers/eastron.js";
import { EBZ } from "./makers/ebz.js";
import { IME_CONTO, IME_NEMO } from "./makers/ime.js";
import { KAMSTRUP, KAMSTRUP_COMBINED } from "./makers/kamstrup.js";
import { NZR } from "./makers/nzr.js";
import { ELTAKO, SAIA } from "./makers/saia.js";
import { SCHNEIDER } from "./makers/schneider.js";
import { ZENNER } from "./makers/zenner.js";

// biome-ignore format: electricity, heat and cooling, water
export const CONVENTIONS = frozen<readonly Convention[]>([
  ABB, EASTRON, EBZ, ELTAKO, IME_CONTO, IME_NEMO, NZR, SAIA, SCHNEIDER,
  APATOR, HYDROCAL_M3, HYDROCAL_M4, KAMSTRUP, KAMSTRUP_COMBINED,
  ZENNER,
]);

/** Spares the meters of all other makers the search. */
const MANUFACTURERS = frozen<readonly (string | null)[]>(CONVENTIONS.map(({ manufacturer }) => manufacturer));

export function conventionOf(header: Header): Convention | undefined {
  if (!MANUFACTURERS.includes(header.manufacturer)) return undefined;
  return CONVENTIONS.find((convention) => fitsHeader(convention, header));
}
