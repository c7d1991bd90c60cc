import { send } from "../../api/client.js";
import { type FormState, useForm } from "../../forms/form.js";
import { posixRule } from "../../locale/posix-zone.js";
import { text } from "./text.js";

export function browserZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone;
}

export function saveZone(timeZoneName: string): Promise<unknown> {
  const timeZone = posixRule(timeZoneName, new Date().getFullYear());
  return send("PATCH", "/api/settings/zone", { timeZone, timeZoneName });
}

export function useZoneForm(timeZoneName: string): FormState {
  const choices = [...new Set([timeZoneName, browserZone(), "UTC", ...Intl.supportedValuesOf("timeZone")])].sort();
  return useForm({
    fields: { timeZoneName: { type: "choice", choices } },
    present: { timeZoneName },
    fieldText: () => ({ label: text.timeZone, options: choices.map((name) => [name, name.replaceAll("_", " ")]) }),
  });
}
