import type { VNode } from "preact";
import { Failure } from "../../../modules/base/failure.js";
import { REQUEST_FIELDS } from "../../../modules/mbus/master/console.js";
import { mayWrite } from "../../../modules/mbus/master/console-effect.js";
import { send } from "../../api/client.js";
import type { BusRequest, BusResponse } from "../../api/types.js";
import { Form, useForm } from "../../forms/form.js";
import { type Operations, useOperations } from "../../state/operations.js";
import { common } from "../../text/common.js";
import { fieldTextsOf } from "../../text/fields.js";
import { Button } from "../../ui/button.js";
import { confirmed } from "../../ui/confirm.js";
import { Disclosure } from "../../ui/layout.js";
import { Notice } from "../../ui/notice.js";
import { OperationView } from "../../ui/operation.js";
import { text } from "./text.js";

const { address, baud, hex } = REQUEST_FIELDS;
const TARGET_FIELDS = { address: { ...address, optional: false, default: "1" }, baud };
const CUSTOM_FIELDS = { hex: { ...hex, optional: false }, wholeFrame: { type: "boolean" } } as const;
const APPLICATION_RESET = "50";

export function RequestForm({ onSend }: { onSend(): void }): VNode {
  const target = useForm({ fields: TARGET_FIELDS, fieldText: fieldTextsOf("console") });
  const custom = useForm({
    fields: CUSTOM_FIELDS,
    fieldText: (name, field) => fieldTextsOf(custom.drafts.wholeFrame ? "frame" : "console")(name, field),
  });

  const {
    list: [operation],
    follow,
  } = useOperations(({ kind }) => kind === "request");

  function ask(request: BusRequest, consequence?: string): Promise<void> {
    target.action.clearError();
    custom.action.clearError();
    onSend();
    return transmit({ ...(target.drafts as BusRequest), ...request }, follow, consequence);
  }

  function resetApplication(): Promise<void> {
    return ask({ request: "send", hex: APPLICATION_RESET }, text.resetConsequence);
  }

  const others = (
    <>
      {(["reset", "alarm"] as const).map((request) => (
        <Button key={request} onClick={() => target.submit(() => ask({ request }))}>
          {text[request]}
        </Button>
      ))}
      <Button onClick={() => target.submit(resetApplication)}>{text.applicationReset}</Button>
    </>
  );
  return (
    <>
      <Form form={target} submitLabel={text.read} extraButtons={others} onSubmit={() => ask({ request: "read" })} />
      <Disclosure title={text.custom}>
        <Form
          form={custom}
          submitLabel={common.send}
          onSubmit={({ hex, wholeFrame }) =>
            ask({ hex: String(hex), ...(wholeFrame ? { request: "custom", address: null } : { request: "send" }) })
          }
        />
      </Disclosure>
      {operation && (
        <OperationView operation={operation}>
          {operation.result && <Answer {...(operation.result as BusResponse)} />}
        </OperationView>
      )}
    </>
  );
}

function Answer({ answers }: BusResponse): VNode {
  return <Notice tone={answers.length ? "good" : "info"}>{answers.length ? text.answered : text.unanswered}</Notice>;
}

async function transmit(
  request: BusRequest,
  follow: Operations["follow"],
  consequence = text.writeConsequence,
): Promise<void> {
  const title = request.request === "custom" ? text.sendFrame : text.sendTo(String(request.address));
  const details = [
    <code key="hex" class="hex">
      {request.hex}
    </code>,
    <p key="consequence">{consequence}</p>,
  ];
  if (mayWrite(request) && !(await confirmed({ title, consequence: details, confirmLabel: common.send }))) return;
  await follow(() => post(request));
}

/** The device knows which addresses reach more than one meter, and asks to have those confirmed. */
async function post(request: BusRequest): Promise<void> {
  try {
    await send("POST", "/api/bus/request", request);
  } catch (error) {
    if (Failure.from(error).code !== "confirmation-required") throw error;
    const question = { title: text.toAll, consequence: text.toAllConsequence, confirmLabel: common.send };
    if (await confirmed(question)) await post({ ...request, confirm: true });
  }
}
