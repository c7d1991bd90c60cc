import { translated } from "../../locale/language.js";

export const text = translated({
  history: ["History", "Verlauf"],
  values: ["Values", "Werte"],
  configure: ["Configure", "Parameter"],
  settings: ["Settings", "Einstellungen"],
  readNow: ["Read now", "Jetzt auslesen"],
  wasRead: ["The meter has been read.", "Der Zähler wurde ausgelesen."],
  readAge: [(age: string) => `Read ${age}`, (age: string) => `Ausgelesen ${age}`],
  unreadAdvice: [
    "Its values appear here after the first readout.",
    "Nach der ersten Auslesung erscheinen hier seine Werte.",
  ],

  present: ["Present values", "Aktuelle Werte"],
  dueDate: ["Due date", "Stichtag"],
  stored: ["Monthly and stored values", "Monats- und Speicherwerte"],
  storage: ["Storage", "Speicher"],
  details: ["Device data", "Gerätedaten"],
  about: ["About this meter", "Angaben zum Zähler"],
  id: ["Id", "Identnummer"],
  manufacturer: ["Manufacturer", "Hersteller"],
  version: ["Version", "Version"],
  primary: ["Primary address", "Primäradresse"],
  secondary: ["Secondary address", "Sekundäradresse"],
  replaces: ["Replaces meter", "Ersetzt Zähler"],
  flags: ["Status", "Status"],
  noFlags: ["Nothing reported", "Keine Meldung"],
  readAt: ["Last readout", "Letzte Auslesung"],
  reads: ["Readouts since start-up", "Auslesungen seit dem Start"],
  failedAttempts: ["Failed attempts", "Fehlversuche"],
  copyTelegram: ["Copy the last telegram", "Letztes Telegramm kopieren"],
  telegram: ["Last telegram", "Letztes Telegramm"],

  series: ["Value to show", "Angezeigter Wert"],
  period: ["Period", "Zeitraum"],
  hours: ["Hours", "Stunden"],
  days: ["Days", "Tage"],
  months: ["Months", "Monate"],
  day: ["Day", "Tag"],
  week: ["Week", "Woche"],
  month: ["Month", "Monat"],
  consumption: ["Consumption", "Verbrauch"],
  range: ["Lowest to highest", "Tiefst- bis Höchstwert"],
  noHistory: ["No history yet", "Noch kein Verlauf"],
  noHistoryAdvice: [
    "It begins with the first readout, and needs the device to know the time.",
    "Er beginnt mit der ersten Auslesung und setzt voraus, dass das Gerät die Uhrzeit kennt.",
  ],
  csvShown: ["This period as CSV", "Zeitraum als CSV"],
  csvAll: ["All history as CSV", "Gesamter Verlauf als CSV"],

  advanced: ["For meters that need more", "Für Zähler mit Sonderbehandlung"],
  removeMeter: ["Remove the meter", "Zähler entfernen"],
  removeQuestion: [(name: string) => `Remove “${name}”?`, (name: string) => `„${name}“ entfernen?`],
  removeConsequence: [
    "It is no longer read, and its name and key are forgotten. Its history stays in the export of all meters.",
    "Er wird nicht mehr ausgelesen; Name und Schlüssel werden gelöscht. Sein Verlauf bleibt im Export aller Zähler erhalten.",
  ],
  saveQuestion: ["Save this change?", "Diese Änderung speichern?"],
  saveAnyway: ["Save anyway", "Trotzdem speichern"],
  notSent: [
    (name: string) => `${name} (not sent by the meter)`,
    (name: string) => `${name} (vom Zähler nicht gesendet)`,
  ],
  missing: [
    "Chosen for logging, but not sent by the meter",
    "Zur Aufzeichnung gewählt, aber vom Zähler nicht gesendet",
  ],
  stale: ["From an earlier readout", "Aus einer früheren Auslesung"],

  exchange: ["Meter exchange", "Zählerwechsel"],
  exchangeAdvice: [
    (id: string, previous: string) =>
      `Meter ${id} is recorded as replacing ${previous}. If that was a mistake, such as a mistyped address, undo it.`,
    (id: string, previous: string) =>
      `Zähler ${id} ist als Nachfolger von ${previous} verzeichnet. War das ein Versehen, etwa eine falsch eingegebene Adresse, machen Sie es rückgängig.`,
  ],
  rightAddress: ["Address of the right meter", "Adresse des richtigen Zählers"],
  automatic: ["Automatic", "Automatisch"],
  undo: ["Undo the exchange", "Wechsel rückgängig machen"],
  undoQuestion: ["Undo the exchange?", "Zählerwechsel rückgängig machen?"],
  undoConsequence: [
    "The readings of the meter that was read by mistake leave this meter's history and reports.",
    "Die Werte des versehentlich ausgelesenen Zählers werden aus dem Verlauf und den Berichten dieses Zählers entfernt.",
  ],
  undone: ["The exchange is undone.", "Der Zählerwechsel wurde rückgängig gemacht."],
});
