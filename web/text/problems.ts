import { lookUp, translated } from "../locale/language.js";

/** What is wrong with a meter, by its code: a title, then after the bar what to do. */
const PROBLEMS = translated({
  "no-answer": [
    "No answer|Check its wiring, address and baud rate.",
    "Keine Antwort|Prüfen Sie Verdrahtung, Adresse und Baudrate.",
  ],
  "cut-short": [
    "Answer breaks off|Check for a loose contact or an overloaded converter.",
    "Antwort bricht ab|Prüfen Sie auf Wackelkontakte und ob der Pegelwandler überlastet ist.",
  ],
  garbled: [
    "Answer damaged|Check the wiring, or try a lower baud rate.",
    "Antwort gestört|Prüfen Sie die Verdrahtung oder wählen Sie eine niedrigere Baudrate.",
  ],
  collision: [
    "Address conflict|Several meters share this address. Scan the bus and give each its own.",
    "Adresskonflikt|Mehrere Zähler haben diese Adresse. Starten Sie eine Suche und geben Sie jedem eine eigene.",
  ],
  "wrong-meter": [
    "Wrong meter answers|Give the meter that answers late a longer timeout.",
    "Falscher Zähler|Geben Sie dem Zähler, der zu spät antwortet, eine längere Wartezeit.",
  ],
  "bus-noise": [
    "Noise on the bus|Check for a short circuit, and the converter's power.",
    "Bus gestört|Prüfen Sie auf Kurzschluss und die Versorgung des Pegelwandlers.",
  ],
  "line-down": [
    "Bus not connected|Check the converter and its connection.",
    "Bus getrennt|Prüfen Sie den Pegelwandler und seinen Anschluss.",
  ],
  encrypted: [
    "Key missing|Enter the key from the meter's supplier in its settings.",
    "Schlüssel fehlt|Tragen Sie in den Einstellungen des Zählers den Schlüssel des Lieferanten ein.",
  ],
  "wrong-key": [
    "Wrong key|Check that the key in its settings is this meter's.",
    "Falscher Schlüssel|Prüfen Sie, ob der eingetragene Schlüssel zu diesem Zähler gehört.",
  ],
  "no-identity": [
    "Cannot be decrypted|Its telegram lacks its address. List the meter by its full secondary address.",
    "Nicht entschlüsselbar|Im Telegramm fehlt die Adresse. Tragen Sie die vollständige Sekundäradresse ein.",
  ],
  "unsupported-encryption": [
    "Unknown encryption|Have the meter set to security mode 5 or 7.",
    "Unbekannte Verschlüsselung|Lassen Sie den Zähler auf Modus 5 oder 7 einstellen.",
  ],
  "module-fault": [
    "Module fault|The M-Bus module has lost contact with the calculator. Reseat it.",
    "Modul gestört|Das M-Bus-Modul hat keinen Kontakt zum Rechenwerk. Stecken Sie es neu auf.",
  ],
  "readout-incomplete": [
    "Readout incomplete|It broke off, so some values are from an earlier one. Check the wiring, or give the meter a longer timeout.",
    "Auslesung unvollständig|Sie ist abgebrochen, manche Werte stammen aus einer früheren. Prüfen Sie die Verdrahtung oder geben Sie dem Zähler eine längere Wartezeit.",
  ],
  "duplicate-meter": [
    "Listed twice|The meter that answers is on the list already, so nothing is logged here. Correct this entry's address, or remove it.",
    "Doppelt eingetragen|Der antwortende Zähler steht bereits in der Liste, daher wird hier nichts aufgezeichnet. Korrigieren Sie die Adresse oder entfernen Sie diesen Eintrag.",
  ],
  "alternating-meters": [
    "Address conflict|Several meters answer in turn at this address. Give each its own.",
    "Adresskonflikt|Unter dieser Adresse antworten abwechselnd mehrere Zähler. Geben Sie jedem eine eigene.",
  ],
  "no-values": [
    "No values|The meter sends none of the logged values. Choose others in its settings.",
    "Keine Werte|Der Zähler sendet keinen der aufgezeichneten Werte. Wählen Sie in seinen Einstellungen andere.",
  ],
  "store-full": [
    "Not logged|The storage is full. Remove meters, or log fewer values.",
    "Nicht aufgezeichnet|Der Speicher ist voll. Entfernen Sie Zähler oder zeichnen Sie weniger Werte auf.",
  ],
  "status-power-low": [
    "Battery low|Have the battery or the meter replaced soon.",
    "Batterie schwach|Lassen Sie die Batterie oder den Zähler bald tauschen.",
  ],
  "status-permanent-error": [
    "Meter defective|It reports a permanent error. Have it checked or replaced.",
    "Zähler defekt|Er meldet einen dauerhaften Fehler. Lassen Sie ihn prüfen oder tauschen.",
  ],
  "status-eeprom-error": [
    "Memory error|The meter may have lost its settings. Check them, or have it replaced.",
    "Speicherfehler|Der Zähler hat womöglich seine Parameter verloren. Prüfen Sie sie oder lassen Sie ihn tauschen.",
  ],
  "status-temporary-error": [
    "Temporary error|If it lasts, look up the code on the meter's display.",
    "Vorübergehender Fehler|Bleibt er bestehen, schlagen Sie den Fehlercode aus der Zähleranzeige nach.",
  ],
  "status-alarm": [
    "Alarm|Look at the meter's display and its manual.",
    "Alarm|Sehen Sie auf der Anzeige des Zählers und in seiner Anleitung nach.",
  ],
});

const OTHER = translated({
  status: [
    "Meter reports an error|Look at the meter's display and its manual.",
    "Zähler meldet Fehler|Sehen Sie auf der Anzeige des Zählers und in seiner Anleitung nach.",
  ],
  factoryAddress: [
    "Address conflict|New meters all have address 0, so several probably answer. Scan the bus and add each by its id, or assign addresses.",
    "Adresskonflikt|Neue Zähler haben alle die Adresse 0, vermutlich antworten mehrere. Starten Sie eine Suche und fügen Sie jeden per Identnummer hinzu, oder vergeben Sie Adressen.",
  ],
  unread: [
    "Not understood|Read the meter again to see the details.",
    "Nicht auswertbar|Lesen Sie den Zähler erneut aus, um Einzelheiten zu sehen.",
  ],
});

export function problemText(code: string, address?: string): { title: string; advice: string } {
  const isReported = code.startsWith("status-") || code === "application-error";
  const isShared = address === "0" && (code === "garbled" || code === "collision");
  const known = isShared ? OTHER.factoryAddress : lookUp(PROBLEMS, code);
  const [title = "", advice = ""] = (known ?? (isReported ? OTHER.status : OTHER.unread)).split("|");
  return { title, advice };
}
