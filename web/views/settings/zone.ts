import { type FormState, useForm } from "../../forms/form.js";
import { posixRule } from "../../locale/posix-zone.js";
import { text } from "./text.js";

export function browserZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** The values of the settings section `zone`. */
export function zoneSettings(timeZoneName: string): { timeZone: string; timeZoneName: string } {
  return { timeZone: posixRule(timeZoneName, new Date().getFullYear()), timeZoneName };
}

export function useZoneForm(timeZoneName: string): FormState {
  const choices = [...new Set([timeZoneName, browserZone(), "UTC", ...Intl.supportedValuesOf("timeZone")])].sort();
  return useForm({
    fields: { timeZoneName: { type: "choice", choices } },
    present: { timeZoneName },
    fieldText: () => ({ label: text.timeZone, options: choices.map((name) => [name, name.replaceAll("_", " ")]) }),
  });
}
