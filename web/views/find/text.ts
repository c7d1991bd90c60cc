import type { BatchResult } from "../../api/types.js";
import { translated } from "../../locale/language.js";

export const text = translated({
  scan: ["Scan the bus", "Bus durchsuchen"],
  scanAdvice: [
    "Finds every meter by its addresses, and changes nothing in them. Listed meters go on being read.",
    "Findet alle Zähler anhand ihrer Adressen und ändert nichts an ihnen. Die laufende Auslesung geht weiter.",
  ],
  start: ["Start the scan", "Suche starten"],
  again: ["Scan again", "Erneut suchen"],
  stop: ["Stop", "Anhalten"],
  options: ["Options", "Optionen"],
  progress: ["Progress of the scan", "Fortschritt der Suche"],
  done: [(span: string) => `The scan took ${span}.`, (span: string) => `Die Suche hat ${span} gedauert.`],
  old: [(age: string) => `The last scan was ${age}`, (age: string) => `Die letzte Suche war ${age}`],
  oldAdvice: [
    "Its results may be out of date. Scan again if meters or addresses have changed since.",
    "Ihre Ergebnisse sind möglicherweise veraltet. Suchen Sie erneut, wenn sich Zähler oder Adressen geändert haben.",
  ],
  stopped: ["The scan was stopped before its end.", "Die Suche wurde vorzeitig angehalten."],
  found: [
    (count: number) => (count === 1 ? "1 meter found" : `${count} meters found`),
    (count: number) => `${count} Zähler gefunden`,
  ],
  nameThem: ["Type a name beside each, such as its flat.", "Geben Sie jedem einen Namen, etwa den der Wohnung."],
  nothing: ["No meter answered", "Kein Zähler hat geantwortet"],
  nothingAdvice: [
    "Check the converter's power and the two bus wires. Then try the option for slow meters.",
    "Prüfen Sie die Versorgung des Pegelwandlers und die beiden Busadern. Versuchen Sie es dann mit der Option für langsame Zähler.",
  ],
  addAll: ["Add all", "Alle hinzufügen"],
  addOne: [(title: string) => `Add ${title}`, (title: string) => `${title} hinzufügen`],
  nameOf: [(title: string) => `Name of ${title}`, (title: string) => `Name für ${title}`],
  name: ["Name", "Name"],
  saving: ["Saving…", "Wird gespeichert …"],
  notSaved: [
    (name: string) => `Saving “${name}” failed.`,
    (name: string) => `Das Speichern von „${name}“ ist fehlgeschlagen.`,
  ],
  added: [(count: string) => `${count} added.`, (count: string) => `${count} hinzugefügt.`],
  toOverview: ["To the overview", "Zur Übersicht"],
  collision: [
    "Several meters answer to address {address} and cannot be told apart. Connect them one at a time and give each its own address.",
    "Unter Adresse {address} antworten mehrere Zähler, die sich nicht unterscheiden lassen. Schließen Sie sie einzeln an und geben Sie jedem eine eigene Adresse.",
  ],
  "no-data": [
    "A meter acknowledges at address {address} but sends no data. Add it by its address, and give it the extra request 50 in its settings.",
    "Unter Adresse {address} quittiert ein Zähler, sendet aber keine Daten. Fügen Sie ihn per Adresse hinzu und tragen Sie in seinen Einstellungen die Zusatzanfrage 50 ein.",
  ],
  "stray-bytes": [
    "Stray bytes follow most requests. Check the cable and the converter's load.",
    "Auf die meisten Anfragen folgen Störbytes. Prüfen Sie das Kabel und die Last am Pegelwandler.",
  ],

  byAddress: ["Add by address", "Per Adresse hinzufügen"],
  list: ["Meter list as a file", "Zählerliste als Datei"],
  listAdvice: [
    "A CSV file for a spreadsheet. To import, one column with ids or addresses is enough. You see what will change first.",
    "Eine CSV-Datei für die Tabellenkalkulation. Für den Import genügt eine Spalte mit Identnummern oder Adressen. Sie sehen vorher, was sich ändert.",
  ],
  chooseFile: ["Choose a file", "Datei auswählen"],
  ignoreColumn: ["Ignore", "Nicht verwenden"],
  columnNumber: [(number: number) => `Column ${number}`, (number: number) => `Spalte ${number}`],
  columnOf: [(heading: string) => `Use of column ${heading}`, (heading: string) => `Verwendung der Spalte ${heading}`],
  wouldChange: [
    ({ added, changed, removed }: BatchResult) => `Meters: ${added} to add, ${changed} to change, ${removed} to remove`,
    ({ added, changed, removed }: BatchResult) => `Zähler: ${added} neu, ${changed} zu ändern, ${removed} zu entfernen`,
  ],
  firstMeters: ["The first rows, as name and address:", "Die ersten Zeilen als Name und Adresse:"],
  exportList: ["Export", "Exportieren"],
  importList: ["Import", "Importieren"],
  replace: ["Remove the meters that are not in the file", "Zähler entfernen, die nicht in der Datei stehen"],
  removeQuestion: [(count: string) => `Remove ${count}?`, (count: string) => `${count} entfernen?`],
  replaceConsequence: [
    "Meters that are not in the file are no longer read. Their history stays.",
    "Zähler, die nicht in der Datei stehen, werden nicht mehr ausgelesen. Ihr Verlauf bleibt erhalten.",
  ],
  imported: ["The list is imported", "Die Liste wurde importiert"],
  ignored: [(names: string) => `Columns left out: ${names}.`, (names: string) => `Nicht verwendete Spalten: ${names}.`],
  wholeBus: ["Addresses and commands for the whole bus", "Adressvergabe und Befehle für den ganzen Bus"],
});
