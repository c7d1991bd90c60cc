import { translated } from "../../locale/language.js";

export const text = translated({
  title: ["Consumption report", "Verbrauchsbericht"],
  print: ["Print", "Drucken"],
  csv: ["CSV", "CSV"],
  start: ["At the start", "Anfangsstand"],
  end: ["At the end", "Endstand"],
  consumption: ["Consumption", "Verbrauch"],
  removed: ["Removed", "Entfernt"],
  empty: ["Nothing was logged in this period", "In diesem Zeitraum wurde nichts aufgezeichnet"],
  emptyAdvice: ["Choose another period.", "Wählen Sie einen anderen Zeitraum."],
  printed: [(date: string) => `printed ${date}`, (date: string) => `gedruckt am ${date}`],

  period: ["Period", "Zeitraum"],
  month: ["Month", "Monat"],
  year: ["Year", "Jahr"],
  billingYear: ["Billing year", "Abrechnungsjahr"],
  dates: ["Dates", "Von–bis"],
  firstDay: ["First day", "Erster Tag"],
  lastDay: ["Last day", "Letzter Tag"],
  show: ["Show", "Anzeigen"],
  keyDates: ["Key dates", "Stichtage"],

  meterReadings: ["Meter readings", "Zählerstände"],
  estimated: ["Estimated", "Geschätzt"],
  estimateLegend: [
    "≈ Estimated: there is no reading at the start or the end of the period, so the value there was interpolated between the readings around it.",
    "≈ Geschätzt: Zum Beginn oder Ende des Zeitraums fehlt eine Ablesung. Der Stand wurde zeitanteilig aus den Ablesungen davor und danach berechnet.",
  ],
  stored: ["Stored by the meter", "Im Zähler gespeichert"],
  installed: ["New meter", "Neuer Zähler"],
  takenOut: ["Old meter", "Alter Zähler"],
  removedMeter: [(id: string) => `Removed meter ${id}`, (id: string) => `Entfernter Zähler ${id}`],

  flats: ["Flats", "Wohnungen"],
  flat: ["Flat", "Wohnung"],
  removedNotSummed: [
    "Meters that were removed from the list belong to no flat. Their consumption is in none of the sums.",
    "Aus der Liste entfernte Zähler gehören zu keiner Wohnung. Ihr Verbrauch ist in keiner Summe enthalten.",
  ],
  mainMeters: ["Main meters", "Hauptzähler"],
  mainMeter: ["Main meter", "Hauptzähler"],
  below: ["Sum below it", "Unterzähler"],
  difference: ["Difference", "Differenz"],
  notComparable: ["Readings are missing", "Es fehlen Werte"],
  submeters: [
    (count: number) => (count === 1 ? "1 meter below it" : `${count} meters below it`),
    (count: number) => `${count} Unterzähler`,
  ],
  fromMegajoules: [
    (amount: string) => `${amount} converted at 3.6 MJ per kWh`,
    (amount: string) => `${amount} umgerechnet mit 3,6 MJ je kWh`,
  ],

  information: ["Monthly consumption information", "Monatliche Verbrauchsinformation"],
  informationAdvice: [
    "Heating and hot water for the tenants, with one flat on each printed page.",
    "Heizung und Warmwasser für die Mieter, gedruckt mit einer Wohnung je Seite.",
  ],
  showInformation: ["Show for all flats", "Für alle Wohnungen anzeigen"],
  informationFor: [
    (month: string) => `Consumption information for ${month}`,
    (month: string) => `Verbrauchsinformation für ${month}`,
  ],
  building: ["Building", "Gebäude"],
  allBuildings: ["All buildings", "Alle Gebäude"],
  hotWaterTemperature: ["Mean temperature of the hot water", "Mittlere Warmwassertemperatur"],
  hotWaterAt: [(degrees: number) => `${degrees} °C hot water`, (degrees: number) => `${degrees} °C Warmwasser`],
  heating: ["Heating", "Heizung"],
  hotWater: ["Hot water", "Warmwasser"],
  average: [
    (count: number) => `Average flat (of ${count})`,
    (count: number) => `Durchschnittswohnung (aus\u00a0${count})`,
  ],
  averageLegend: [
    "The average is that of this building's flats with complete values for the month, whatever their size.",
    "Der Durchschnitt ist das Mittel der Wohnungen dieses Gebäudes mit vollständigen Monatswerten, unabhängig von ihrer Größe.",
  ],
  fromVolume: [(amount: string) => `from ${amount}`, (amount: string) => `aus ${amount}`],
  hotWaterConversion: [
    (degrees: number, factor: string) =>
      `Hot water is converted by § 9 (2) Heizkostenverordnung: 2.5 × (${degrees} °C − 10 °C) = ${factor} kWh per m³.`,
    (degrees: number, factor: string) =>
      `Warmwasser ist nach § 9 Abs. 2 Heizkostenverordnung umgerechnet: 2,5 × (${degrees} °C − 10 °C) = ${factor} kWh je m³.`,
  ],
  allocators: [
    "The units of heat cost allocators are not converted to kWh, and are not included.",
    "Die Einheiten von Heizkostenverteilern werden nicht in kWh umgerechnet und sind nicht enthalten.",
  ],
  legalBasis: [
    "Information under § 6a Heizkostenverordnung, not a bill",
    "Information nach § 6a Heizkostenverordnung, keine Abrechnung",
  ],
  noFlats: ["No flat has a meter for heating or hot water", "Keine Wohnung hat einen Wärme- oder Warmwasserzähler"],
  noFlatsAdvice: [
    "Enter the flat in each meter's settings.",
    "Tragen Sie die Wohnung in den Einstellungen der Zähler ein.",
  ],

  dialect: ["Format of all CSV files", "Format aller CSV-Dateien"],
  en: ["English Excel", "Englisches Excel"],
  "de-excel": ["German Excel", "Deutsches Excel"],
  de: ["Semicolons, English headings, ISO times", "Semikolon, englische Überschriften, ISO-Zeiten"],
  plain: ["Plain, for scripts", "Einfach, für Skripte"],
  export: ["Export the history", "Verlauf exportieren"],
  exportAdvice: [
    "The values of all meters as CSV, for a spreadsheet. A large site takes some minutes.",
    "Die Werte aller Zähler als CSV für die Tabellenkalkulation. Bei großen Anlagen dauert das einige Minuten.",
  ],
  monthly: ["Monthly values", "Monatswerte"],
  daily: ["Daily values", "Tageswerte"],
  all: ["Everything", "Alle Werte"],
});
