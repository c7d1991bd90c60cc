import type { BatchResult } from "../api/types.js";
import { translated } from "../locale/language.js";

export const common = translated({
  meters: ["Meters", "Zähler"],
  meter: ["Meter", "Zähler"],
  reports: ["Reports", "Berichte"],
  settings: ["Settings", "Einstellungen"],
  password: ["Password", "Passwort"],
  logIn: ["Log in", "Anmelden"],
  save: ["Save", "Speichern"],
  saved: ["Saved.", "Gespeichert."],
  cancel: ["Cancel", "Abbrechen"],
  back: ["Back", "Zurück"],
  add: ["Add", "Hinzufügen"],
  remove: ["Remove", "Entfernen"],
  copy: ["Copy", "Kopieren"],
  copied: ["Copied.", "Kopiert."],
  retry: ["Try again", "Erneut versuchen"],
  yes: ["Yes", "Ja"],
  no: ["No", "Nein"],
  noValue: ["no value", "kein Wert"],
  address: ["Address", "Adresse"],
  baud: ["baud", "Baud"],
  unread: ["Not read yet", "Noch nicht ausgelesen"],
  send: ["Send", "Senden"],
  findMeters: ["Find meters", "Zähler suchen"],
  loading: ["Loading…", "Wird geladen …"],
  loadFailed: ["This could not be loaded", "Das Laden ist fehlgeschlagen"],
  unreachable: ["The device does not answer", "Das Gerät antwortet nicht"],
  unreachableAdvice: [
    "Check that it has power and that you are in its network. The page keeps trying.",
    "Prüfen Sie die Stromversorgung und ob Sie im selben Netzwerk sind. Die Seite versucht es weiter.",
  ],
  ambiguous: [
    (mark: string) => `This could mean two numbers. Use “${mark}” for decimals, and no thousands separator.`,
    (mark: string) => `Die Zahl ist mehrdeutig. Verwenden Sie „${mark}“ als Dezimalzeichen und kein Tausenderzeichen.`,
  ],
  missing: ["Fill this in.", "Füllen Sie dieses Feld aus."],
  checkHidden: [
    (label: string) => `Check “${label}”, which is folded away or switched off.`,
    (label: string) => `Prüfen Sie „${label}“. Das Feld ist eingeklappt oder abgeschaltet.`,
  ],
  keptSecret: ["Stored; type to replace", "Gespeichert; hier ersetzen"],
  eraseSecret: ["Erase the stored one", "Gespeicherten Wert löschen"],
  listChanges: [
    ({ added, changed, removed }: BatchResult) => `Meters: ${added} added, ${changed} changed, ${removed} removed.`,
    ({ added, changed, removed }: BatchResult) =>
      `Zähler: ${added} hinzugefügt, ${changed} geändert, ${removed} entfernt.`,
  ],
  meterCount: [(count: number) => (count === 1 ? "1 meter" : `${count} meters`), (count: number) => `${count} Zähler`],
  restartConsequence: [
    "It is gone for some seconds, and you will have to log in again. Meters and history stay.",
    "Es ist einige Sekunden nicht erreichbar, danach melden Sie sich neu an. Zähler und Verlauf bleiben erhalten.",
  ],
});
