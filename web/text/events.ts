import { german, translated } from "../locale/language.js";
import { codeText, germanDetails, type Message } from "./failures.js";
import { fieldLabels } from "./fields.js";
import { EVENTS } from "./german/events.js";
import { problemText } from "./problems.js";
import { fill } from "./template.js";
import { term } from "./terms.js";

const text = translated({ ok: ["done", "ausgeführt"], failed: ["failed", "fehlgeschlagen"] });

export function eventText({ code, message, details = {} }: Message): string {
  const entries = Object.entries(germanDetails(code, details));
  const worded = Object.fromEntries(entries.map(([name, value]) => [name, detailText(code, name, String(value))]));
  // The English message ends in these, as names for programs.
  const last = ["fields", "outcome"].find((name) => name in details);
  const english = last ? message.replace(`: ${details[last]}.`, () => `: ${worded[last]}.`) : message;
  return fill(german(EVENTS, code) ?? "", worded) || english;
}

function detailText(code: string, name: string, value: string): string {
  if (name === "problem") return code.startsWith("meter") ? problemText(value).title : codeText(value);
  if (name === "fields") return fieldLabels(value);
  if (name === "outcome") return value === "ok" ? text.ok : `${text.failed} (${value})`;
  return ["cause", "source", "complaint"].includes(name) ? term(value) : value;
}
