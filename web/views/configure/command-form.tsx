import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Failure } from "../../../modules/base/failure.js";
import type { Field } from "../../../modules/base/fields.js";
import { SECOND } from "../../../modules/base/time.js";
import { send } from "../../api/client.js";
import type { BusCommandResult, CommandInfo, CommandResult } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { Form, useForm } from "../../forms/form.js";
import type { LiveOperation, Operations } from "../../state/operations.js";
import { useGet, useReloadOnChange } from "../../state/resource.js";
import { common } from "../../text/common.js";
import { confirmationText } from "../../text/failures.js";
import { type FieldText, fieldTextsOf } from "../../text/fields.js";
import { settingText } from "../../text/settings.js";
import { Check } from "../../ui/choices.js";
import { confirmed } from "../../ui/confirm.js";
import { OperationView } from "../../ui/operation.js";
import { Loaded } from "../../ui/states.js";
import { Result } from "./result.js";
import { text } from "./text.js";

interface Props {
  command: CommandInfo;
  title: string;
  path: string;
  /** The last run of this command, which may have begun before the page was loaded. */
  operation: LiveOperation | undefined;
  follow: Operations["follow"];
  onDone(): void;
}

export function CommandForm({ command, title, path, operation, follow, onDone }: Props): VNode {
  const form = useForm({
    fields: command.fields,
    present: command.present,
    complete: true,
    fieldText: commandFieldTexts(command),
  });
  const [override, setOverride] = useState(false);

  const wasRunning = useRef(false);
  useEffect(() => {
    if (wasRunning.current && !operation?.running) onDone();
    wasRunning.current = Boolean(operation?.running);
  }, [operation?.running]);

  /** A dry run tells what would happen, so that the question can say it. */
  async function run(values: Values): Promise<void> {
    // An input that was emptied leaves the meter's value as it is.
    const parameters = Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null));
    const body = { parameters, override };
    const { problem, confirmation } = await send<CommandResult>("POST", path, { ...body, dryRun: true });
    if (problem) throw new Failure(problem.code, problem.message, problem.details);
    const question = confirmation && { title, consequence: confirmationText(confirmation), confirmLabel: common.send };
    if (question && !(await confirmed(question))) return;
    await follow(async () => {
      const { ok } = await send<CommandResult>("POST", path, { ...body, confirm: Boolean(question) });
      if (ok) form.reset();
    });
    onDone();
  }

  return (
    <>
      <Form form={form} waiting={operation?.running} submitLabel={common.send} onSubmit={run}>
        {form.inputs()}
        {(override || form.action.error?.code === "other-devices") && (
          <Check checked={override} hint={text.overrideHint} onChange={setOverride}>
            {text.override}
          </Check>
        )}
      </Form>
      {operation && (
        <OperationView operation={operation}>
          {operation.kind === "bus" ? (
            <BusResult key={operation.id} command={command} operation={operation} />
          ) : (
            operation.result && <Result command={command} result={operation.result as CommandResult} />
          )}
        </OperationView>
      )}
    </>
  );
}

/** It grows while the command runs. */
function BusResult({ command, operation }: { command: CommandInfo; operation: LiveOperation }): VNode {
  const result = useGet<BusCommandResult>(`/api/bus/commands/${command.name}`, ({ running }) =>
    running ? SECOND : undefined,
  );
  useReloadOnChange(result, operation.running);
  return <Loaded from={result}>{(loaded) => <Result command={command} result={loaded} />}</Loaded>;
}

/** A counter or a clock has moved on since the readout, so its value is a hint and is not filled in. */
function commandFieldTexts({ name: command, running }: CommandInfo): (name: string, field: Field) => FieldText {
  return (name, field) => {
    const fieldText = fieldTextsOf(command, "device")(name, field);
    if ((running[name] ?? null) === null) return fieldText;
    return { ...fieldText, hint: `${text.lastReadout(settingText(name, running[name]))} ${fieldText.hint ?? ""}` };
  };
}
