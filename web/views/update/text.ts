import { translated } from "../../locale/language.js";

export const text = translated({
  update: ["Firmware update", "Firmware-Update"],
  hint: [
    "Takes xs_esp32.bin. If the new firmware does not work, the device returns to this one by itself.",
    "Erwartet xs_esp32.bin. Funktioniert die neue Firmware nicht, kehrt das Gerät von selbst zur jetzigen zurück.",
  ],
  chooseImage: ["Choose a file", "Datei auswählen"],
  install: ["Install", "Installieren"],
  installQuestion: [(file: string) => `Install “${file}”?`, (file: string) => `„${file}“ installieren?`],
  uploading: ["Uploading", "Wird übertragen"],
  installed: [
    (version: string) => `Version ${version} is installed. The device is restarting.`,
    (version: string) => `Version ${version} ist installiert. Das Gerät startet neu.`,
  ],
  onTrial: [
    "This firmware is new and on trial. It is kept once it has proved to work.",
    "Diese Firmware ist neu und läuft zur Probe. Sie bleibt, sobald sie sich bewährt hat.",
  ],

  recoveryHint: [
    "Takes xs_esp32.bin. This board installs it with its recovery application.",
    "Erwartet xs_esp32.bin. Diese Platine installiert die Datei mit ihrem Wiederherstellungsprogramm.",
  ],
  recoveryConsequence: [
    "The file is sent twice, and no meters are read for about two minutes. The old firmware is not kept. Meters and history stay.",
    "Die Datei wird zweimal übertragen, und etwa zwei Minuten lang wird nicht ausgelesen. Die bisherige Firmware bleibt nicht erhalten, Zähler und Verlauf schon.",
  ],
  checking: ["Checking the file", "Die Datei wird geprüft"],
  restarting: ["Waiting for the device to restart…", "Das Gerät startet neu …"],
  installing: ["Installing", "Wird installiert"],
  keepOpen: ["Keep this page open.", "Lassen Sie diese Seite geöffnet."],
  late: [
    "The device does not answer. If it provides its own Wi-Fi, join that again. The page keeps trying.",
    "Das Gerät antwortet nicht. Stellt es ein eigenes WLAN bereit, verbinden Sie sich erneut damit. Die Seite versucht es weiter.",
  ],
  waitsInRecovery: [
    "The device waits in its recovery application. Try again, or reload the page to choose another file.",
    "Das Gerät wartet in seinem Wiederherstellungsprogramm. Versuchen Sie es erneut, oder laden Sie die Seite neu, um eine andere Datei zu wählen.",
  ],
});
