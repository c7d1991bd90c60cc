const AGAIN = "Lesen Sie den Zähler erneut aus.";
const REPORT = "Bitte melden Sie das Telegramm und das Zählermodell.";
const BROKER = "Der Broker {broker}";

/** The device's failures by their codes. */
export const FAILURES = {
  "no-answer": "Keine Antwort[ von Adresse {address} mit {baud} Baud]. Prüfen Sie Verdrahtung, Adresse und Baudrate.",
  "cut-short": "Die Antwort ist abgebrochen. Prüfen Sie auf Wackelkontakte und ob der Pegelwandler überlastet ist.",
  garbled:
    "Die Antwort ist beschädigt. Prüfen Sie die Verdrahtung, wählen Sie eine niedrigere Baudrate oder suchen Sie nach einem zweiten Zähler mit dieser Adresse.",
  collision: "Mehrere Zähler antworten[ unter Adresse {address}]. Geben Sie jedem eine eigene Adresse.",
  "wrong-meter": "Ein anderer Zähler hat geantwortet. Antwortet er zu spät, geben Sie ihm eine längere Wartezeit.",
  "bus-noise":
    "Auf dem Bus liegen unerwartete Signale. Prüfen Sie auf Kurzschluss und die Versorgung des Pegelwandlers.",
  "line-down":
    "Die Verbindung zum Bus ist unterbrochen[ ({reason})]. Prüfen Sie den Pegelwandler und seinen Anschluss.",
  "bus-busy": "Zu viele Anfragen warten auf den Bus. Versuchen Sie es in einigen Sekunden erneut.",
  "invalid-address":
    "Diese Adresse ist hier ungültig. Möglich sind eine Primäradresse von 0 bis 250, eine Identnummer (8 Stellen) oder eine Sekundäradresse (16 Stellen).",
  "telegram-too-long": "Ein Telegramm fasst höchstens {max} Datenbytes.",
  "not-encodable": "Dieser Wert lässt sich nicht an den Zähler übertragen. Geben Sie einen anderen ein.",
  "scan-running": "Es läuft bereits eine Suche. Warten Sie ihr Ende ab oder beenden Sie sie.",

  "no-baud-rate": "Wählen Sie mindestens eine Baudrate.",
  "mask-needs-secondary": "Ein Filter gilt nur für die Suche nach Sekundäradressen.",
  "no-such-finding": "Das Suchergebnis ist nicht mehr aktuell. Starten Sie die Suche erneut.",
  "too-many-meters":
    "Die Suche hat {max} Zähler gefunden und fasst keine weiteren. Suchen Sie mit einem Filter in Teilen.",
  "too-many-problems":
    "Unter {max} Adressen waren die Antworten unlesbar. Prüfen Sie die Verdrahtung oder wählen Sie eine niedrigere Baudrate.",
  "invalid-frame": "Dieses Telegramm würde kein Zähler annehmen. Geben Sie ein vollständiges ein, etwa 10 7B 01 7C 16.",
  "address-mismatch": "Das Telegramm geht an Adresse {address}. Ändern Sie das Telegramm oder das Adressfeld.",

  "module-fault": "Das M-Bus-Modul hat keinen Kontakt zum Rechenwerk und sendet keine Werte. Stecken Sie es neu auf.",
  "not-a-telegram": "An Position {offset} beginnt kein Langsatz (68 L L 68).",
  "bad-length": `Das Längenfeld passt nicht zum Telegramm. ${AGAIN}`,
  "bad-checksum": `Die Prüfsumme ist falsch, daher ist kein Wert des Telegramms verlässlich. ${AGAIN}`,
  "bad-stop-byte": `Das Telegramm endet nicht mit dem Stoppzeichen 16. ${AGAIN}`,
  "telegram-cut-short": `Das Telegramm ist unvollständig. ${AGAIN}`,
  "header-cut-short": `Das Telegramm endet mitten im Kopf. ${REPORT}`,
  "record-cut-short": `Der Datensatz an Position {offset} ist unvollständig. ${REPORT}`,
  "too-many-difes": `Der Datensatz an Position {offset} hat mehr als 10 DIFE. ${REPORT}`,
  "too-many-vifes": `Der Datensatz an Position {offset} hat mehr als 10 VIFE. ${REPORT}`,
  "reserved-dif": `Das DIF an Position {offset} ist reserviert. ${REPORT}`,
  "reserved-lvar": `Das LVAR an Position {offset} ist reserviert. ${REPORT}`,
  "unsupported-ci": "Das Telegramm enthält keine M-Bus-Messwerte. Seine Daten bleiben unverändert erhalten.",
  "application-error": "Der Zähler meldet den Anwendungsfehler {error}. Lesen Sie ihn später erneut aus.",
  encrypted: "Das Telegramm ist verschlüsselt. Tragen Sie den Schlüssel ein, den Sie vom Lieferanten erhalten.",
  "no-identity": "Zum Entschlüsseln fehlt im Telegramm die Adresse. Tragen Sie die vollständige Sekundäradresse ein.",
  "unsupported-encryption": "Diese Verschlüsselung wird nicht unterstützt. Lassen Sie Modus 5 oder 7 einstellen.",
  "wrong-key": "Der Schlüssel passt nicht. Prüfen Sie, ob er zu diesem Zähler gehört.",
  "not-authentic": `Der Authentifizierungscode ist falsch, obwohl der Schlüssel stimmt. ${AGAIN}`,
  "not-hex": "„{character}“ ist keine Hexadezimalziffer.",
  "odd-hex": "Ein Byte ist unvollständig: Jedes braucht zwei Hexadezimalziffern.",
  "no-hex": "Geben Sie Bytes in Hex ein.",

  "no-such-meter": "Dieser Zähler steht nicht in der Liste.",
  "no-reading": "Dieser Zähler wurde noch nicht ausgelesen.",
  "duplicate-meter": "Dieser Zähler steht bereits in der Liste[, unter Nummer {number}].",
  "ambiguous-meter":
    "{address} passt zu den Zählern {first} und {second}. Geben Sie die vollständige Sekundäradresse oder die Nummer an.",
  "alternating-meters":
    "Unter Adresse {address} antworten abwechselnd mehrere Zähler. Geben Sie jedem eine eigene Adresse.",
  "would-exchange":
    "Unter {address} antwortet Zähler {id}, nicht {previous}. Mit dem Speichern wird ein Zählerwechsel verzeichnet.",
  "would-undo-exchange":
    "Zähler {id} stand vor dem letzten Wechsel an dieser Stelle. Machen Sie stattdessen den Wechsel rückgängig.",
  "address-unverified":
    "Unter {address} ließ sich kein Zähler auslesen. Antwortet dort später ein anderer, wird das als Zählerwechsel verzeichnet.",
  "counter-dropped": "Diese Zählerstände würden nicht mehr aufgezeichnet: {keys}.",
  "key-not-sent": "Die letzte Auslesung enthält keinen Zahlenwert für: {keys}.",
  "no-exchange": "Für diesen Zähler ist kein Wechsel verzeichnet, der sich rückgängig machen ließe.",
  "zone-name-mismatch": "Die Zeitzone {name} passt nicht zur Regel {rule}.",
  "number-in-use": "Die Nummer {number} ist bereits vergeben.",
  "list-full": "Die Liste fasst 250 Zähler[ und hat nur noch Platz für {free}]. Entfernen Sie zuerst andere.",
  "list-busy": "Die Zählerliste wird gerade geändert. Versuchen Sie es gleich noch einmal.",
  "empty-list": "Die Datei hat eine Kopfzeile, aber keine Zähler.",
  "duplicate-column": "Zwei Spalten stehen für „{field}“. Entfernen Sie eine davon.",
  "duplicate-row": "{address} ist derselbe Zähler wie in Zeile {other}.",
  "too-many-cells": "Sie hat mehr Zellen als die Kopfzeile. Setzen Sie Text mit Trennzeichen in Anführungszeichen.",
  "missing-address": "Es fehlt eine Identnummer oder eine Primäradresse von 0 bis 250.",
  "rounded-id": "Die Tabellenkalkulation hat die Identnummer[ {id}] gerundet. Formatieren Sie die Spalte als Text.",
  "invalid-id": "{id} ist weder eine Identnummer mit bis zu 8 Stellen noch eine Sekundäradresse mit 16.",
  "invalid-columns": "Die Zuordnung der Spalten passt nicht zur Datei. Wählen Sie die Datei erneut.",
  "mixed-encoding": "Die Datei mischt zwei Zeichenkodierungen. Speichern Sie sie als CSV UTF-8.",
  "invalid-csv": "Die Datei ist keine gültige CSV-Datei.[ {reason}.]",
  "invalid-field": "Der Wert für „{field}“ ist ungültig.[ Erlaubt ist {min} bis {max}.]",
  "missing-field": "Der Wert für „{field}“ fehlt.",
  "unknown-field": "Das Feld „{field}“ ist unbekannt.",
  "invalid-json": "Die Datei ist kein gültiges JSON.",
  "too-large": "Die Datei ist zu groß.",
  "not-a-backup": "Das ist keine Tallybus-Sicherung. Wählen Sie eine Datei, die in den Einstellungen gesichert wurde.",
  "not-an-archive": "Das ist kein Tallybus-Archiv. Wählen Sie eine Datei, die mit Verlauf gesichert wurde.",
  "archive-damaged": "Das Archiv ist beschädigt oder unvollständig. Es wurde nichts geändert. Sichern Sie es erneut.",
  "backup-cut-off": "Die Sicherung ist unvollständig. Es wurde nichts geändert.",
  "backup-newer-format": "Die Sicherung stammt von einer neueren Version. Aktualisieren Sie zuerst die Firmware.",
  "no-history": "Zu diesem Zähler gibt es noch keinen Verlauf.",
  "clock-unknown": "Die Uhrzeit ist noch nicht bekannt. Stellen Sie zuerst die Uhr.",
  "store-busy": "Ein Import oder eine Wiederherstellung läuft bereits. Warten Sie das Ende ab.",
  "store-full": "Der Speicher ist voll. Entfernen Sie Zähler oder zeichnen Sie weniger Werte auf.",
  "store-unavailable": "Der Speicher behält keine Daten mehr. Tauschen Sie die Platine oder den Datenträger.",

  "no-such-command": "Diesen Befehl gibt es für diesen Zähler nicht.",
  "time-unknown": "Die Uhrzeit ist noch nicht bekannt. Stellen Sie zuerst die Uhr.",
  "too-many-records": "Eine Auswahl fasst 31 Bytes, diese Datensätze brauchen {length}. Wählen Sie weniger aus.",
  "counter-too-large": "Der Zählerstand {counter} hat mehr als 7 Stellen. Setzen Sie auch den Zählerstand.",
  "needs-meter": "Unter Adresse 255 antwortet kein Zähler. Geben Sie die Adresse des Zählers an.",
  "address-in-use": "Die Adresse {address} ist[ bei {baud} Baud] bereits belegt. Wählen Sie eine andere.",
  "no-free-address":
    "Von {first} bis 250 ist keine Primäradresse frei. Lesen Sie die übrigen Zähler per Identnummer aus.",
  "write-protected":
    "Der Zähler ist schreibgeschützt. Halten Sie seine Freigabe- oder Servicetaste 5 Sekunden gedrückt und versuchen Sie es erneut.",
  "other-devices": "Auch Zähler {meter} hängt am Bus und würde dem Telegramm folgen. Klemmen Sie alle anderen ab.",
  "ambiguous-sensors":
    "Sensor {meter} wäre danach nicht wiederzuerkennen. Geben Sie zuerst jedem Sensor eine eigene Adresse.",
  "meter-exchanged":
    "Statt {expected} antwortet Zähler {found}. Es wurde nichts geschrieben. Lesen Sie ihn zuerst aus.",
  "command-running": "Ein anderer Befehl läuft noch. Warten Sie sein Ende ab.",
  "not-taken": "Der Zähler hat nicht alles übernommen. Prüfen Sie, ob dieses Modell die Änderung zulässt.",
  "maybe-locked": "Der Zähler hat nicht alles übernommen. Heben Sie gegebenenfalls zuerst die Benutzersperre auf.",
  "not-acknowledged":
    "Der Zähler hat das Telegramm nicht quittiert. Prüfen Sie die Verdrahtung und ob das Modell es kennt.",
  "baud-reverted":
    "Der Zähler blieb bei {baud} Baud stumm und arbeitet wieder mit {previous} Baud. Prüfen Sie, ob der Pegelwandler diese Baudrate beherrscht.",
  "side-effect": "Der Zähler hat die Änderung übernommen, dabei aber weitere Werte verstellt. Setzen Sie diese erneut.",
  "meter-lost": "Der Zähler antwortet weder wie bisher noch wie vorgesehen. Starten Sie eine Zählersuche.",
  "value-unknown":
    "Das Telegramm muss „{field}“ wiederholen, doch der Wert ist unbekannt. Lesen Sie den Zähler zuerst aus.",
  "fixed-baud":
    "Dieser Pegelwandler hat eine feste Baudrate, der Zähler wäre danach unerreichbar. Verwenden Sie einen seriellen.",
  "cannot-address":
    "Dieses Modell lässt sich nicht auf dem üblichen Weg adressieren. Verwenden Sie seinen eigenen Befehl.",
  "due-date-past":
    "Der nächste Stichtag {date} liegt nicht nach dem Datum des Zählers, {today}. Geben Sie einen späteren an.",
  "some-failed": "Bei {failed} von {total} Zählern ist der Befehl fehlgeschlagen.",

  "wrong-password": "Das Passwort ist falsch.",
  "login-required": "Bitte melden Sie sich an.",
  "too-many-attempts": "Zu viele Fehlversuche. Warten Sie {seconds} Sekunden.",
  "read-only": "Dafür müssen Sie angemeldet sein.",
  "setup-required": "Das Gerät ist noch nicht eingerichtet. Laden Sie die Seite neu.",
  "setup-done": "Das Gerät ist bereits eingerichtet. Laden Sie die Seite neu und melden Sie sich an.",
  "setup-busy": "Die Einrichtung läuft bereits. Warten Sie das Ergebnis ab.",
  "password-fixed": "Das Passwort stammt aus TALLYBUS_PASSWORD. Ändern Sie es dort und starten Sie neu.",
  "password-damaged": "Das gespeicherte Passwort ist beschädigt. Halten Sie die Taste am Gerät 5 Sekunden gedrückt.",
  "cross-site": "Die Anfrage kommt von einer fremden Seite. Verwenden Sie die Seite des Geräts.",
  "too-many-connections": "Das Gerät ist mit anderen Anfragen ausgelastet. Versuchen Sie es gleich noch einmal.",
  "request-timeout": "Die Anfrage kam zu langsam an. Versuchen Sie es erneut.",
  "request-cut-off": "Die Übertragung ist abgebrochen. Versuchen Sie es erneut.",
  "headers-too-large": "Die Anfrage ist zu groß. Löschen Sie die Cookies dieser Seite.",
  "not-found": "Das Gerät kennt diese Anfrage nicht. Laden Sie die Seite neu.",
  "not-supported": "Dafür ist hier das Betriebssystem zuständig.",
  internal: "Im Programm ist ein Fehler aufgetreten. Versuchen Sie es erneut und melden Sie ihn, wenn er bleibt.",

  "wifi-busy": "Während eines Verbindungsaufbaus ist keine Suche möglich. Versuchen Sie es gleich noch einmal.",
  "invalid-time-zone": "Diese Zeitzone lässt sich nicht verwenden. Wählen Sie eine andere.",
  "pin-used-twice": "Pin {pin} ist doppelt vergeben. Wählen Sie[ für „{field}“] einen anderen.",
  "pin-unusable": "Pin {pin} lässt sich nicht als „{field}“ verwenden: {use}.",
  "safe-mode":
    "Das Gerät ist beim Start zweimal abgestürzt, daher sind Auslesung und Dienste abgeschaltet. Nehmen Sie die letzte Änderung zurück oder aktualisieren Sie die Firmware, und starten Sie es neu.",
  "not-an-image": "Das ist keine Firmware-Datei. Wählen Sie xs_esp32.bin.",
  "wrong-chip": "Die Firmware ist für {image} gebaut, dieses Gerät ist ein {device}.",
  "image-damaged": "Die Firmware-Datei ist beschädigt. Kopieren oder bauen Sie sie erneut.",
  "image-cut-off": "Die Firmware-Datei ist unvollständig. Übertragen Sie sie erneut.",
  "image-too-large": "Die Firmware ist größer als die verfügbaren {slotSize} Bytes.",
  "update-busy": "Ein Update läuft bereits. Warten Sie sein Ende ab.",
  "update-on-trial":
    "Die neue Firmware läuft noch zur Probe, und ein Neustart würde sie verwerfen. Versuchen Sie es in einer Minute erneut.",
  "update-failed": "Das Update ist fehlgeschlagen. Übertragen Sie die Datei erneut.",

  "mqtt-unreachable": `${BROKER} ist nicht erreichbar ({reason}). Prüfen Sie Name und Port und ob er läuft.`,
  "mqtt-login": `${BROKER} hat die Anmeldung abgelehnt. Prüfen Sie Benutzername und Passwort.`,
  "mqtt-refused": `${BROKER} hat die Verbindung abgelehnt ({reason}). Prüfen Sie den Port und ob er TLS erwartet.`,
  "mqtt-certificate": `${BROKER} hat kein vertrauenswürdiges Zertifikat ({reason}). Prüfen Sie das CA-Zertifikat, den Namen des Brokers und die Uhr.`,
  "mqtt-tls": `${BROKER} hat den TLS-Aufbau nicht abgeschlossen ({reason}). Prüfen Sie, ob der Port TLS 1.2 anbietet.`,
  "mqtt-lost":
    "Die Verbindung zum Broker {broker} ist abgerissen. Wiederholt sich das, prüfen Sie, ob ein zweites Gateway dieselbe Kennung hat.",
  "mqtt-memory": "Für den TLS-Aufbau ist gerade zu wenig Speicher frei. Das Gerät versucht es weiter.",
  "port-unavailable": "Port {port} lässt sich nicht öffnen. Wählen Sie einen anderen.",
  "client-not-allowed": "{address} wurde abgewiesen, weil die Adresse nicht zugelassen ist.",
};

