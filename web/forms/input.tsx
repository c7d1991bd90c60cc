import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";
import type { Field } from "../../modules/base/fields.js";
import { numbers } from "../locale/numbers.js";
import { common } from "../text/common.js";
import { expectationText } from "../text/expectations.js";
import type { FieldText } from "../text/fields.js";
import { Button } from "../ui/button.js";
import { Check, type Option, toggled } from "../ui/choices.js";
import { type Problems, toDraft, type Values } from "./draft.js";

export interface InputProps {
  name: string;
  path: string;
  field: Field;
  draft: unknown;
  problems: Problems;
  fieldText(name: string, field: Field): FieldText;
  onChange(draft: unknown): void;
}

/** The input that suits a field's description. */
export function FieldInput(props: InputProps): VNode {
  const { name, field, draft, onChange } = props;
  const texts = props.fieldText(name, field);
  if (field.type === "group") return <GroupInput {...props} field={field} />;
  if (field.type === "list") return <ListInput {...props} field={field} texts={texts} />;
  if (field.type !== "boolean" || field.optional) return <LabelledInput {...props} texts={texts} />;
  return (
    <div class="whole">
      <Check checked={draft === true} hint={texts.hint} onChange={onChange}>
        {texts.label}
      </Check>
    </div>
  );
}

/** Longer texts, such as a certificate, have line breaks. */
const LONGEST_LINE = 1000;

function LabelledInput({ path, field, draft, problems, texts, onChange }: InputProps & { texts: FieldText }): VNode {
  const id = useId();
  const problem = problems[path] && adviceFor(problems[path], field, texts);
  const note = problem ?? texts.hint;
  const shared = { id, "aria-invalid": Boolean(problem), "aria-describedby": note && `${id}-note` };
  const typed = {
    ...shared,
    value: String(draft ?? ""),
    placeholder: texts.empty,
    spellcheck: false,
    onInput: (event: Event) => onChange((event.currentTarget as HTMLInputElement).value),
  };
  const isLong = field.type === "text" && !field.secret && field.maxLength > LONGEST_LINE;
  const options = texts.options && withBlank(texts.options, field, draft, texts.empty);
  return (
    <div class={isLong ? "field whole" : "field"}>
      <label for={id}>
        {texts.label}
        {"unit" in field && field.unit && !options && ` (${field.unit})`}
      </label>
      {options ? (
        <select {...shared} onChange={(event) => onChange(options[event.currentTarget.selectedIndex]![0])}>
          {options.map(([option, text]) => (
            <option key={option} selected={option === draft}>
              {text}
            </option>
          ))}
        </select>
      ) : isLong ? (
        <textarea {...typed} rows={4} />
      ) : (
        <input {...typed} {...keyboardFor(field)} />
      )}
      {note && (
        <small id={`${id}-note`} class={problem && "problem"}>
          {note}
        </small>
      )}
    </div>
  );
}

function adviceFor(problem: Problems[string], field: Field, { hint = "" }: FieldText): string {
  if (problem === "ambiguous") return common.ambiguous(numbers.decimalMark);
  return problem === "missing" ? `${common.missing} ${hint}` : expectationText(field);
}

function withBlank(
  options: readonly Option<unknown>[],
  field: Field,
  draft: unknown,
  empty = "–",
): readonly Option<unknown>[] {
  const isListed = options.some(([option]) => option === draft);
  return field.optional || !isListed ? [["", empty], ...options] : options;
}

function keyboardFor(field: Field): object {
  if (field.secret) return { type: "password", autocomplete: "new-password" };
  if (field.type === "date") return { type: "date" };
  if (field.type === "dateTime") return { type: "datetime-local" };
  if (field.type === "text") return { autocomplete: "off", autocapitalize: "off" };
  // Not type="number", which refuses a decimal comma in some browsers and drops it in others.
  const isSigned = "min" in field && field.min < 0;
  return { autocomplete: "off", inputMode: isSigned ? "text" : field.type === "integer" ? "numeric" : "decimal" };
}

type Narrowed<Type> = Omit<InputProps, "field"> & { field: Field & { type: Type } };

function GroupInput({ path, field, draft, onChange, ...rest }: Narrowed<"group">): VNode {
  return (
    <div class="fields whole group">
      {Object.entries(field.fields).map(([name, member]) => (
        <FieldInput
          {...rest}
          key={name}
          name={name}
          path={`${path}.${name}`}
          field={member}
          draft={(draft as Values)[name]}
          onChange={(value) => onChange({ ...(draft as Values), [name]: value })}
        />
      ))}
    </div>
  );
}

function ListInput({
  name,
  path,
  field,
  draft,
  texts,
  onChange,
  ...rest
}: Narrowed<"list"> & { texts: FieldText }): VNode {
  const items = draft as unknown[];
  const isFull = items.length >= field.maxLength;
  let content: ComponentChildren;
  if (texts.options) {
    content = texts.options.map(([option, text]) => (
      <Check
        key={option}
        checked={items.includes(option)}
        disabled={isFull && !items.includes(option)}
        onChange={(checked) => onChange(toggled(items, option, checked))}
      >
        {text}
      </Check>
    ));
  } else {
    content = items.map((item, index) => (
      <div key={index} class="whole item">
        <FieldInput
          {...rest}
          name={`${name}.item`}
          path={`${path}.${index}`}
          field={field.item}
          draft={item}
          onChange={(value) => onChange(items.map((other, at) => (at === index ? value : other)))}
        />
        <Button kind="quiet" onClick={() => onChange(items.filter((_, at) => at !== index))}>
          {common.remove}
        </Button>
      </div>
    ));
  }
  return (
    <fieldset class="whole list-input">
      <legend>{texts.label}</legend>
      {texts.hint && <small>{texts.hint}</small>}
      <div class={texts.options ? "fields checks" : "fields"}>{content}</div>
      {!texts.options && !isFull && (
        <Button icon="plus" onClick={() => onChange([...items, toDraft(field.item)])}>
          {common.add}
        </Button>
      )}
    </fieldset>
  );
}
