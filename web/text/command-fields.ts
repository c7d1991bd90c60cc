import { HARMLESS_DATA, HARMLESS_FRAME } from "../../modules/mbus/master/console-effect.js";
import { translated } from "../locale/language.js";

/** The fields of commands, and what devices tell about themselves, in the form that fields.ts describes. */
export const COMMAND_FIELDS = translated({
  "device.address": ["Primary address", "Primäradresse"],
  id: ["Id", "Identnummer"],
  "set-clock.time": [
    "Date and time|Leave it empty to set the present time.",
    "Datum und Uhrzeit|Bleibt das Feld leer, gilt die aktuelle Zeit.",
  ],
  time: ["Date and time", "Datum und Uhrzeit"],
  counter: ["Counter", "Zählerstand"],
  digits: ["Digits of the register", "Stellen des Zählwerks"],
  dueDate: ["Due date", "Stichtag"],
  dueDateValue: ["Value on the due date", "Stichtagswert"],
  nextDueDate: ["Next due date", "Nächster Stichtag"],
  telegram: ["Telegram", "Telegramm"],
  generation: ["Generation", "Generation"],
  storedMonths: ["Stored months", "Gespeicherte Monate"],
  eepromError: ["Memory error", "Speicherfehler"],
  writeProtected: ["Write protection", "Schreibschutz"],

  "device.port": ["Port", "Port"],
  "device.unit": ["Unit|What one step of the counter is worth.", "Einheit|Der Wert eines Zählschritts."],
  numerator: ["Pulse weight: numerator|In steps of the counter.", "Impulswertigkeit: Zähler|In Zählschritten."],
  denominator: ["Pulse weight: denominator", "Impulswertigkeit: Nenner"],
  tariffA: ["Tariff A|Port 2 switches the tariff of port 1.", "Tarif A|Port 2 schaltet den Tarif von Port 1."],
  tariffB: ["Tariff B|Port 4 switches the tariff of port 3.", "Tarif B|Port 4 schaltet den Tarif von Port 3."],
  sampling: ["Sampling time", "Abtastzeit"],
  contacts: ["Contacts", "Kontakte"],

  counter1: ["Counter 1", "Zählerstand 1"],
  counter2: ["Counter 2", "Zählerstand 2"],
  counter3: ["Counter 3", "Zählerstand 3"],
  weight: ["Pulse weight", "Impulswertigkeit"],
  weight1: ["Pulse weight 1", "Impulswertigkeit 1"],
  weight2: ["Pulse weight 2", "Impulswertigkeit 2"],
  weight3: ["Pulse weight 3", "Impulswertigkeit 3"],
  "device.interval": ["Storage interval", "Speicherintervall"],

  sensor: ["Sensor", "Sensor"],
  "plmaster-address.address": [
    "Primary address|For all sensors, the first of 60.",
    "Primäradresse|Bei allen Sensoren die erste von 60.",
  ],
  "plmaster-id.id": [
    "Id|For all sensors, the last two digits become 01 to 60.",
    "Identnummer|Bei allen Sensoren werden die letzten beiden Stellen zu 01 bis 60.",
  ],
  "plmaster-baud.address": ["Send to address", "Senden an Adresse"],

  firmware: ["Firmware", "Firmware"],
  f0Warning: ["F0 warning (dirt)", "F0-Vorwarnung (Verschmutzung)"],
  mounting: ["Mounted in", "Einbauort"],
  autoBaud: ["Detect the baud rate", "Baudrate automatisch erkennen"],
  legacy: ["Use the legacy telegram", "Altes Telegrammformat verwenden"],
  content: ["Content", "Inhalt"],
  records: ["Records", "Datensätze"],
  method: ["Method", "Verfahren"],
  locked: ["User lock", "Benutzersperre"],
  "unlock.key": ["Key from the manufacturer", "Schlüssel des Herstellers"],
  keyFormat: ["The key is written as", "Schreibweise des Schlüssels"],
  subcode: ["Subcode in hex", "Subcode in Hex"],
  first: ["First address to give", "Erste zu vergebende Adresse"],

  "scan.method": ["Search by||Both kinds of address", "Suchen nach||Beiden Adressarten"],
  bauds: ["Baud rates", "Baudraten"],
  mask: [
    "Only ids that match|F stands for any digit, as in 1234FFFF.",
    "Nur passende Identnummern|F steht für jede Ziffer, etwa 1234FFFF.",
  ],
  patient: [
    "Wait for slow meters|Takes longer, and asks everything twice.",
    "Auf langsame Zähler warten|Dauert länger, da alles zweimal abgefragt wird.",
  ],
  "console.address": ["Address|Primary, id or secondary.", "Adresse|Primär-, Ident- oder Sekundäradresse."],
  hex: [
    `Bytes in hex|The CI field and its data, such as ${HARMLESS_DATA}, which changes nothing.`,
    `Bytes in Hex|CI-Feld und Daten, etwa ${HARMLESS_DATA}, das nichts ändert.`,
  ],
  "frame.hex": [`Bytes in hex|Such as ${HARMLESS_FRAME}.`, `Bytes in Hex|Etwa ${HARMLESS_FRAME}.`],
  wholeFrame: [
    "This is a whole frame, with its address and checksum",
    "Vollständiges Telegramm mit Adresse und Prüfsumme",
  ],
});
