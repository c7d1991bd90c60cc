import type { Header } from "../mbus/records/header.js";

/** The meters that a profile or a convention is known for. A list that is left out takes any value. */
export interface HeaderPattern {
  readonly manufacturer: string;
  readonly versions?: readonly number[];
  readonly media?: readonly string[];
}

export function fitsHeader({ manufacturer, versions, media }: HeaderPattern, header: Header): boolean {
  return (
    manufacturer === header.manufacturer &&
    (versions?.includes(header.version!) ?? true) &&
    (media?.includes(header.medium) ?? true)
  );
}
