import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Field, Fields } from "../../modules/base/fields.js";
import { lookUp } from "../locale/language.js";
import { type Action, useAction } from "../state/action.js";
import { common } from "../text/common.js";
import type { FieldText } from "../text/fields.js";
import { Button } from "../ui/button.js";
import { Check } from "../ui/choices.js";
import { FailureNotice, Notice } from "../ui/notice.js";
import { fromDraft, type Problems, toDrafts, type Values } from "./draft.js";
import { FieldInput } from "./input.js";

export interface FormState {
  readonly drafts: Values;
  readonly action: Action;
  /** The fields that stopped the last submission and have not been edited since. */
  readonly invalidNames: readonly string[];
  readonly submissions: number;
  /** Undefined for a name that is not one of this form's fields. */
  labelOf(name: string): string | undefined;
  set(name: string, draft: unknown): void;
  /** Forgets what had been typed when this state was made, so that those inputs follow the device again. */
  reset(): void;
  /** The inputs for these fields, or for all. */
  inputs(names?: readonly string[]): VNode;
  /** Runs the task if every field is valid, with those that the user changed and those that have no value yet. */
  submit(task: (values: Values) => Promise<unknown>): void;
}

interface FormOptions {
  readonly fields: Fields;
  /** What the device has now. Inputs that the user has not touched follow it. */
  readonly present?: Values;
  /** Which secrets are set, since their values never come back. */
  readonly secrets?: Readonly<Record<string, boolean>>;
  /** Also submits the fields that are required and unchanged, as a command needs them. */
  readonly complete?: boolean;
  fieldText(name: string, field: Field): FieldText;
}

export function useForm({ fields, present = {}, secrets = {}, complete, fieldText }: FormOptions): FormState {
  const [edits, setEdits] = useState<Values>({});
  const [problems, setProblems] = useState<Problems>({});
  const [submissions, setSubmissions] = useState(0);
  const action = useAction();
  const original = toDrafts(fields, present);
  const drafts = { ...original, ...edits };
  const isOriginal = (name: string, draft: unknown): boolean =>
    JSON.stringify(draft) === JSON.stringify(original[name]);

  function set(name: string, draft: unknown): void {
    // An edit that was undone must not count as a change once the device has another value.
    setEdits(({ [name]: _, ...others }) => (isOriginal(name, draft) ? others : { ...others, [name]: draft }));
    setProblems((before) => without(before, (path) => fieldOf(path) === name));
    action.clearError();
  }

  function submit(task: (values: Values) => Promise<unknown>): void {
    const found: Problems = {};
    const values: Record<string, unknown> = {};
    for (const [name, field] of Object.entries(fields)) {
      const isNeeded = !field.optional && !secrets[name] && (complete || (present[name] ?? null) === null);
      if (isNeeded || !isOriginal(name, drafts[name])) values[name] = fromDraft(field, drafts[name], name, found);
    }
    setProblems(found);
    setSubmissions(submissions + 1);
    if (!Object.keys(found).length) void action.run(() => task(values));
  }

  function input(name: string): VNode {
    const field = fields[name]!;
    const kept = secrets[name] ? { empty: common.keptSecret } : {};
    const shown = (
      <FieldInput
        {...{ name, field, problems }}
        key={name}
        path={name}
        draft={drafts[name]}
        fieldText={(...about) => ({ ...fieldText(...about), ...kept })}
        onChange={(draft) => set(name, draft)}
      />
    );
    if (!secrets[name] || !field.optional) return shown;
    return (
      <div key={name}>
        {shown}
        <Check checked={drafts[name] === null} onChange={(checked) => set(name, checked ? null : "")}>
          {common.eraseSecret}
        </Check>
      </div>
    );
  }

  const inputs = (names: readonly string[] = Object.keys(fields)): VNode => (
    <div class="fields">{names.filter((name) => fields[name]).map(input)}</div>
  );
  return {
    drafts,
    action,
    submissions,
    invalidNames: Object.keys(problems).map(fieldOf),
    labelOf: (name) => lookUp(fields, name) && fieldText(name, fields[name]!).label,
    set,
    reset: () => setEdits((now) => without(now, (name) => now[name] === edits[name])),
    inputs,
    submit,
  };
}

/** The field that a path such as `channels.0.weight` lies in. */
function fieldOf(path: string): string {
  return path.split(".")[0]!;
}

function without<T>(record: Readonly<Record<string, T>>, isDropped: (key: string) => boolean): Record<string, T> {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !isDropped(key)));
}

interface Props {
  form: FormState;
  /** On the button that submits. */
  submitLabel?: string;
  /** Leaves the emphasis to a next step elsewhere. */
  plain?: boolean;
  /** Work that this form began earlier is still under way. */
  waiting?: boolean;
  /** Further buttons. */
  extraButtons?: ComponentChildren;
  onSubmit(values: Values): Promise<unknown>;
  /** In place of the inputs for all fields. */
  children?: ComponentChildren;
}

export function Form({
  form,
  submitLabel = common.save,
  plain,
  waiting,
  extraButtons,
  onSubmit,
  children,
}: Props): VNode {
  const element = useRef<HTMLFormElement>(null);
  const [hidden, setHidden] = useState<string>();
  const { busy, error } = form.action;
  useLayoutEffect(() => {
    const invalid = element.current?.querySelector<HTMLElement>("[aria-invalid=true]");
    invalid?.focus();
    setHidden(invalid ? undefined : form.invalidNames[0]);
  }, [form.submissions]);

  function submit(event: Event): void {
    event.preventDefault();
    if (!waiting) form.submit(onSubmit);
  }

  return (
    <form ref={element} class="stack" noValidate onSubmit={submit}>
      {children ?? form.inputs()}
      <FailureNotice error={error} labelOf={form.labelOf} />
      {hidden && form.invalidNames.includes(hidden) && (
        <Notice tone="bad">{common.checkHidden(form.labelOf(hidden)!)}</Notice>
      )}
      <div class="row actions">
        <Button kind={plain ? undefined : "primary"} busy={busy || waiting}>
          {submitLabel}
        </Button>
        {extraButtons}
      </div>
    </form>
  );
}
