import { Failure } from "../../modules/base/failure.js";
import { type Field, type Fields, validateField } from "../../modules/base/fields.js";
import { isExact, numbers } from "../locale/numbers.js";

export type Values = Readonly<Record<string, unknown>>;

/** A value as its input holds it: a number as text, and "" for none. */
export function toDraft(field: Field, value: unknown = field.default): unknown {
  if (field.type === "group") return toDrafts(field.fields, (value ?? {}) as Values);
  if (field.type === "list") return ((value ?? []) as unknown[]).map((item) => toDraft(field.item, item));
  if (field.type === "boolean") return value ?? (field.optional ? "" : false);
  return isExact(value) && field.type !== "choice" ? numbers.editable(value) : (value ?? "");
}

export function toDrafts(fields: Fields, values: Values): Values {
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, toDraft(field, values[name])]));
}

/** What is wrong with the input at a path such as `channels.0.weight`. */
export type Problems = Record<string, "missing" | "invalid" | "ambiguous">;

/** The value to send, checked by the device's own rules. What is wrong is noted in `problems`. */
export function fromDraft(field: Field, draft: unknown, path: string, problems: Problems): unknown {
  if (field.type === "group") {
    const entries = Object.entries(field.fields);
    return Object.fromEntries(
      entries.map(([name, member]) => [name, fromDraft(member, (draft as Values)[name], `${path}.${name}`, problems)]),
    );
  }
  if (field.type === "list") {
    const items = (draft as unknown[]).map((item, index) =>
      item === "" ? item : fromDraft(field.item, item, `${path}.${index}`, problems),
    );
    return items.filter((item) => item !== "");
  }
  if (draft === "" && !field.optional && field.default !== "") {
    problems[path] = "missing";
    return undefined;
  }
  const input = draft === "" || draft === null ? draft : normalised(field, draft);
  try {
    return validateField(path, field, input);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    problems[path] = input === "?" && /^\d+[.,]\d{3}$/.test(String(draft).trim()) ? "ambiguous" : "invalid";
    return undefined;
  }
}

function normalised(field: Field, draft: unknown): unknown {
  if (field.type === "integer" || field.type === "number") return numbers.parse(String(draft))?.toString() ?? "?";
  // A phone's keyboard puts a space after each word. In a secret or a network's name, one may be meant.
  return field.type === "text" && field.pattern && !field.secret ? String(draft).trim() : draft;
}
