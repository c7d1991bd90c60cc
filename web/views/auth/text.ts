import { translated } from "../../locale/language.js";

export const text = translated({
  ended: [
    "Your session has ended, as it does when the device restarts. Log in to go on where you were.",
    "Ihre Sitzung ist beendet, etwa durch einen Neustart des Geräts. Nach der Anmeldung geht es an derselben Stelle weiter.",
  ],
  skip: ["Go on without logging in", "Ohne Anmeldung weiter"],
  forgotten: ["Forgotten the password?", "Passwort vergessen?"],
  forgottenAdvice: [
    "Hold the device's button for 5 seconds to open set-up again. Meters and history stay.",
    "Halten Sie die Taste am Gerät 5 Sekunden gedrückt, um die Einrichtung erneut zu öffnen. Zähler und Verlauf bleiben erhalten.",
  ],
  steps: ["Steps", "Schritte"],
  password: ["Password", "Passwort"],
  network: ["Network", "Netzwerk"],
  zone: ["Time zone", "Zeitzone"],
  scan: ["Scan", "Suche"],
  passwordTitle: ["Welcome", "Willkommen"],
  passwordAdvice: [
    "Choose the password that protects this device and its readings.",
    "Legen Sie das Passwort fest, das dieses Gerät und seine Messwerte schützt.",
  ],
  networkTitle: ["Connect the device", "Gerät verbinden"],
  networkAdvice: [
    "It logs the meters with or without a network.",
    "Die Zählerstände werden auch ohne Netzwerk aufgezeichnet.",
  ],
  zoneTitle: ["Check the time zone", "Zeitzone prüfen"],
  zoneAdvice: [
    "It decides when days and billing months begin. This one is from your browser.",
    "Sie bestimmt, wann Tage und Abrechnungsmonate beginnen. Der Vorschlag stammt aus Ihrem Browser.",
  ],
  storedZoneAdvice: [
    "It decides when days and billing months begin. This is the one that the device has been using.",
    "Sie bestimmt, wann Tage und Abrechnungsmonate beginnen. Diese hat das Gerät bisher verwendet.",
  ],
  stillJoining: ["Joining the network…", "Die Verbindung mit dem WLAN wird hergestellt …"],
  finishesAlone: [
    (name: string) =>
      `If this page loses the device, set-up goes on by itself. Join the device's network and open http://${name}.local.`,
    (name: string) =>
      `Verliert diese Seite die Verbindung, läuft die Einrichtung von selbst weiter. Verbinden Sie sich mit dem WLAN des Geräts und öffnen Sie http://${name}.local.`,
  ],
  next: ["Next", "Weiter"],
  finish: ["Finish and find meters", "Abschließen und Zähler suchen"],
  keepNetwork: ["Keep the present network settings", "Bisherige Netzwerkeinstellungen behalten"],
  unchecked: ["Save without trying", "Ohne Verbindungstest speichern"],
  uncheckedHint: [
    "For a device that is prepared away from its site.",
    "Wenn Sie das Gerät vorab und nicht am Einsatzort einrichten.",
  ],
  joining: [(ssid: string) => `Joining “${ssid}”…`, (ssid: string) => `Verbindung mit „${ssid}“ wird hergestellt …`],
  doneTitle: ["The device is set up", "Das Gerät ist eingerichtet"],
  scanning: ["It is already looking for meters.", "Es sucht bereits nach Zählern."],
  changeTo: [
    (ssid: string) => `The set-up network closes within a minute. Connect to “${ssid}” and open:`,
    (ssid: string) =>
      `Das Einrichtungs-WLAN wird in Kürze abgeschaltet. Verbinden Sie sich mit „${ssid}“ und öffnen Sie:`,
  ],
  changeBack: [
    "The set-up network closes within a minute. Connect to the network that the device is in and open:",
    "Das Einrichtungs-WLAN wird in Kürze abgeschaltet. Verbinden Sie sich mit dem WLAN des Geräts und öffnen Sie:",
  ],
  rejoin: [
    (name: string) => `The network “${name}” now needs its passphrase. Connect to it again and open:`,
    (name: string) => `Das WLAN „${name}“ verlangt jetzt sein Passwort. Verbinden Sie sich erneut und öffnen Sie:`,
  ],
  toScan: ["Continue to the scan", "Weiter zur Suche"],
});
