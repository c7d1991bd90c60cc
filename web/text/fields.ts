import type { Field } from "../../modules/base/fields.js";
import { lookUp } from "../locale/language.js";
import { COMMAND_FIELDS } from "./command-fields.js";
import { common } from "./common.js";
import { SETTING_FIELDS } from "./setting-fields.js";
import { choiceText } from "./terms.js";

/** What a form says about one field. */
export interface FieldText {
  readonly label: string;
  readonly hint?: string;
  /** What an empty input stands for. */
  readonly empty?: string;
  /** A shortlist in place of free input, or names for a field's own choices. */
  readonly options?: readonly (readonly [value: unknown, label: string])[];
}

/** By "form.field", or by the field's name alone: label, hint and what an empty input stands for, between bars. */
const FIELDS: Readonly<Record<string, string>> = { ...COMMAND_FIELDS, ...SETTING_FIELDS };

/** The words for the fields of one form. The device's own label stands in for a field that the page does not know. */
export function fieldTextsOf(...forms: string[]): (name: string, field: Field) => FieldText {
  return (name, field) => {
    const [label, hint, empty] = wordsFor(name, forms);
    return { label: label ?? field.label ?? name, hint: hint || undefined, empty, options: optionsOf(name, field) };
  };
}

export function fieldLabel(name: string, ...forms: string[]): string {
  return wordsFor(name, forms)[0] ?? name;
}

/** The label that a form gives one of its fields. */
export type LabelOf = (name: string) => string | undefined;

/** The labels for a list of names as the device writes it, such as "baud, logged[2]". */
export function fieldLabels(names: string, labelOf?: LabelOf): string {
  const bare = names.replace(/\[\d+\]/g, "").split(/, ?/);
  return bare.map((name) => labelOf?.(name) ?? fieldLabel(name)).join(", ");
}

/** The first form that has words of its own for the field decides. */
function wordsFor(name: string, forms: readonly string[]): string[] {
  const key = forms.map((form) => `${form}.${name}`).find((each) => Object.hasOwn(FIELDS, each)) ?? name;
  return lookUp(FIELDS, key)?.split("|") ?? [];
}

function optionsOf(name: string, field: Field): FieldText["options"] {
  if (field.type === "list") return optionsOf(name, field.item);
  if (field.type === "choice") return field.choices.map((choice) => [choice, choiceText(name, choice)]);
  if (field.type !== "boolean") return undefined;
  return [true, false].map((choice) => [choice, choice ? common.yes : common.no]);
}
