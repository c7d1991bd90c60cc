import { translated } from "../../locale/language.js";

export const text = translated({
  title: ["Change the meter itself", "Zähler parametrieren"],
  advice: [
    "Each change is written into the meter and then read back.",
    "Jede Änderung wird in den Zähler geschrieben und danach zurückgelesen.",
  ],
  lastReadout: [
    (value: string) => `At the last readout: ${value}.`,
    (value: string) => `Zuletzt ausgelesen: ${value}.`,
  ],
  override: ["Send it although other devices are on the bus", "Trotz weiterer Geräte am Bus senden"],
  overrideHint: ["They may obey it too.", "Sie führen den Befehl möglicherweise ebenfalls aus."],
  verified: ["Written and read back", "Geschrieben und zurückgelesen"],
  sent: ["Sent", "Gesendet"],
  unverified: [
    "The meter's telegram does not show whether all of it took.",
    "Am Telegramm des Zählers ist nicht zu erkennen, ob alles übernommen wurde.",
  ],
  readBack: ["Read-back", "Rücklesung"],
  setting: ["Setting", "Parameter"],
  wanted: ["Wanted", "Soll"],
  found: ["In the meter", "Ist"],
  differs: ["differs", "weicht ab"],
  telegrams: ["Telegrams", "Telegramme"],
  done: ["Done", "Erledigt"],
  failed: ["Failed", "Fehlgeschlagen"],
  noMeters: ["No meter was affected.", "Kein Zähler war betroffen."],
});
