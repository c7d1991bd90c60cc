import { frozen } from "../../base/frozen.js";
import { KEY } from "../../storage/keys.js";
import type { Section } from "../../storage/settings.js";

export const METRICS_SECTION = frozen({
  name: "metrics",
  key: KEY.metricsSettings,
  fields: {
    enabled: { type: "boolean", default: true, label: "Serve /metrics for Prometheus" },
  },
}) satisfies Section;
