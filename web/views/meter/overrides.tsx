import type { VNode } from "preact";
import type { Field, Fields } from "../../../modules/base/fields.js";
import { isStored } from "../../../modules/mbus/records/redefined.js";
import { get, send } from "../../api/client.js";
import type { Meter } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { Form, useForm } from "../../forms/form.js";
import { translated } from "../../locale/language.js";
import { common } from "../../text/common.js";
import { type FieldText, fieldTextsOf } from "../../text/fields.js";
import { joinWithDots } from "../../text/meters.js";
import { asSent, recordName, recordValue } from "../../text/records.js";
import { confirmed } from "../../ui/confirm.js";
import { Disclosure } from "../../ui/layout.js";
import { toast } from "../../ui/toast.js";

const text = translated({
  title: ["Name and scale values yourself", "Werte selbst benennen und skalieren"],
  question: [
    (count: number) => `Apply this to ${common.meterCount(count)} of the same model?`,
    (count: number) => `Auf ${common.meterCount(count)} desselben Modells übertragen?`,
  ],
  consequence: [
    "It replaces the names, factors and units that were set for their values.",
    "Das ersetzt die Namen, Faktoren und Einheiten, die für deren Werte eingestellt sind.",
  ],
  apply: ["Apply", "Übertragen"],
});

interface Props {
  meter: Meter;
  fields: Fields;
  onSaved(meter: Meter): void;
}

export function Overrides(props: Props): VNode {
  return (
    <Disclosure card title={text.title}>
      <OverridesForm {...props} />
    </Disclosure>
  );
}

function OverridesForm({ meter, fields, onSaved }: Props): VNode {
  const form = useForm({
    fields: { overrides: fields.overrides!, sameModel: { type: "boolean", default: false } },
    present: { overrides: meter.overrides, sameModel: false },
    complete: true,
    fieldText: fieldTexts(meter),
  });

  /** This meter comes last, so that the form keeps its input if the connection drops halfway. */
  async function save({ overrides, sameModel }: Values): Promise<void> {
    const others = sameModel ? await othersOfModel(meter) : [];
    const question = { title: text.question(others.length), consequence: text.consequence, confirmLabel: text.apply };
    if (others.length && !(await confirmed(question))) return;
    for (const { number } of others) await send("PATCH", `/api/meters/${number}`, { overrides });
    onSaved(await send<Meter>("PATCH", `/api/meters/${meter.number}`, { overrides }));
    form.reset();
    toast(common.saved);
  }

  return (
    <Form form={form} onSubmit={save}>
      {form.inputs(meter.manufacturer ? ["overrides", "sameModel"] : ["overrides"])}
    </Form>
  );
}

async function othersOfModel({ number, manufacturer, version, medium }: Meter): Promise<Meter[]> {
  const all = await get<Meter[]>("/api/meters?records=none");
  return all.filter(
    (other) =>
      other.number !== number &&
      other.manufacturer === manufacturer &&
      other.version === version &&
      other.medium === medium,
  );
}

function fieldTexts({ overrides, records = [] }: Meter): (name: string, field: Field) => FieldText {
  // A key that the meter no longer sends stays on offer, so that its override can be kept.
  const choices = new Map(overrides.map(({ key }) => [key, key]));
  for (const record of records.toSorted((a, b) => Number(isStored(a)) - Number(isStored(b))).map(asSent)) {
    choices.set(record.key, joinWithDots(recordName(record), recordValue(record).slice(0, 24)));
  }
  return (name, field) => {
    const fieldText = fieldTextsOf("overrides")(name, field);
    return name === "key" ? { ...fieldText, options: [...choices] } : fieldText;
  };
}