/** What will happen, by the codes of the confirmations that commands ask for. */
export const CONFIRMATIONS = {
  "overwrite-counter": "Der Zählerstand wird von {from} auf {to} gesetzt. Der Zähler behält den alten Stand nicht.",
  "due-date-before-clock":
    "Der nächste Stichtag {date} liegt nicht nach der neuen Zeit, {today}. Der Zähler speichert dann keinen Stichtagswert.",
  freeze: "Stichtag und Stichtagswert werden durch die heutigen ersetzt. Der Zähler behält die alten nicht.",
  "freeze-ports":
    "Stichtag und Stichtagswerte aller vier Ports werden durch die heutigen ersetzt. Das Gerät behält die alten nicht.",
  "erase-months": "Alle 15 Monatswerte werden gelöscht. Sie lassen sich nicht wiederherstellen.",
  "write-protect": "Der Schreibschutz wird eingeschaltet. Nur die Taste am Gerät hebt ihn wieder auf.",
  "user-lock": "Die Benutzersperre wird gesetzt. Nur ein Schlüssel des Herstellers hebt sie wieder auf.",
  "application-reset":
    "Ein Application Reset kann ändern, was der Zähler sendet. Manche Zähler löschen dabei gespeicherte Werte.",
  "custom-telegram":
    "Das Telegramm wird unverändert gesendet. Seine Wirkung wird nicht geprüft und die Zählerliste nicht angepasst.",
  "to-all": "Das Telegramm geht an Adresse {address}. Jeder Zähler am Bus führt es aus.",
  "sensor-addresses":
    "Der PLMaster (Sensor: {sensor}) wird über Adresse 254 umadressiert. Jeder andere Zähler am Bus übernimmt die Adresse ebenfalls.",
  "sensor-baud":
    "Alle Sensoren werden über Adresse {address} auf {baud} Baud umgestellt. Jeder andere Zähler am Bus stellt ebenfalls um.",
  "select-port":
    "Das Telegramm geht an Adresse 254 und damit an jeden Zähler. Andere Geräte können es als Parametrierung verstehen.",
  "freeze-all":
    "Das Telegramm geht an Adresse 255. Jeder Zähler, der es versteht, ersetzt Stichtag und Stichtagswert unwiderruflich durch die heutigen.",
  "telegram-all":
    "Ein Application Reset geht an Adresse 255. Jeder TMP-A schaltet um, und andere Zähler senden danach womöglich andere Daten.",
  "assign-addresses":
    "Der Bus wird durchsucht, und jeder Zähler mit Adresse 0 erhält eine freie Primäradresse ab {first}.",
};

