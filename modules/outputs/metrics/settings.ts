import { frozen } from "../../base/frozen.js";
import type { Section } from "../../storage/settings.js";

export const METRICS_SECTION = frozen({
  name: "metrics",
  slot: 266,
  fields: {
    enabled: { type: "boolean", default: true, label: "Serve /metrics for Prometheus" },
  },
}) satisfies Section;
