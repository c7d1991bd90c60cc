import type { VNode } from "preact";
import type { Field, Fields } from "../../../modules/base/fields.js";
import { isStored } from "../../../modules/mbus/records/redefined.js";
import { send } from "../../api/client.js";
import type { Meter } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { Form, useForm } from "../../forms/form.js";
import { isExact } from "../../locale/numbers.js";
import { formatDuration } from "../../locale/times.js";
import { useWholeMeterList } from "../../state/meters.js";
import { useGet } from "../../state/resource.js";
import { navigate } from "../../state/route.js";
import { common } from "../../text/common.js";
import { type FieldText, fieldTextsOf } from "../../text/fields.js";
import { meterTitle } from "../../text/meters.js";
import { compareNames } from "../../text/places.js";
import { recordName, valueName } from "../../text/records.js";
import { ActionButton } from "../../ui/button.js";
import { confirmed } from "../../ui/confirm.js";
import { Card, Disclosure } from "../../ui/layout.js";
import { Loaded } from "../../ui/states.js";
import { toast } from "../../ui/toast.js";
import { Overrides } from "./overrides.js";
import { saveMeter } from "./save.js";
import { text } from "./text.js";
import { UndoExchange } from "./undo-exchange.js";

interface Props {
  meter: Meter;
  onSaved(meter: Meter): void;
}

/** In seconds. */
const INTERVALS = [10, 30, 60, 300, 900, 1800, 3600, 7200, 21_600, 43_200, 86_400];
const RARE_FIELDS = [
  "extraRequest",
  "furtherRequests",
  "fabricationNumber",
  "extraRequestInstead",
  "wakeUp",
  "msbFirst",
];

export function MeterSettings(props: Props): VNode {
  const fields = useGet<Fields>("/api/meter-fields");
  return (
    <>
      <Card>
        <Loaded from={fields}>{(loaded) => <SettingsForm {...props} fields={loaded} />}</Loaded>
      </Card>
      {props.meter.records && fields.data && <Overrides {...props} fields={fields.data} />}
      {props.meter.replaces && fields.data && <UndoExchange {...props} addressField={fields.data.address!} />}
    </>
  );
}

function SettingsForm({ meter, onSaved, fields }: Props & { fields: Fields }): VNode {
  const path = `/api/meters/${meter.number}`;
  const form = useForm({
    fields,
    present: { ...meter, logged: loggedKeys(meter) },
    secrets: { key: meter.hasKey },
    fieldText: meterFieldTexts(meter, useWholeMeterList().data ?? []),
  });
  const countsPulses = pulseInputCount(meter) > 0;

  async function save(changes: Values): Promise<void> {
    const saved = await saveMeter(meter, changes);
    if (!saved) return;
    onSaved(saved);
    form.reset();
    toast(common.saved);
  }

  async function remove(): Promise<void> {
    const title = text.removeQuestion(meterTitle(meter));
    if (!(await confirmed({ title, consequence: text.removeConsequence, confirmLabel: common.remove }))) return;
    await send("DELETE", path);
    navigate("/meters");
  }

  const removeButton = (
    <ActionButton kind="danger" task={remove}>
      {text.removeMeter}
    </ActionButton>
  );
  return (
    <Form form={form} extraButtons={removeButton} onSubmit={save}>
      {form.inputs(["name", "building", "flat", "mainMeter", "interval", "address", "baud", "timeout", "key"])}
      {countsPulses && form.inputs(["channels"])}
      {meter.records && form.inputs(["logged"])}
      <Disclosure title={text.advanced}>{form.inputs(RARE_FIELDS)}</Disclosure>
    </Form>
  );
}

/** An empty `logged` stands for the headline values, and ticking one more must not drop them. */
function loggedKeys({ logged, logging }: Meter): readonly string[] {
  return logged.length ? logged : logging;
}

/** Inputs that are configured stay editable while the meter has no reading. */
function pulseInputCount({ pulseInputs = 0, channels }: Meter): number {
  return Math.max(pulseInputs, ...channels.map(({ channel }) => channel));
}

/** The present choice stays on offer while the list loads, and if that meter has been removed. */
function mainMeterOptions({ number, mainMeter }: Meter, all: readonly Meter[]): FieldText["options"] {
  const options = new Map(mainMeter ? [[String(mainMeter), `${common.meter} ${mainMeter}`]] : []);
  for (const other of all) if (other.number !== number) options.set(String(other.number), meterTitle(other));
  return [...options].sort(([, a], [, b]) => compareNames(a, b));
}

function meterFieldTexts(meter: Meter, all: readonly Meter[]): (name: string, field: Field) => FieldText {
  const { interval, missing, records = [] } = meter;
  const logged = loggedKeys(meter);
  const intervals = [...new Set([...INTERVALS, interval])].sort((a, b) => a - b);
  // A key that the meter no longer sends stays on offer, so that it can be unticked.
  const loggable = new Map(logged.map((key) => [key, valueName(meter, key)]));
  for (const record of records) {
    if (logged.includes(record.key) || ((record.storage <= 1 || !isStored(record)) && isExact(record.value))) {
      loggable.set(record.key, recordName(record));
    }
  }
  for (const key of missing) loggable.set(key, text.notSent(valueName(meter, key)));
  const options: Record<string, FieldText["options"]> = {
    interval: intervals.map((seconds) => [String(seconds), formatDuration(seconds)]),
    logged: [...loggable],
    mainMeter: mainMeterOptions(meter, all),
    channel: Array.from({ length: pulseInputCount(meter) }, (_, index) => [`${index + 1}`, `${index + 1}`]),
  };
  return (name, field) => {
    const fieldText = fieldTextsOf("meter")(name, field);
    return { ...fieldText, options: options[name] ?? fieldText.options };
  };
}
