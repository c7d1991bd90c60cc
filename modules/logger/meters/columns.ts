import { Failure } from "../../base/failure.js";
import { frozen } from "../../base/frozen.js";

/** The headings that people give each column, in lower case and with letters only. */
const HEADINGS = frozen({
  number: "number listennummer",
  name: "name metername bezeichnung zählername",
  address: "mbusaddress mbusadresse",
  addressing: "addressing adressierung",
  id: "id meterid secondary secondaryaddress sekundär sekundäradresse sekadr idnr",
  primary: "primary primaryaddress primär primäradresse primadr",
  baud: "baud baudrate",
  interval: "interval intervals intervall intervalls",
  timeout: "timeout timeoutms zeitlimit",
  key: "key aeskey schlüssel",
  extraRequest: "extrarequest zusatzanfrage",
  extraRequestInstead: "extrarequestinstead nurzusatzanfrage",
  wakeUp: "wakeup aufwecken",
  msbFirst: "msbfirst msbzuerst",
  fabricationNumber: "fabricationnumber fabrikationsnummerselektion",
  logged: "logged aufgezeichnet",
  channels: "channels kanäle",
  furtherRequests: "furtherrequests weitereanfragen",
  overrides: "overrides eigenewerte",
  building: "",
  flat: "",
  mainMeter: "mainmeter hauptzählerlistennummer",
  // Exported for people to read. The meter itself sends them again.
  manufacturer: "manufacturer hersteller",
  medium: "medium",
});

export type Column = keyof typeof HEADINGS;
/** By position. Null is a column that is ignored. */
export type Columns = (Column | null)[];

export const COLUMNS = frozen(Object.keys(HEADINGS) as Column[]);

/** Headings that may mean something else, or come together. The first that a file has is used, unless it has one of those above. */
const FALLBACK_HEADINGS: Readonly<Partial<Record<Column, string>>> = frozen({
  building: "building gebäude gebaeude haus liegenschaft",
  flat: "wohnung wohnungsnummer wohnungsnr whg whgnr nutzeinheit flat apartment",
  address: "address adresse",
  id:
    "identnummer identnr identifikationsnummer zählerid zählernummer zaehlernummer zählernr zaehlernr " +
    "gerätenummer gerätenr seriennummer seriennr meternumber serialnumber",
});

export function columnsFor(headings: readonly string[]): Columns {
  const names = headings.map((heading) => heading.toLowerCase().replace(/[^a-zäöü]/g, ""));
  const columns = names.map(
    (name) => COLUMNS.find((column) => name && ` ${HEADINGS[column]} `.includes(` ${name} `)) ?? null,
  );
  for (const column of COLUMNS) {
    // The number printed on a meter is not always its id, so a primary address is the safer choice.
    if (columns.includes(column) || (column === "id" && columns.includes("primary"))) continue;
    const found = FALLBACK_HEADINGS[column]?.split(" ").find((name) => names.includes(name));
    if (found) columns[names.indexOf(found)] = column;
  }
  return columns;
}

/** Reads a user's choice such as "name,,id" for a file with `count` columns. */
export function parseColumns(choice: string, count: number): Columns {
  const names = choice.split(",", count + 1);
  if (names.length <= count && names.every((name) => !name || COLUMNS.includes(name as Column))) {
    return Array.from({ length: count }, (_, index) => (names[index] || null) as Column | null);
  }
  const message = `"columns" must have up to ${count} names, each empty or one of ${COLUMNS.join(", ")}.`;
  throw new Failure("invalid-columns", message, { count });
}

export function locatesMeter(column: Column | null): boolean {
  return column === "address" || column === "id" || column === "primary";
}
