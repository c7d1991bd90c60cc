/** The entries of the event log by their codes. */
export const EVENTS = {
  started: "Gestartet ({cause}).",
  "setup-done": "Die Einrichtung wurde abgeschlossen.",
  "setup-reopened": "Die Einrichtung wurde mit der Taste erneut geöffnet.",
  "password-changed": "Das Passwort wurde geändert.",
  "password-damaged": "Das gespeicherte Passwort ist beschädigt.",
  "token-issued": "Ein Token wurde erzeugt.",
  "token-revoked": "Das Token wurde widerrufen.",
  "network-down": "Keine Netzwerkverbindung.[ {problem}]",
  "network-fallback": "Die neuen Netzwerkeinstellungen funktionieren nicht. Es gelten wieder die bisherigen.",
  "clock-set": "Die Uhr wurde gestellt (Quelle: {source}).",
  "clock-jumped": "Die Uhr ist um {seconds} s gesprungen.",
  "rtc-failed": "Der Uhrenbaustein antwortet nicht.",
  "bus-stalled": "Der Buszugriff hing fest.",
  "update-installed": "Version {version} wurde installiert.",
  "update-confirmed": "Die neue Firmware hat sich bewährt und bleibt.",
  "update-unhealthy": "Die neue Firmware hat die Probe nicht bestanden ({complaint}).",
  "update-rolled-back": "Das Gerät ist zur vorherigen Firmware zurückgekehrt.",
  "update-requested": "Das Wiederherstellungsprogramm startet, um ein Update anzunehmen.",
  "update-unchanged": "Das Wiederherstellungsprogramm hat keine andere Firmware erhalten. Die bisherige läuft wieder.",
  "safe-mode": "Das Gerät ist beim Start zweimal abgestürzt. Auslesung und Dienste sind abgeschaltet.",
  "internal-error": "Fehler im Programm ({action}): {cause}",
  "store-damaged":
    "Ein Sektor des Flash-Speichers ist beschädigt (Inhalt: {contents}). Nur Einstellungen, Zählerliste und Katalog haben eine zweite Kopie.",
  "store-repaired": "{count} beschädigte Einträge wurden aus ihrer zweiten Kopie wiederhergestellt.",
  "backup-restored":
    "Eine Sicherung wurde wiederhergestellt. Zähler: {added} hinzugefügt, {changed} geändert, {removed} entfernt.",
  "list-imported": "Eine Zählerliste wurde importiert: {added} hinzugefügt, {changed} geändert, {removed} entfernt.",
  "meter-exchanged": "Zähler {number} wurde getauscht: {id} ersetzt {previous}.",
  "meter-silent": "Zähler {number}: {problem}.",
  "meter-back": "Zähler {number} antwortet wieder.",
  "baud-fallback": "Zähler {number} wurde mit {baud} Baud wiedergefunden.",
  "schedule-wears-flash":
    "Der Flash-Speicher nutzt sich so in weniger als zehn Jahren ab. Verlängern Sie die Intervalle.",
  "schedule-overloaded":
    "Der Bus ist für die Intervalle zu langsam. Verlängern Sie sie oder erhöhen Sie die Baudraten.",
};
