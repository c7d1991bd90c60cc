import { chosenGatewayId } from "../logger/backup/backup.js";
import type { Services } from "./services.js";

/** Names this logger in topics and series. */
export function gatewayId(services: Pick<Services, "store" | "system">): string {
  return chosenGatewayId(services.store.documents) ?? defaultGatewayId(services);
}

/** Without the product's name, which is in every topic and series already. */
export function defaultGatewayId({ system }: Pick<Services, "system">): string {
  return system.id.replace("tallybus-", "");
}
