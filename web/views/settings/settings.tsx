import type { VNode } from "preact";
import { useDevice } from "../../state/device.js";
import { common } from "../../text/common.js";
import { Tabs } from "../../ui/choices.js";
import { Heading } from "../../ui/layout.js";
import { AccessSettings } from "./access.js";
import { ClockSettings } from "./clock.js";
import { NetworkSettings } from "./network.js";
import { OutputSettings } from "./outputs.js";
import { SystemSettings } from "./system.js";
import { text } from "./text.js";

const TABS = {
  system: SystemSettings,
  network: NetworkSettings,
  clock: ClockSettings,
  outputs: OutputSettings,
  access: AccessSettings,
};

type Tab = keyof typeof TABS;

export function Settings({ tab }: { tab: string | undefined }): VNode {
  const { session, status } = useDevice();
  const isOffered: Partial<Record<Tab, boolean>> = {
    // On a computer, the operating system looks after the network.
    network: session.hasWifi,
    outputs: session.features.some((feature) => feature in status.outputs),
  };
  const parts = (Object.keys(TABS) as Tab[]).filter((part) => isOffered[part] ?? true);
  const shown = parts.find((part) => part === tab) ?? "system";
  const Content = TABS[shown];
  return (
    <>
      <Heading title={common.settings} />
      <Tabs label={common.settings} base="/settings" options={parts.map((part) => [part, text[part]])} value={shown} />
      <Content />
    </>
  );
}