/** Details that are codes themselves, by "code.detail.value" of the failure or event. */
export const DETAILS = {
  "invalid-csv.reason.workbook":
    "Sie ist eine Excel- oder OpenDocument-Arbeitsmappe. Wählen Sie dort „Speichern unter“ und den Typ CSV",
  "invalid-csv.reason.not-text": "Sie enthält keinen Text. Speichern Sie die Tabelle als CSV",
  "invalid-csv.reason.long-row": "Eine Zeile ist zu lang. Prüfen Sie die Anführungszeichen",
  "invalid-csv.reason.open-quote": "Ein Anführungszeichen wird nicht geschlossen",
  "invalid-csv.reason.too-many-columns": "Sie hat zu viele Spalten. Entfernen Sie die überzähligen",
  "store-damaged.contents.unknown": "unbekannt",
  "store-damaged.contents.settings": "Einstellungen",
  "store-damaged.contents.readouts": "letzte Auslesungen",
  "store-damaged.contents.events": "Ereignisse",
  "store-damaged.contents.catalog": "Katalog",
  "store-damaged.contents.readings": "Einzelwerte",
  "store-damaged.contents.daily": "Tageswerte",
  "store-damaged.contents.monthly": "Monatswerte",
  "pin-unusable.use.missing": "Der Chip hat diesen Pin nicht",
  "pin-unusable.use.flash": "Er gehört zum Flash-Speicher",
  "pin-unusable.use.input-only": "Er ist nur ein Eingang",
  "pin-unusable.use.led": "Er steuert die LED",
  "pin-unusable.use.button": "Er gehört zur Taste",
};
