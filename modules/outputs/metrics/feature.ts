import type { Feature } from "../../api/feature.js";
import { frozen } from "../../base/frozen.js";
import { content, HttpError } from "../../http/response.js";
import { Exporter } from "./exporter.js";
import { METRICS_TYPE } from "./exposition.js";
import { METRICS_SECTION } from "./settings.js";

export const metrics: Feature<Exporter> = frozen({
  name: "metrics",
  settings: METRICS_SECTION,
  routes: [
    {
      method: "GET",
      path: "/metrics",
      access: "read",
      cost: "medium",
      handle(_, { features }) {
        const exporter = features.running(metrics);
        if (exporter) return content(METRICS_TYPE, exporter.scrape());
        throw new HttpError(
          404,
          "metrics-off",
          'The metrics are switched off. Set "enabled" in the settings "metrics".',
        );
      },
    },
  ],
  start: (services) => (services.settings.get(METRICS_SECTION).enabled ? new Exporter(services) : undefined),
});
