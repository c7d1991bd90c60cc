import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { validate } from "../../../modules/base/fields.js";
import { NETWORK_SECTION } from "../../../modules/system/network/settings.js";
import type { Session } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { Form, useForm } from "../../forms/form.js";
import { NEW_PASSWORD_FIELDS, repeatedPassword } from "../../forms/new-password.js";
import { common } from "../../text/common.js";
import { codeText } from "../../text/failures.js";
import { fieldTextsOf } from "../../text/fields.js";
import { Button } from "../../ui/button.js";
import { Check } from "../../ui/choices.js";
import { Heading } from "../../ui/layout.js";
import { Notice } from "../../ui/notice.js";
import { Loading } from "../../ui/states.js";
import { NetworkInputs } from "../settings/network-inputs.js";
import { browserZone, useZoneForm } from "../settings/zone.js";
import { AuthLayout } from "./auth-layout.js";
import { SetupComplete } from "./setup-complete.js";
import { type SetupResult, submitSetup } from "./submit-setup.js";
import { text } from "./text.js";

type Step = "password" | "network" | "zone";

/** Asks for the password, the network and the time zone, and sends them together. */
export function FirstRun({ session, onDone }: { session: Session; onDone(): void }): VNode {
  const steps: Step[] = session.hasWifi ? ["password", "network", "zone"] : ["password", "zone"];
  const [step, setStep] = useState<Step>("password");
  const [network, setNetwork] = useState<Values>();
  const [keepsNetwork, setKeepsNetwork] = useState(Boolean(session.setup?.hasNetwork));
  const [unchecked, setUnchecked] = useState(false);
  const [outcome, setOutcome] = useState<SetupResult>();
  const passwordForm = useForm({ fields: NEW_PASSWORD_FIELDS, fieldText: fieldTextsOf("setup") });
  const networkForm = useForm({
    fields: NETWORK_SECTION.fields,
    present: { mode: "join" },
    fieldText: fieldTextsOf("network"),
  });
  const zoneForm = useZoneForm(browserZone());
  const index = steps.indexOf(step);
  const back = <Button onClick={() => setStep(steps[index - 1]!)}>{common.back}</Button>;

  async function takePassword(values: Values): Promise<void> {
    repeatedPassword(values);
    setStep(steps[1]!);
  }

  async function takeNetwork(values: Values): Promise<void> {
    const chosen = keepsNetwork ? undefined : { mode: "join", ...values };
    if (chosen) NETWORK_SECTION.check?.(validate(NETWORK_SECTION.fields, chosen));
    setNetwork(chosen);
    setStep("zone");
  }

  async function finish(): Promise<void> {
    const password = String(passwordForm.drafts.password);
    const result = await submitSetup({ password, network, unchecked }, String(zoneForm.drafts.timeZoneName));
    if (!session.hasWifi) return onDone();
    setOutcome(result);
    if (result.problem) setStep("network");
  }

  if (outcome && !outcome.problem) {
    return (
      <AuthLayout name={outcome.name}>
        <SetupComplete outcome={outcome} network={network} onContinue={onDone} />
      </AuthLayout>
    );
  }
  return (
    <AuthLayout name={session.name}>
      <ol class="steps" aria-label={text.steps}>
        {[...steps, "scan" as const].map((each, at) => (
          <li key={each} class={at <= index ? "reached" : undefined} aria-current={each === step ? "step" : undefined}>
            {text[each]}
          </li>
        ))}
      </ol>
      <Heading key={step} title={text[`${step}Title`]} subtitle={text[`${step}Advice`]} />
      {step === "password" && <Form form={passwordForm} submitLabel={text.next} onSubmit={takePassword} />}
      {step === "network" && (
        <Form form={networkForm} submitLabel={text.next} extraButtons={back} onSubmit={takeNetwork}>
          {outcome?.problem && <Notice tone="bad">{codeText(outcome.problem)}</Notice>}
          {session.setup?.hasNetwork && (
            <Check checked={keepsNetwork} onChange={setKeepsNetwork}>
              {text.keepNetwork}
            </Check>
          )}
          {!keepsNetwork && <NetworkInputs form={networkForm} scanAtOnce />}
          {outcome?.problem && networkForm.drafts.mode === "join" && (
            <Check checked={unchecked} hint={text.uncheckedHint} onChange={setUnchecked}>
              {text.unchecked}
            </Check>
          )}
        </Form>
      )}
      {step === "zone" && <Form form={zoneForm} submitLabel={text.finish} extraButtons={back} onSubmit={finish} />}
      {zoneForm.action.busy && network?.mode === "join" && <Loading>{text.joining(String(network.ssid))}</Loading>}
    </AuthLayout>
  );
}
