import { Decimal } from "./decimal.js";
import { Failure } from "./failure.js";

interface Common {
  /** What the field means, for help texts and forms. */
  readonly label?: string;
  readonly default?: unknown;
  /** May be null or left out. */
  readonly optional?: boolean;
  /** Never shown again once it is stored. */
  readonly secret?: boolean;
}

/** One description serves validation, the command line's help and the page's forms. */
export type Field = Common &
  (
    | { readonly type: "boolean" }
    | { readonly type: "integer" | "number"; readonly min: number; readonly max: number; readonly unit?: string }
    | { readonly type: "choice"; readonly choices: readonly (string | number)[] }
    | { readonly type: "text"; readonly maxLength: number; readonly pattern?: string; readonly expected?: string }
    | { readonly type: "date" | "dateTime"; readonly minYear: number; readonly maxYear: number }
    | { readonly type: "list"; readonly item: Field; readonly maxLength: number }
    | { readonly type: "group"; readonly fields: Fields }
  );

export type Fields = Readonly<Record<string, Field>>;

type Present<F> = F extends { type: "boolean" }
  ? boolean
  : F extends { type: "integer" | "number" }
    ? number
    : F extends { choices: readonly (infer Choice)[] }
      ? Choice
      : F extends { item: infer Item }
        ? readonly Value<Item>[]
        : F extends { fields: infer Group }
          ? Values<Group>
          : string;

export type Value<F> = F extends { optional: true } ? Present<F> | null : Present<F>;
export type Values<F> = { -readonly [Name in keyof F]: Value<F[Name]> };

/**
 * Checks what a user sent and returns a value for every field: the input's, else the base's, else the default.
 * Numbers and booleans may come as text, as they do from a command line or a spreadsheet.
 */
export function validate<F extends Fields>(fields: F, input: unknown, base?: Partial<Values<F>>): Values<F> {
  if (!isRecord(input)) throw new Failure("not-an-object", "Expected a JSON object with the values by name.");
  for (const name in input) {
    if (Object.hasOwn(fields, name)) continue;
    const known = Object.keys(fields).join(", ") || "none";
    throw new Failure("unknown-field", `There is no field ${quote(name)}. The fields are: ${known}.`, {
      field: name.slice(0, QUOTED_LENGTH),
    });
  }
  const values: Record<string, unknown> = {};
  for (const name in fields) {
    const field = fields[name]!;
    const kept = base?.[name] === undefined ? field.default : base[name];
    values[name] = input[name] === undefined && kept !== undefined ? kept : validateField(name, field, input[name]);
  }
  return values as Values<F>;
}

export function validateField<F extends Field>(name: string, field: F, input: unknown): Value<F> {
  if (field.optional && (input === undefined || input === null || input === "")) return null as Value<F>;
  const value = convert(name, field, input);
  if (value !== undefined) return value as Value<F>;
  const expected = expectation(field);
  const label = field.label ? { label: field.label } : undefined;
  const details = { field: name, ...label, expected, ...("min" in field ? { min: field.min, max: field.max } : {}) };
  if (input === undefined) throw new Failure("missing-field", `"${name}" is missing. It must be ${expected}.`, details);
  const given = field.secret || typeof input === "object" ? "" : `, not ${quote(String(input))}`;
  throw new Failure("invalid-field", `"${name}" must be ${expected}${given}.`, details);
}

/** What a field accepts, as the end of "It must be …". */
export function expectation(field: Field): string {
  switch (field.type) {
    case "boolean":
      return "true or false";
    case "integer":
    case "number": {
      const kind = field.type === "integer" ? "a whole number" : "a number";
      return `${kind} from ${field.min} to ${field.max}${field.unit ? ` ${field.unit}` : ""}`;
    }
    case "choice":
      return `one of ${field.choices.join(", ")}`;
    case "text":
      return field.expected ?? `one line of text with at most ${field.maxLength} characters`;
    case "date":
      return `a date as YYYY-MM-DD in the years ${field.minYear} to ${field.maxYear}`;
    case "dateTime":
      return `a time as YYYY-MM-DDTHH:MM in the years ${field.minYear} to ${field.maxYear}`;
    case "list":
      return `a list of at most ${field.maxLength} items`;
    case "group":
      return `an object with ${Object.keys(field.fields).join(", ")}`;
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function convert(name: string, field: Field, input: unknown): unknown {
  switch (field.type) {
    case "boolean":
      return toBoolean(input);
    case "integer":
    case "number": {
      const value = typeof input === "string" ? Decimal.parse(input.trim())?.toNumber() : input;
      if (typeof value !== "number" || (field.type === "integer" && !Number.isInteger(value))) return undefined;
      return value >= field.min && value <= field.max ? value : undefined;
    }
    case "choice": {
      if (typeof input !== "string" && typeof input !== "number") return undefined;
      const wanted = String(input).toLowerCase();
      // Letter case tells mWh from MWh, so an exact match goes first.
      if (field.choices.includes(input)) return input;
      return field.choices.find((choice) => String(choice).toLowerCase() === wanted);
    }
    case "text":
      if (typeof input !== "string" || input.length > field.maxLength) return undefined;
      return (field.pattern ? new RegExp(`^(?:${field.pattern})$`).test(input) : isOneLine(input)) ? input : undefined;
    case "date":
    case "dateTime":
      return toCalendarText(input, field.type === "dateTime", field.minYear, field.maxYear);
    case "list":
      if (!Array.isArray(input) || input.length > field.maxLength) return undefined;
      return input.map((item, index) => validateField(`${name}[${index}]`, field.item, item));
    case "group":
      return isRecord(input) ? validate(field.fields, input) : undefined;
  }
}

function toBoolean(input: unknown): boolean | undefined {
  const text = typeof input === "object" ? "" : String(input).toLowerCase();
  if (text === "true" || text === "yes" || text === "on" || text === "1") return true;
  if (text === "false" || text === "no" || text === "off" || text === "0") return false;
  return undefined;
}

function toCalendarText(input: unknown, withTime: boolean, minYear: number, maxYear: number): string | undefined {
  const shape = withTime ? /^\d{4}-\d\d-\d\dT\d\d:\d\d$/ : /^\d{4}-\d\d-\d\d$/;
  if (typeof input !== "string" || !shape.test(input)) return undefined;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0] = input.split(/\D/).map(Number);
  // A 30 February does not come back as it went in.
  const exists = new Date(Date.UTC(year, month - 1, day, hour, minute)).toISOString().startsWith(input);
  return exists && year >= minYear && year <= maxYear ? input : undefined;
}

function isOneLine(text: string): boolean {
  for (const character of text) {
    const code = character.codePointAt(0)!;
    // Half of a surrogate pair has no UTF-8, and strict JSON readers refuse a whole response for it.
    if (code < 0x20 || code === 0x7f || (code >= 0xd800 && code <= 0xdfff)) return false;
  }
  return true;
}

const QUOTED_LENGTH = 40;

function quote(text: string): string {
  return JSON.stringify(text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text);
}
