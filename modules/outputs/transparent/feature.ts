import type { Feature } from "../../api/feature.js";
import { frozen } from "../../base/frozen.js";
import { TcpOutput } from "../tcp-output.js";
import { TransparentSession } from "./session.js";
import { TRANSPARENT_SECTION, TRANSPARENT_WARNING } from "./settings.js";

/** One has the bus, and one waits for it. */
const MAX_CLIENTS = 2;

export const transparent: Feature = frozen({
  name: "transparent",
  settings: TRANSPARENT_SECTION,
  start(services) {
    const values = services.settings.get(TRANSPARENT_SECTION);
    if (!values.enabled) return undefined;
    return new TcpOutput(services, values, {
      maxClients: MAX_CLIENTS,
      warning: TRANSPARENT_WARNING,
      serve: (connection) => new TransparentSession(connection, services, values),
    });
  },
});
