import type { RunningFeature } from "../../api/feature.js";
import { gatewayId } from "../../api/gateway-id.js";
import type { Services } from "../../api/services.js";
import { deviceMetrics } from "./device.js";
import { labels } from "./exposition.js";
import { meterMetrics } from "./meters.js";
import { Readings } from "./readings.js";

export class Exporter implements RunningFeature {
  readonly #services: Services;
  readonly #readings: Readings;

  constructor(services: Services) {
    this.#services = services;
    this.#readings = new Readings(services.logger);
  }

  status(): { readonly state: "on" } {
    return { state: "on" };
  }

  *scrape(): Generator<string, void> {
    const services = this.#services;
    const gateway = labels({ gateway: gatewayId(services) });
    yield* deviceMetrics(services, gateway);
    yield* meterMetrics(services.logger, gateway);
    yield* this.#readings.lines(gateway);
  }
}
