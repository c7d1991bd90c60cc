import { frozen } from "../../base/frozen.js";
import { BAUD_RATES } from "../../mbus/master/target.js";
import { KEY } from "../../storage/keys.js";
import type { Section } from "../../storage/settings.js";
import { ALLOWED_CLIENTS_FIELD } from "../allowed-clients.js";

export const TRANSPARENT_WARNING =
  "The transparent port has no authentication: whoever reaches it can read, reconfigure and reset every meter.";

export const TRANSPARENT_SECTION = frozen({
  name: "transparent",
  key: KEY.transparentSettings,
  fields: {
    enabled: { type: "boolean", default: false, label: `Open the bus to other programs. ${TRANSPARENT_WARNING}` },
    port: { type: "integer", min: 1, max: 65535, default: 10001, label: "TCP port" },
    baud: { type: "choice", choices: BAUD_RATES, default: 2400, label: "Baud rate on the bus" },
    idleTimeout: {
      type: "integer",
      min: 1,
      max: 600,
      unit: "s",
      default: 10,
      label: "Polling resumes when the client has been silent for this long",
    },
    allowedClients: ALLOWED_CLIENTS_FIELD,
  },
}) satisfies Section;
