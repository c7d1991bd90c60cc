import type { VNode } from "preact";
import type { Session } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { Button } from "../../ui/button.js";
import { Heading } from "../../ui/layout.js";
import { Notice } from "../../ui/notice.js";
import { text } from "./text.js";

interface Props {
  session: Session;
  /** Undefined if the earlier settings were kept, and after a reload. */
  network: Values | undefined;
  onContinue(): void;
}

/** The open access point is about to close: says how to find the device again. */
export function SetupComplete({ session: { name, setup }, network, onContinue }: Props): VNode {
  const isStandalone = network?.mode === "standalone";
  const hosts = [`${name}.local`, setup?.address ?? (isStandalone && location.host)].filter(Boolean);
  return (
    <>
      <Heading title={text.doneTitle} />
      <Notice tone="good">{text.scanning}</Notice>
      <p>{isStandalone ? text.rejoin(name) : network ? text.changeTo(String(network.ssid)) : text.changeBack}</p>
      <ul>
        {hosts.map((host) => (
          <li key={host} class="check">
            <a href={`http://${host}/#/find`}>http://{host}</a>
          </li>
        ))}
      </ul>
      <Button kind="primary" onClick={onContinue}>
        {text.toScan}
      </Button>
    </>
  );
}
