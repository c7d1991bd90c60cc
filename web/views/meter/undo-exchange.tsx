import type { VNode } from "preact";
import type { Field } from "../../../modules/base/fields.js";
import { send } from "../../api/client.js";
import type { Meter } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { Form, useForm } from "../../forms/form.js";
import { confirmed } from "../../ui/confirm.js";
import { Card } from "../../ui/layout.js";
import { toast } from "../../ui/toast.js";
import { text } from "./text.js";

interface Props {
  meter: Meter;
  addressField: Field;
  onSaved(meter: Meter): void;
}

export function undoExchange({ number }: Meter, address: unknown): Promise<Meter> {
  return send("POST", `/api/meters/${number}/undo-exchange`, { address });
}

export function UndoExchange({ meter, addressField, onSaved }: Props): VNode {
  const form = useForm({
    fields: { address: { ...addressField, optional: true } },
    fieldText: () => ({ label: text.rightAddress, empty: text.automatic }),
  });

  async function undo({ address }: Values): Promise<void> {
    if (!(await confirmed({ title: text.undoQuestion, consequence: text.undoConsequence, confirmLabel: text.undo })))
      return;
    onSaved(await undoExchange(meter, address));
    form.reset();
    toast(text.undone);
  }

  return (
    <Card title={text.exchange} subtitle={text.exchangeAdvice(meter.id ?? meter.address, meter.replaces!)}>
      <Form form={form} plain submitLabel={text.undo} onSubmit={undo} />
    </Card>
  );
}
