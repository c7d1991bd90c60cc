import type { Details } from "../../modules/base/failure.js";
import { german, lookUp, translated } from "../locale/language.js";
import { fieldLabels, type LabelOf } from "./fields.js";
import { CONFIRMATIONS, DETAILS, FAILURES } from "./german/failures.js";
import { fill } from "./template.js";

/** A failure, a confirmation or an event, as the device words it in English. */
export interface Message {
  readonly code: string;
  readonly message: string;
  readonly details?: Details | undefined;
}

/** The page's own failures, those that come as a bare code, and those whose message is written for users of the API. */
const PAGE_FAILURES = translated({
  unreachable: [
    "The device does not answer. Check that it has power and that you are in its network.",
    "Das Gerät antwortet nicht. Prüfen Sie die Stromversorgung und ob Sie im selben Netzwerk sind.",
  ],
  "connection-lost": [
    "The device did not answer, so this may or may not have been carried out. Check once it is back.",
    "Das Gerät hat nicht geantwortet. Ob der Vorgang ausgeführt wurde, ist offen. Prüfen Sie es, sobald es wieder erreichbar ist.",
  ],
  "unknown-host": [
    "The device does not know this name. Open it by its IP address, and add the name under “Access”.",
    "Das Gerät kennt diesen Namen nicht. Öffnen Sie es über seine IP-Adresse und tragen Sie den Namen unter „Zugang“ ein.",
  ],
  "invalid-certificate": [
    "Paste exactly one certificate, from BEGIN CERTIFICATE to END CERTIFICATE.",
    "Fügen Sie genau ein Zertifikat ein, von BEGIN CERTIFICATE bis END CERTIFICATE.",
  ],
  "invalid-time": [
    "This time cannot be right. Check the clock of your phone or computer.",
    "Diese Uhrzeit kann nicht stimmen. Prüfen Sie die Uhr Ihres Smartphones oder Computers.",
  ],
  "http-status": [
    "The device answered with HTTP status {status}.",
    "Das Gerät hat mit HTTP-Status {status} geantwortet.",
  ],
  "passwords-differ": [
    "The two passwords differ. Type both again.",
    "Die Passwörter stimmen nicht überein. Geben Sie beide erneut ein.",
  ],
  "invalid-network": [
    "“{field}” is missing or does not fit the other network settings.",
    "„{field}“ fehlt oder passt nicht zu den übrigen Netzwerkeinstellungen.",
  ],
  "invalid-time-source": [
    "Check “{field}”. A clock chip needs two different pins, and a server's port is from 1 to 65535.",
    "Prüfen Sie „{field}“. Ein Uhrenbaustein braucht zwei verschiedene Pins, und ein Port liegt zwischen 1 und 65535.",
  ],
  "mqtt-incomplete": ["Fill in “{field}” as well.", "Füllen Sie auch „{field}“ aus."],
  "no-header": [
    "No column is known to hold the meters' id or address. Choose one, or give it the heading “id” or “address”.",
    "Keine Spalte ist als Identnummer oder Adresse der Zähler erkannt. Wählen Sie eine aus, oder überschreiben Sie sie mit „Identnummer“ oder „Primäradresse“.",
  ],
  "nothing-to-set": ["Change at least one value.", "Ändern Sie mindestens einen Wert."],
  "network-not-found": [
    "The network was not found. Check its name, and that it is in range on 2.4 GHz.",
    "Das WLAN wurde nicht gefunden. Prüfen Sie den Namen und ob es auf 2,4 GHz in Reichweite ist.",
  ],
  "wrong-passphrase": ["The network refused the passphrase.", "Das WLAN hat das Passwort abgelehnt."],
  "connection-failed": [
    "The connection failed. Move the device or the router closer.",
    "Die Verbindung ist fehlgeschlagen. Verringern Sie den Abstand zum Router.",
  ],
  "no-address": [
    "The network gave the device no address. Check its DHCP server, or enter a static address.",
    "Das Netzwerk hat keine IP-Adresse vergeben. Prüfen Sie den DHCP-Server oder tragen Sie eine feste Adresse ein.",
  ],
});

const ROW = translated({
  row: ["Row {place}: {text} Nothing was changed.", "Zeile {place}: {text} Es wurde nichts geändert."],
  item: ["Item {place}: {text} Nothing was changed.", "Eintrag {place}: {text} Es wurde nichts geändert."],
});

/** The device's own words stand in for a code that the page does not know. Fields are named by their labels. */
export function failureText({ code, message, details = {} }: Message, labelOf?: LabelOf): string {
  const template = lookUp(PAGE_FAILURES, code) ?? german(FAILURES, code);
  const names = code === "unknown-field" ? "" : String(details.field ?? details.fields ?? "");
  const labels = fieldLabels(names, labelOf);
  const text =
    template && fill(template, { ...germanDetails(code, details), ...(names && { field: labels, fields: labels }) });
  if (!text && labels === names) return message;
  if (!text) return message.replace(message.includes(`"${names}"`) ? `"${names}"` : names, () => `“${labels}”`);
  const unit = (["row", "item"] as const).find((each) => each in details);
  return unit ? fill(ROW[unit], { place: details[unit]!, text })! : text;
}

export function germanDetails(code: string, details: Details): Details {
  const entries = Object.entries(details);
  return Object.fromEntries(
    entries.map(([name, value]) => [name, german(DETAILS, `${code}.${name}.${value}`) ?? value]),
  );
}

export function codeText(code: string): string {
  return failureText({ code, message: code });
}

export function confirmationText({ code, message, details = {} }: Message): string {
  const own = fill(german(CONFIRMATIONS, code) ?? "", details);
  if (!own) return message;
  const dueDate = code !== "due-date-before-clock" && fill(CONFIRMATIONS["due-date-before-clock"], details);
  const toAll = "toAll" in details && fill(CONFIRMATIONS["to-all"], { address: details.toAll! });
  return [own, dueDate, toAll].filter(Boolean).join(" ");
}
