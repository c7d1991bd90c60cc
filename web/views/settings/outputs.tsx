import type { ComponentChildren, VNode } from "preact";
import type { Values } from "../../forms/draft.js";
import type { FormState } from "../../forms/form.js";
import { numbers } from "../../locale/numbers.js";
import { useDevice } from "../../state/device.js";
import type { Message } from "../../text/failures.js";
import { CsvButton } from "../../ui/button.js";
import { confirmed } from "../../ui/confirm.js";
import { Card, PropertyList } from "../../ui/layout.js";
import { Notice, type Tone } from "../../ui/notice.js";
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
      <Output feature="mqtt" title="MQTT" hint={text.mqttHint} status={mqtt}>
        {mqtt.backlog && <Notice tone="info">{text.backlog}</Notice>}
        <PropertyList
          properties={[
            [text.topic, mqtt.topic],
            [text.published, mqtt.published !== undefined && numbers.exact(mqtt.published)],
          ]}
        />
        <SectionForm name="mqtt" problem={problemOf(mqtt)}>
          {mqttInputs}
        </SectionForm>
      </Output>
      <Output feature="modbus" title="Modbus TCP" hint={text.modbusHint} status={modbus}>
        <SectionForm
          name="modbus"
          problem={problemOf(modbus)}
          extraButtons={modbus.state === "listening" && registerMap}
        >
          {inputsIfEnabled}
        </SectionForm>
      </Output>
      <Output feature="metrics" title="Prometheus" hint={text.metricsHint} status={metrics}>
        <SectionForm name="metrics" />
      </Output>
      <Output feature="transparent" title={text.transparent} hint={text.transparentHint} status={transparent}>
        {transparent.warning && <Notice tone="warn">{text.openBusConsequence}</Notice>}
        <SectionForm name="transparent" problem={problemOf(transparent)} confirm={confirmOpenBus}>
          {inputsIfEnabled}
        </SectionForm>
      </Output>
    </>
  );
}

interface OutputStatus {
  readonly state: State;
  readonly clients?: number;
  readonly error?: Message | null;
}

interface Props {
  feature: string;
  title: string;
  hint: string;
  status: OutputStatus;
  children: ComponentChildren;
}

function Output({ feature, title, hint, status: { state, clients }, children }: Props): VNode | null {
  if (!useDevice().session.features.includes(feature)) return null;
  return (
    <Card title={title} subtitle={hint} aside={<StateBadge state={state} />}>
      <PropertyList properties={[[text.clients, clients]]} />
      {children}
    </Card>
  );
}

function problemOf({ state, error }: OutputStatus): { error: Message; tone: Tone } | undefined {
  return error && state !== "connected" ? { error, tone: state === "listening" ? "warn" : "bad" } : undefined;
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
