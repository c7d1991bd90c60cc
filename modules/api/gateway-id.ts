import { readDocument } from "../storage/json-document.js";
import { KEY } from "../storage/keys.js";
import type { Services } from "./services.js";

/** Names this logger in topics and series. It is kept with MQTT's settings, also in an image without MQTT. */
export function gatewayId({ store, system }: Pick<Services, "store" | "system">): string {
  const chosen = readDocument<{ gatewayId: string | null }>(store.documents, KEY.mqttSettings)?.gatewayId;
  // The product's name is in every topic and series already.
  return chosen ?? system.id.replace("tallybus-", "");
}
