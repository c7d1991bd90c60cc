import { Failure } from "../../base/failure.js";
import { parseJson } from "../../base/parse-json.js";
import { toUtf8 } from "../../base/utf8.js";
import { ID_LENGTH } from "../../mbus/master/mask.js";
import { mediumName } from "../../mbus/records/media.js";
import type { Column, Columns } from "./columns.js";

/** The cells of a row that are not empty. */
export type Cells = Partial<Record<Column, string>>;

const SECONDARY_LENGTH = 16;

/**
 * Makes a row into the input that the meter list takes, repairing what a spreadsheet did to it.
 * In a file without a column for the name, the flat names the meter.
 */
export function inputOf(cells: Cells, columns: Columns): Record<string, unknown> {
  const { addressing, id, primary, manufacturer, medium, ...input }: Record<string, unknown> = cells;
  input.address = addressOf(cells);
  for (const name of ["name", "building", "flat"] as const) {
    if (cells[name]) input[name] = cells[name].replace(/\s*[\t\r\n]\s*/g, " ");
  }
  if (input.flat && !columns.includes("name")) input.name = input.flat;
  for (const name of ["baud", "interval", "timeout", "mainMeter"] as const) {
    if (cells[name]) input[name] = wholeNumber(cells[name]);
  }
  for (const name of ["extraRequestInstead", "wakeUp", "msbFirst"] as const) {
    if (cells[name]) input[name] = cells[name].replace(/^(wahr|ja)$/i, "true").replace(/^(falsch|nein)$/i, "false");
  }
  if (cells.fabricationNumber) input.fabricationNumber = restoreId(cells.fabricationNumber);
  if (cells.logged) input.logged = cells.logged.toLowerCase().split(/\s+/, 17);
  if (cells.channels) input.channels = parseJson(toUtf8(cells.channels));
  if (cells.overrides) input.overrides = parseJson(toUtf8(cells.overrides));
  return input;
}

/** Whether a cell under "Adresse" is meant for the post, and not for the bus. */
export function isStreet(cell: string): boolean {
  return /[^\dA-Fa-f\s.,'+]/.test(cell);
}

function addressOf(cells: Cells): string {
  const { address, addressing, id, primary } = cells;
  if (address) {
    const small = /^\d{1,3}$/.test(wholeNumber(address));
    return small && addressing?.toLowerCase() !== "id" ? wholeNumber(address) : secondaryOf(address, cells);
  }
  // Many meters share one primary address, but an id is a meter's own.
  if (id) return secondaryOf(id, cells);
  if (primary && /^\d{1,3}$/.test(wholeNumber(primary))) return wholeNumber(primary);
  throw new Failure("missing-address", "It has neither an id nor a primary address from 0 to 250.");
}

/** An id, or a secondary address that no spreadsheet has changed. */
function secondaryOf(cell: string, { addressing, id, medium }: Cells): string {
  const digits = restoreId(cell);
  if (digits.length === ID_LENGTH || !/^\d+$/.test(digits)) return digits;
  // Only the logger's own export has "addressing". Its columns "id" and "medium" confirm what a spreadsheet may change.
  const address = digits.padStart(SECONDARY_LENGTH, "0");
  const confirmedId = addressing && id && address.startsWith(restoreId(id));
  if (digits.length !== SECONDARY_LENGTH && !confirmedId) {
    const message = `${digits} is neither an id of up to 8 digits nor a secondary address of 16. Give the meter's M-Bus id, which is often the last 8 digits of its number.`;
    throw new Failure("invalid-id", message, { id: digits });
  }
  // Excel keeps 15 digits, and makes the 16th a zero.
  const confirmedMedium = addressing && (!medium || medium === mediumName(Number.parseInt(address.slice(-2), 16)));
  if (digits.length === SECONDARY_LENGTH && digits.endsWith("0") && !cell.startsWith("'") && !confirmedMedium) {
    const message = `The spreadsheet may have rounded ${digits}. Give its first 8 digits, or put ' before it if it is right.`;
    throw new Failure("rounded-id", message, { id: digits });
  }
  return address;
}

/** A spreadsheet takes an id for a number, and so drops its leading zeros or rounds it. */
function restoreId(cell: string): string {
  if (/E\+\d+$/i.test(cell)) {
    const message = `The spreadsheet rounded the id to ${cell}. Format the column as text and type it again.`;
    throw new Failure("rounded-id", message, { id: cell });
  }
  const digits = wholeNumber(cell.replace(/^'/, ""));
  return /^\d+$/.test(digits) ? digits.padStart(ID_LENGTH, "0") : digits;
}

/** Drops thousands separators, and the ".0" of a column of floats. No value here has a fraction. */
function wholeNumber(cell: string): string {
  if (/^\d{1,3}([.,' \u00A0\u202F]\d{3})+$/.test(cell)) return cell.replace(/\D/g, "");
  return cell.replace(/^(\d+)[.,]0{1,2}$/, "$1");
}
