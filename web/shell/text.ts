import { translated } from "../locale/language.js";

export const text = translated({
  menu: ["Main menu", "Hauptmenü"],
  find: ["Find meters", "Suche"],
  console: ["Console", "Konsole"],
  logOut: ["Log out", "Abmelden"],
  retrying: [
    "What you see may be out of date. The page keeps trying.",
    "Die Anzeige ist möglicherweise veraltet. Die Seite versucht es weiter.",
  ],
  crashed: ["This view could not be shown", "Diese Ansicht lässt sich nicht anzeigen"],
  reload: ["Reload the page", "Seite neu laden"],
  safeMode: ["Safe mode: no meter is read", "Abgesicherter Modus: Es wird nicht ausgelesen"],
  safeModeAdvice: [
    (delay: string) =>
      `The device aborted twice during start-up, so polling and outputs are off. Undo the last change or update the firmware, then restart it. It tries again by itself in ${delay}.`,
    (delay: string) =>
      `Das Gerät ist beim Start zweimal abgestürzt, daher sind Auslesung und Dienste abgeschaltet. Nehmen Sie die letzte Änderung zurück oder aktualisieren Sie die Firmware, und starten Sie es neu. Zeit bis zum nächsten eigenen Versuch: ${delay}.`,
  ],
  inRecovery: ["The device runs its recovery application", "Auf dem Gerät läuft das Wiederherstellungsprogramm"],
  inRecoveryAdvice: [
    "It reads no meters, and only takes an update. Reload to open its page.",
    "Es liest keine Zähler aus und nimmt nur ein Update an. Laden Sie neu, um seine Seite zu öffnen.",
  ],
});
