import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { send } from "../../api/client.js";
import type { Section } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { Form, type FormState, useForm } from "../../forms/form.js";
import { useDevice } from "../../state/device.js";
import { useGet } from "../../state/resource.js";
import { common } from "../../text/common.js";
import { failureText, type Message } from "../../text/failures.js";
import { fieldTextsOf } from "../../text/fields.js";
import { FailureNotice, Notice, type Tone } from "../../ui/notice.js";
import { Loaded } from "../../ui/states.js";
import { toast } from "../../ui/toast.js";

interface Props {
  name: string;
  /** Why what these settings control is not working. */
  problem?: { error: Message; tone: Tone } | undefined;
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

function LoadedForm({ name, problem, extraButtons, confirm, children, loaded }: Props & { loaded: Section }): VNode {
  const { reloadStatus, reloadSession } = useDevice();
  const [{ fields, values, secrets }, setSection] = useState(loaded);
  const [wasSaved, setWasSaved] = useState(false);
  const form = useForm({ fields, present: values, secrets, fieldText: fieldTextsOf(name) });

  async function save(changes: Values): Promise<void> {
    if (confirm && !(await confirm(changes))) return;
    setSection(await send<Section>("PATCH", `/api/settings/${name}`, changes));
    form.reset();
    toast(common.saved);
    reloadSession();
    // The status first, so that a problem of the old settings is not shown as the result of the new ones.
    await reloadStatus();
    setWasSaved(true);
  }

  // After saving, the user is at the form's button, and on a phone its top is off the screen.
  return (
    <>
      {problem && !wasSaved && <Notice tone={problem.tone}>{failureText(problem.error)}</Notice>}
      <Form form={form} extraButtons={extraButtons} onSubmit={save}>
        {children ? children(form) : form.inputs()}
        {wasSaved && !form.action.busy && <FailureNotice error={problem?.error} />}
      </Form>
    </>
  );
}
