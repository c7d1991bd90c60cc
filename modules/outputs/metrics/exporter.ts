import type { RunningFeature } from "../../api/feature.js";
import { gatewayId } from "../../api/gateway-id.js";
import type { Services } from "../../api/services.js";
import { deviceMetrics } from "./device.js";
import { MeterScrape } from "./meter-scrape.js";

/** A value for each of 250 meters, and some more: 3,850 bytes. */
const BUFFER_CAPACITY = 350;

export class Exporter implements RunningFeature {
  readonly #services: Services;
  /** The heap has room for one buffer. A scrape that overlaps another takes more passes instead. */
  #bufferInUse = false;

  constructor(services: Services) {
    this.#services = services;
  }

  status(): { readonly state: "on" } {
    return { state: "on" };
  }

  *scrape(): Generator<string, void> {
    const services = this.#services;
    const gateway = `gateway="${gatewayId(services)}"`;
    yield* deviceMetrics(services, gateway);
    const buffered = !this.#bufferInUse;
    this.#bufferInUse = true;
    try {
      yield* new MeterScrape(services.logger, gateway, buffered ? BUFFER_CAPACITY : 0).lines();
    } finally {
      if (buffered) this.#bufferInUse = false;
    }
  }
}
