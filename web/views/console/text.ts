import { translated } from "../../locale/language.js";

export const text = translated({
  title: ["Bus console", "Buskonsole"],
  request: ["Send a request", "Anfrage senden"],
  read: ["Read (REQ_UD2)", "Auslesen (REQ_UD2)"],
  reset: ["Reset the link (SND_NKE)", "Initialisieren (SND_NKE)"],
  alarm: ["Alarms (REQ_UD1)", "Alarme (REQ_UD1)"],
  applicationReset: ["Application reset", "Application Reset"],
  resetConsequence: [
    "It can change what the meter sends, and some meters erase stored values.",
    "Der Zähler sendet danach womöglich andere Daten. Manche Zähler löschen dabei gespeicherte Werte.",
  ],
  custom: ["Custom telegram", "Eigenes Telegramm"],
  sendTo: [
    (address: string) => `Send this to address ${address}?`,
    (address: string) => `An Adresse ${address} senden?`,
  ],
  sendFrame: ["Send this frame?", "Dieses Telegramm senden?"],
  writeConsequence: [
    "It can change the meter, such as its address or its counter. Its effect is not checked, and the meter list does not follow.",
    "Das kann den Zähler ändern, etwa seine Adresse oder seinen Stand. Die Wirkung wird nicht geprüft und die Zählerliste nicht angepasst.",
  ],
  toAll: ["Send to every meter?", "An alle Zähler senden?"],
  toAllConsequence: [
    "This address can reach any meter on the bus, and each that it reaches obeys.",
    "Diese Adresse kann jeden Zähler am Bus erreichen, und jeder erreichte führt die Anfrage aus.",
  ],
  answered: ["The answer is in the trace.", "Die Antwort steht im Mitschnitt."],
  unanswered: ["Sent, with no answer.", "Gesendet, ohne Antwort."],
  trace: ["Trace", "Mitschnitt"],
  traceAdvice: [
    "Newest first. Open a line to have it explained byte by byte.",
    "Das Neueste steht oben. Öffnen Sie eine Zeile, um sie Byte für Byte erklärt zu sehen.",
  ],
  pause: ["Pause", "Anhalten"],
  resume: ["Resume", "Fortsetzen"],
  quiet: ["The bus is quiet", "Auf dem Bus ist es still"],
  quietAdvice: [
    "Telegrams appear here as they are sent and received.",
    "Hier erscheinen Telegramme, sobald sie gesendet oder empfangen werden.",
  ],
  sent: ["Sent", "Gesendet"],
  received: ["Received", "Empfangen"],
});
