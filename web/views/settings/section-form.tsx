import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { send } from "../../api/client.js";
import type { Section } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { Form, type FormState, useForm } from "../../forms/form.js";
import { useDevice } from "../../state/device.js";
import { useGet } from "../../state/resource.js";
import { common } from "../../text/common.js";
import { fieldTextsOf } from "../../text/fields.js";
import { Loaded } from "../../ui/states.js";
import { toast } from "../../ui/toast.js";

interface Props {
  name: string;
  /** Further buttons. */
  extraButtons?: ComponentChildren;
  /** Asked with the changes before they are saved. */
  confirm?(changes: Values): Promise<boolean> | boolean;
  /** In place of the inputs for all fields. */
  children?(form: FormState): ComponentChildren;
}

/** The form for one section of the settings, made from the device's description of it. */
export function SectionForm(props: Props): VNode {
  const section = useGet<Section>(`/api/settings/${props.name}`);
  return <Loaded from={section}>{(loaded) => <LoadedForm {...props} loaded={loaded} />}</Loaded>;
}

function LoadedForm({ name, extraButtons, confirm, children, loaded }: Props & { loaded: Section }): VNode {
  const { reloadStatus, reloadSession } = useDevice();
  const [{ fields, values, secrets }, setSection] = useState(loaded);
  const form = useForm({ fields, present: values, secrets, fieldText: fieldTextsOf(name) });

  async function save(changes: Values): Promise<void> {
    if (confirm && !(await confirm(changes))) return;
    setSection(await send<Section>("PATCH", `/api/settings/${name}`, changes));
    form.reset();
    toast(common.saved);
    reloadStatus();
    reloadSession();
  }

  return (
    <Form form={form} extraButtons={extraButtons} onSubmit={save}>
      {children?.(form)}
    </Form>
  );
}
