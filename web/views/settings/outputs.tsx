import type { ComponentChildren, VNode } from "preact";
import type { Values } from "../../forms/draft.js";
import type { FormState } from "../../forms/form.js";
import { numbers } from "../../locale/numbers.js";
import { useDevice } from "../../state/device.js";
import { failureText, type Message } from "../../text/failures.js";
import { CsvButton } from "../../ui/button.js";
import { confirmed } from "../../ui/confirm.js";
import { Card, PropertyList } from "../../ui/layout.js";
import { Notice } from "../../ui/notice.js";
import { SectionForm } from "./section-form.js";
import { type State, StateBadge } from "./state-badge.js";
import { text } from "./text.js";

export function OutputSettings(): VNode {
  const { mqtt, modbus, metrics, transparent } = useDevice().status.outputs;
  const registerMap = (
    <CsvButton path="/api/modbus/map.csv" name="Modbus">
      {text.registerMap}
    </CsvButton>
  );
  return (
    <>
      <Output title="MQTT" hint={text.mqttHint} status={mqtt}>
        {mqtt.backlog && <Notice tone="info">{text.backlog}</Notice>}
        <PropertyList
          properties={[
            [text.topic, mqtt.topic],
            [text.published, mqtt.published !== undefined && numbers.exact(mqtt.published)],
          ]}
        />
        <SectionForm name="mqtt">{mqttInputs}</SectionForm>
      </Output>
      <Output title="Modbus TCP" hint={text.modbusHint} status={modbus}>
        <SectionForm name="modbus" extraButtons={modbus.state === "listening" && registerMap}>
          {inputsIfEnabled}
        </SectionForm>
      </Output>
      <Output title="Prometheus" hint={text.metricsHint} status={metrics}>
        <SectionForm name="metrics" />
      </Output>
      <Output title={text.transparent} hint={text.transparentHint} status={transparent}>
        {transparent.warning && <Notice tone="warn">{text.openBusConsequence}</Notice>}
        <SectionForm name="transparent" confirm={confirmOpenBus}>
          {inputsIfEnabled}
        </SectionForm>
      </Output>
    </>
  );
}

interface Props {
  title: string;
  hint: string;
  status: { state: State; clients?: number; error?: Message | null };
  children: ComponentChildren;
}

function Output({ title, hint, status: { state, clients, error }, children }: Props): VNode {
  return (
    <Card title={title} subtitle={hint} aside={<StateBadge state={state} />}>
      {error && state !== "connected" && (
        <Notice tone={state === "listening" ? "warn" : "bad"}>{failureText(error)}</Notice>
      )}
      <PropertyList properties={[[text.clients, clients]]} />
      {children}
    </Card>
  );
}

function inputsIfEnabled({ drafts, inputs }: FormState): VNode {
  return inputs(drafts.enabled ? undefined : ["enabled"]);
}

function mqttInputs({ drafts, inputs }: FormState): VNode {
  const unused = [!drafts.tls && "certificate", !drafts.homeAssistant && "discoveryPrefix"];
  return inputs(drafts.enabled ? Object.keys(drafts).filter((name) => !unused.includes(name)) : ["enabled"]);
}

async function confirmOpenBus({ enabled }: Values): Promise<boolean> {
  return (
    !enabled || confirmed({ title: text.openBus, consequence: text.openBusConsequence, confirmLabel: text.openPort })
  );
}
