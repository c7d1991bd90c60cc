import type { VNode } from "preact";
import { translated } from "../../locale/language.js";
import { Badge, type Tone } from "../../ui/notice.js";

const text = translated({
  off: ["Off", "Aus"],
  on: ["On", "Ein"],
  up: ["Connected", "Verbunden"],
  connected: ["Connected", "Verbunden"],
  listening: ["Listening", "Bereit"],
  joining: ["Connecting", "Verbindet"],
  connecting: ["Connecting", "Verbindet"],
  starting: ["Starting", "Startet"],
  down: ["Not connected", "Nicht verbunden"],
  waiting: ["Not connected", "Nicht verbunden"],
  failed: ["Failed", "Gestört"],
});

export type State = keyof typeof text;

const TONES: Record<State, Tone | "neutral"> = {
  off: "neutral",
  on: "good",
  up: "good",
  connected: "good",
  listening: "good",
  joining: "info",
  connecting: "info",
  starting: "info",
  down: "bad",
  waiting: "bad",
  failed: "bad",
};

/** The state of the network or of an output. */
export function StateBadge({ state }: { state: State }): VNode {
  return <Badge tone={TONES[state]}>{text[state]}</Badge>;
}
