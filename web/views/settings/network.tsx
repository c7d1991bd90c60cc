import type { VNode } from "preact";
import { numbers } from "../../locale/numbers.js";
import { useDevice } from "../../state/device.js";
import { codeText } from "../../text/failures.js";
import { confirmed } from "../../ui/confirm.js";
import { Card, PropertyList } from "../../ui/layout.js";
import { Notice } from "../../ui/notice.js";
import { NetworkInputs, signalText } from "./network-inputs.js";
import { SectionForm } from "./section-form.js";
import { StateBadge } from "./state-badge.js";
import { text } from "./text.js";

export function NetworkSettings(): VNode {
  const { name, network } = useDevice().status;
  const { state, ssid, address, signal, problem, fallback } = network!;
  const question = { title: text.changeNetwork, consequence: text.changeNetworkConsequence, confirmLabel: text.change };
  return (
    <>
      <Card title={text.connection} aside={<StateBadge state={state} />}>
        {problem && (
          <Notice tone="warn" title={fallback ? text.fallback : undefined}>
            {codeText(problem)}
          </Notice>
        )}
        <PropertyList
          properties={[
            [text.wifi, ssid],
            [text.signal, signal !== null && `${signalText(signal)} (${numbers.exact(signal)}\u00a0dBm)`],
            [text.ipAddress, address],
            [text.deviceName, `${name}.local`],
          ]}
        />
      </Card>
      <Card title={text.network}>
        <SectionForm name="network" confirm={() => confirmed(question)}>
          {(form) => <NetworkInputs form={form} />}
        </SectionForm>
      </Card>
    </>
  );
}
