import type { VNode } from "preact";
import type { Meter } from "../api/types.js";
import { translated } from "../locale/language.js";
import { isPolling, useDevice } from "../state/device.js";
import { problemText } from "../text/problems.js";
import { Badge } from "./notice.js";

const text = translated({ ok: ["OK", "OK"], waiting: ["Waiting", "Wartet"] });

/** A silent meter leaves a gap in its history; one with a fault still answers. */
export function toneOf({ state }: Meter["health"]): "bad" | "warn" {
  return state === "silent" ? "bad" : "warn";
}

export function HealthBadge({ meter: { health, address } }: { meter: Meter }): VNode {
  const { status } = useDevice();
  if (health.problem) return <Badge tone={toneOf(health)}>{problemText(health.problem, address).title}</Badge>;
  return health.state === "ok" && isPolling(status) ? (
    <Badge tone="good">{text.ok}</Badge>
  ) : (
    <Badge tone="neutral">{text.waiting}</Badge>
  );
}
