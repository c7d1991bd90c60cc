import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { validate } from "../../../modules/base/fields.js";
import { NETWORK_SECTION } from "../../../modules/system/network/settings.js";
import type { Session } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { Form, useForm } from "../../forms/form.js";
import { NEW_PASSWORD_FIELDS, repeatedPassword } from "../../forms/new-password.js";
import { useAction } from "../../state/action.js";
import { common } from "../../text/common.js";
import { codeText } from "../../text/failures.js";
import { fieldTextsOf } from "../../text/fields.js";
import { Button } from "../../ui/button.js";
import { Check } from "../../ui/choices.js";
import { Heading } from "../../ui/layout.js";
import { FailureNotice, Notice } from "../../ui/notice.js";
import { Loading } from "../../ui/states.js";
import { NetworkInputs } from "../settings/network-inputs.js";
import { browserZone, useZoneForm, zoneSettings } from "../settings/zone.js";
import { AuthLayout } from "./auth-layout.js";
import { SetupComplete } from "./setup-complete.js";
import { submitSetup, waitForSetup } from "./submit-setup.js";
import { text } from "./text.js";

type Step = "password" | "network" | "zone";

/** Asks for the password, the network and the time zone, and sends them together. */
export function FirstRun({ session: first, onDone }: { session: Session; onDone(): void }): VNode {
  // After a reload, an earlier submission may be under way or done.
  const [session, setSession] = useState(first);
  const resuming = useAction();
  const storedZone = session.setup?.timeZoneName;
  const problem = session.setup?.state === "failed" && session.setup.problem;
  const steps: Step[] = session.hasWifi ? ["password", "network", "zone"] : ["password", "zone"];
  const [step, setStep] = useState<Step>("password");
  const [network, setNetwork] = useState<Values>();
  const [keepsNetwork, setKeepsNetwork] = useState(Boolean(session.setup?.hasNetwork));
  const [unchecked, setUnchecked] = useState(false);
  const passwordForm = useForm({ fields: NEW_PASSWORD_FIELDS, fieldText: fieldTextsOf("setup") });
  const networkForm = useForm({
    fields: NETWORK_SECTION.fields,
    present: { mode: "join" },
    fieldText: fieldTextsOf("network"),
  });
  const zoneForm = useZoneForm(storedZone ?? browserZone());
  const [triedNetwork, setTriedNetwork] = useState(JSON.stringify(networkForm.drafts));
  useEffect(() => {
    if (first.setup?.state === "joining") void resuming.run(() => waitForSetup(first).then(setSession));
  }, []);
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
    const zoneName = String(zoneForm.drafts.timeZoneName);
    const zone = zoneName === storedZone ? undefined : zoneSettings(zoneName);
    const result = await submitSetup({ password, network, unchecked, zone });
    if (!session.hasWifi) return onDone();
    setSession(result);
    setTriedNetwork(JSON.stringify(networkForm.drafts));
    if (result.setupRequired) setStep("network");
  }

  if (!session.setupRequired || session.setup?.state === "joining") {
    return (
      <AuthLayout name={session.name}>
        {session.setupRequired ? (
          <>
            <Heading title={text.networkTitle} />
            {resuming.error ? <FailureNotice error={resuming.error} /> : <Loading>{text.stillJoining}</Loading>}
            <p>{text.finishesAlone(session.name)}</p>
          </>
        ) : (
          <SetupComplete session={session} network={network} onContinue={onDone} />
        )}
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
      <Heading
        key={step}
        title={text[`${step}Title`]}
        subtitle={step === "zone" && storedZone ? text.storedZoneAdvice : text[`${step}Advice`]}
      />
      {problem && step !== "zone" && triedNetwork === JSON.stringify(networkForm.drafts) && (
        <Notice tone="bad">{codeText(problem)}</Notice>
      )}
      {step === "password" && <Form form={passwordForm} submitLabel={text.next} onSubmit={takePassword} />}
      {step === "network" && (
        <Form form={networkForm} submitLabel={text.next} extraButtons={back} onSubmit={takeNetwork}>
          {session.setup?.hasNetwork && (
            <Check checked={keepsNetwork} onChange={setKeepsNetwork}>
              {text.keepNetwork}
            </Check>
          )}
          {!keepsNetwork && <NetworkInputs form={networkForm} scanAtOnce />}
          {problem && networkForm.drafts.mode === "join" && (
            <Check checked={unchecked} hint={text.uncheckedHint} onChange={setUnchecked}>
              {text.unchecked}
            </Check>
          )}
        </Form>
      )}
      {step === "zone" && <Form form={zoneForm} submitLabel={text.finish} extraButtons={back} onSubmit={finish} />}
      {zoneForm.action.busy && network?.mode === "join" && <Loading>{text.joining(String(network.ssid))}</Loading>}
      {step === "zone" && session.hasWifi && <small>{text.finishesAlone(session.name)}</small>}
    </AuthLayout>
  );
}
