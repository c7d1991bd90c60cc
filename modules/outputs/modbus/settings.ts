import { frozen } from "../../base/frozen.js";
import { KEY } from "../../storage/keys.js";
import type { Section } from "../../storage/settings.js";
import { ALLOWED_CLIENTS_FIELD } from "../allowed-clients.js";

export const MODBUS_SECTION = frozen({
  name: "modbus",
  key: KEY.modbusSettings,
  fields: {
    enabled: { type: "boolean", default: false, label: "Serve the readings by Modbus TCP, which has no password" },
    port: { type: "integer", min: 1, max: 65535, default: 502, label: "TCP port" },
    allowedClients: ALLOWED_CLIENTS_FIELD,
  },
}) satisfies Section;
