import { german } from "../locale/language.js";
import { codeText, germanDetails, type Message } from "./failures.js";
import { EVENTS } from "./german/events.js";
import { problemText } from "./problems.js";
import { fill } from "./template.js";
import { term } from "./terms.js";

export function eventText({ code, message, details = {} }: Message): string {
  const worded = Object.entries(germanDetails(code, details)).map(([name, value]) => [
    name,
    detailText(code, name, String(value)),
  ]);
  return fill(german(EVENTS, code) ?? "", Object.fromEntries(worded)) || message;
}

function detailText(code: string, name: string, value: string): string {
  if (name === "problem") return code.startsWith("meter") ? problemText(value).title : codeText(value);
  return ["cause", "source", "complaint"].includes(name) ? term(value) : value;
}
