import { translated } from "../../locale/language.js";

export const text = translated({
  arrived: [
    (count: number, all: number) => `Loading: ${count} of ${all} meters`,
    (count: number, all: number) => `Wird geladen: ${count} von ${all} Zählern`,
  ],
  waiting: [(count: number) => `${count} waiting to be read`, (count: number) => `${count} noch nicht ausgelesen`],
  stale: ["out of date", "veraltet"],
  noFaults: ["no faults", "keine Störung"],
  faults: [
    (count: number) => (count === 1 ? "1 needs attention" : `${count} need attention`),
    (count: number) => `${count} mit Störung`,
  ],
  empty: ["No meters yet", "Noch keine Zähler"],
  emptyAdvice: [
    "Connect the meters to the bus, and let a scan find them.",
    "Schließen Sie die Zähler an den Bus an und starten Sie eine Suche.",
  ],
  search: ["Search by name, id or address", "Name, Nummer oder Adresse suchen"],
  filter: ["Show", "Anzeigen"],
  all: ["All meters", "Alle Zähler"],
  faulty: ["With a fault", "Mit Störung"],
  order: ["Sort", "Sortieren"],
  health: ["Faults first", "Störungen zuerst"],
  name: ["By name", "Nach Name"],
  address: ["By address", "Nach Adresse"],
  medium: ["By medium", "Nach Medium"],
  age: ["By age", "Nach Alter"],
  otherMeters: ["Other meters", "Weitere Zähler"],
  noMatch: ["No meter matches", "Kein Zähler passt zur Suche"],
  showAll: ["Show all", "Alle anzeigen"],

  busDown: ["The bus is not connected", "Der Bus ist nicht verbunden"],
  allSilent: ["No meter answers", "Kein Zähler antwortet"],
  allSilentAdvice: [
    "Check the converter's power supply, and the bus for a break or a short circuit.",
    "Prüfen Sie die Versorgung des Pegelwandlers und den Bus auf Unterbrechung oder Kurzschluss.",
  ],
  timeUnknown: ["The device does not know the time", "Das Gerät kennt die Uhrzeit nicht"],
  timeUnknownAdvice: [
    "It goes on reading, and dates the values once it does.",
    "Es liest weiter aus und datiert die Werte, sobald die Uhr gestellt ist.",
  ],
  timeDiffers: ["The device's clock differs from yours", "Die Uhr des Geräts weicht von Ihrer ab"],
  timeDiffersAdvice: [(time: string) => `It shows ${time}.`, (time: string) => `Sie zeigt ${time}.`],
  noZone: ["Days and months begin at midnight UTC", "Tage und Monate beginnen um Mitternacht UTC"],
  noZoneAdvice: [
    "Choose the site's time zone before you bill.",
    "Wählen Sie vor der ersten Abrechnung die Zeitzone der Anlage.",
  ],
  chooseZone: ["Choose the time zone", "Zeitzone wählen"],
  wearsFlash: ["The storage will wear out within ten years", "Der Speicher nutzt sich in weniger als zehn Jahren ab"],
  wearsFlashAdvice: [
    "Lengthen intervals, or log fewer values.",
    "Verlängern Sie Intervalle oder zeichnen Sie weniger Werte auf.",
  ],
  overloaded: ["The bus is too slow for the intervals", "Der Bus ist für die Intervalle zu langsam"],
  overloadedAdvice: [
    "Readings come late. Lengthen intervals, or raise baud rates.",
    "Auslesungen verspäten sich. Verlängern Sie Intervalle oder erhöhen Sie Baudraten.",
  ],
  storeDamaged: ["Part of the storage is damaged", "Ein Teil des Speichers ist beschädigt"],
  storeDamagedAdvice: [
    "The event log says what was affected. Download a backup, export the history, and replace the board if it happens again.",
    "Das Ereignisprotokoll nennt, was betroffen ist. Laden Sie eine Sicherung herunter, exportieren Sie den Verlauf und tauschen Sie die Platine, wenn es sich wiederholt.",
  ],
  toEvents: ["To the event log", "Zum Ereignisprotokoll"],
});
