import { translated } from "../locale/language.js";

/** The fields of the settings and of a meter, in the form that fields.ts describes. */
export const SETTING_FIELDS = translated({
  password: ["Password", "Passwort"],
  "setup.password": ["Password|At least 8 characters.", "Passwort|Mindestens 8 Zeichen."],
  "change.password": ["New password|At least 8 characters.", "Neues Passwort|Mindestens 8 Zeichen."],
  "update.password": [
    "Password|Needed to log in again after the restart.",
    "Passwort|Nötig für die Anmeldung nach dem Neustart.",
  ],
  current: ["Present password", "Bisheriges Passwort"],
  repeated: ["Repeat the password", "Passwort wiederholen"],

  mode: ["Mode", "Betriebsart"],
  ssid: ["Network name", "WLAN-Name"],
  passphrase: ["Wi-Fi passphrase", "WLAN-Passwort"],
  addressing: ["Addressing", "Adressvergabe"],
  "network.address": ["IP address", "IP-Adresse"],
  netmask: ["Netmask", "Netzmaske"],
  gateway: ["Gateway", "Gateway"],
  dns: ["DNS server||The gateway", "DNS-Server||Wie Gateway"],
  accessPointPassphrase: [
    "Passphrase for its Wi-Fi|8 to 63 characters.",
    "Passwort für das eigene WLAN|8 bis 63 Zeichen.",
  ],
  hostName: ["Device name||Automatic", "Gerätename||Automatisch"],

  timeZone: ["Time zone rule", "Zeitzonenregel"],
  timeZoneName: ["Time zone", "Zeitzone"],
  ntp: ["Take the time from the network (NTP)", "Uhrzeit aus dem Netzwerk beziehen (NTP)"],
  ntpServer: ["NTP server||Default", "NTP-Server||Standard"],
  rtc: ["Clock chip|Keeps the time through a power cut.", "Uhrenbaustein|Behält die Uhrzeit bei Stromausfall."],
  sdaPin: ["SDA pin", "SDA-Pin"],
  sclPin: ["SCL pin", "SCL-Pin"],
  rxPin: ["RX pin", "RX-Pin"],
  txPin: ["TX pin", "TX-Pin"],
  invertRx: ["Invert RX||Default", "RX invertieren||Standard"],
  invertTx: ["Invert TX||Default", "TX invertieren||Standard"],
  powerPin: ["Pin for bus power", "Pin für die Busversorgung"],

  publicRead: [
    "Let anyone read without a password|Everyone in the network then sees the readings, but can change nothing.",
    "Lesen ohne Passwort erlauben|Dann sieht jeder im Netzwerk die Messwerte, kann aber nichts ändern.",
  ],
  allowedHosts: [
    "Further host names|Needed if the device is reached under a name that it does not know, as behind a proxy.",
    "Weitere Hostnamen|Nötig, wenn das Gerät unter einem anderen Namen erreicht wird, etwa hinter einem Proxy.",
  ],
  "allowedHosts.item": ["Host name", "Hostname"],

  "mqtt.enabled": ["Publish to a broker", "An einen Broker senden"],
  host: ["Broker|Its name or IP address.", "Broker|Hostname oder IP-Adresse."],
  "mqtt.port": ["Port||1883, or 8883 with TLS", "Port||1883, mit TLS 8883"],
  user: ["User name", "Benutzername"],
  tls: ["Encrypt with TLS", "Mit TLS verschlüsseln"],
  certificate: [
    "CA certificate|Of the authority that signed the broker's, in PEM form.",
    "CA-Zertifikat|Das der Stelle, die das Zertifikat des Brokers ausgestellt hat, im PEM-Format.",
  ],
  prefix: ["Topic prefix", "Topic-Präfix"],
  gatewayId: [
    "Gateway id|Unique at the broker.|Automatic",
    "Gateway-Kennung|Muss am Broker eindeutig sein.|Automatisch",
  ],
  homeAssistant: ["Announce the meters to Home Assistant", "Zähler bei Home Assistant anmelden"],
  discoveryPrefix: ["Discovery prefix", "Discovery-Präfix"],
  "modbus.enabled": [
    "Serve the readings as registers|Modbus has no password.",
    "Messwerte als Register bereitstellen|Modbus kennt kein Passwort.",
  ],
  "metrics.enabled": ["Serve the readings at /metrics", "Messwerte unter /metrics bereitstellen"],
  "transparent.enabled": ["Open the bus to other programs", "Bus für andere Programme freigeben"],
  port: ["TCP port", "TCP-Port"],
  idleTimeout: [
    "Idle time|Polling resumes when the program has been silent for this long.",
    "Ruhezeit|Schweigt das Programm so lange, geht die Auslesung weiter.",
  ],
  allowedClients: [
    "Allowed clients|If there are none, anyone may connect.",
    "Zugelassene Clients|Ohne Eintrag darf sich jeder verbinden.",
  ],
  "allowedClients.item": ["Address or network", "Adresse oder Netz"],

  name: ["Name", "Name"],
  keyDates: [
    "Key dates|The first day of a new period: 07-01 for every 1 July, 2026-03-15 for a move. Put commas between them. Their readings are kept as long as month-ends.",
    "Stichtage|Der erste Tag eines neuen Zeitraums: 07-01 für jeden 1. Juli, 2026-03-15 für einen Mieterwechsel, durch Kommas getrennt. Ihre Zählerstände bleiben so lange erhalten wie Monatswerte.",
  ],
  building: ["Building", "Gebäude"],
  flat: ["Flat|Reports add up the meters of one flat.", "Wohnung|Berichte addieren die Zähler einer Wohnung."],
  mainMeter: [
    "Main meter|Reports compare it with the sum of the meters below it.|None",
    "Hauptzähler|Berichte vergleichen ihn mit der Summe seiner Unterzähler.|Keiner",
  ],
  address: ["Address", "Adresse"],
  "meter.address": [
    "Address|A primary address (0 to 250), an id (8 digits) or a secondary address.",
    "Adresse|Primäradresse (0 bis 250), Identnummer (8 Stellen) oder Sekundäradresse.",
  ],
  baud: ["Baud rate", "Baudrate"],
  "meter.baud": [
    "Baud rate|The rate at which it is asked. The meter itself is not changed.",
    "Baudrate|Mit ihr wird abgefragt. Der Zähler selbst wird nicht umgestellt.",
  ],
  interval: [
    "Interval|Frequent readouts drain a meter's battery.",
    "Intervall|Häufiges Auslesen belastet die Batterie des Zählers.",
  ],
  timeout: [
    "Timeout|For a meter that answers late.|As in the standard",
    "Wartezeit|Für Zähler, die spät antworten.|Nach Norm",
  ],
  key: ["AES key|Only for a meter that encrypts.", "AES-Schlüssel|Nur für Zähler, die verschlüsseln."],
  extraRequest: [
    "Extra request|A CI field and its data in hex, sent before each readout.",
    "Zusatzanfrage|CI-Feld und Daten in Hex, gesendet vor jeder Auslesung.",
  ],
  extraRequestInstead: ["Send the extra request in place of REQ_UD2", "Zusatzanfrage anstelle von REQ_UD2 senden"],
  furtherRequests: [
    "Requests for further values|In hex, with commas between them. Each is followed by a read. Type none for none.|As its maker needs",
    "Anfragen für weitere Werte|In Hex, durch Kommas getrennt. Nach jeder wird gelesen. Für keine: none.|Je nach Hersteller",
  ],
  overrides: [
    "Values|For a value that is unknown or named wrongly. What the meter sends stays visible under Values.",
    "Werte|Für unbekannte oder falsch benannte Werte. Was der Zähler sendet, bleibt unter Werte sichtbar.",
  ],
  "overrides.key": ["Value from the meter", "Wert des Zählers"],
  "overrides.name": ["Own name||Unchanged", "Eigener Name||Unverändert"],
  factor: ["Factor|Applies to readings from now on.|1", "Faktor|Gilt für künftige Auslesungen.|1"],
  "overrides.unit": ["Unit||Unchanged", "Einheit||Unverändert"],
  "overrides.counter": [
    "Is a counter|A counter is a headline value, and has a consumption.|Unchanged",
    "Ist ein Zählerstand|Ein Zählerstand ist ein Hauptwert und hat einen Verbrauch.|Unverändert",
  ],
  sameModel: [
    "Apply to all meters of this model|The listed ones with the same manufacturer, version and medium.",
    "Auf alle Zähler dieses Modells übertragen|Die vorhandenen mit gleichem Hersteller, gleicher Version und gleichem Medium.",
  ],
  wakeUp: ["Wake an optical interface first", "Optische Schnittstelle zuerst aufwecken"],
  msbFirst: ["Select in mode 2 (high byte first)", "In Modus 2 selektieren (höchstwertiges Byte zuerst)"],
  fabricationNumber: [
    "Fabrication number|Tells meters with the same id apart.",
    "Fabrikationsnummer|Unterscheidet Zähler mit gleicher Identnummer.",
  ],
  logged: [
    "Logged values|If none is ticked, the headline values are logged.",
    "Aufgezeichnete Werte|Ohne Auswahl werden die Hauptwerte aufgezeichnet.",
  ],
  channels: [
    "Pulse inputs|Say what is connected, which the counter cannot know.",
    "Impulseingänge|Geben Sie an, was angeschlossen ist. Der Impulszähler kann es nicht erkennen.",
  ],
  channel: ["Input", "Eingang"],
  medium: ["Medium", "Medium"],
  unit: ["Unit", "Einheit"],
  "meter.weight": ["Units per pulse||As in the device", "Impulswertigkeit||Wie im Gerät"],
  "import.number": ["Number in the list", "Nummer in der Liste"],
  "import.address": ["Any M-Bus address", "Beliebige M-Bus-Adresse"],
  "import.addressing": ["Kind of address", "Adressart"],
  "import.id": ["Id or secondary address", "Ident- oder Sekundäradresse"],
  "import.primary": ["Primary address", "Primäradresse"],
  "import.manufacturer": ["Manufacturer", "Hersteller"],
});
