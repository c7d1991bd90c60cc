import type { Access } from "../auth/access.js";
import { frozen } from "../base/frozen.js";
import type { Request } from "../http/request.js";
import { jsonResponse } from "../http/response.js";
import type { Route } from "../http/route.js";
import type { HttpResponse } from "../platform/http.js";
import type { SeenNetwork } from "../platform/network.js";
import { ssidText } from "../system/network/ssid.js";
import { notSupported, type System } from "../system/system.js";

interface Services {
  readonly access: Access;
  readonly system: System;
}

export interface ScannedNetwork extends Omit<SeenNetwork, "ssid"> {
  readonly ssid: string;
}

export const NETWORK_ROUTES = frozen([
  // Public only during set-up, when there is no admin yet.
  { method: "GET", path: "/api/network/scan", access: "public", handle: scan },
]) satisfies readonly Route<Services>[];

async function scan(request: Request, { access, system }: Services): Promise<HttpResponse> {
  if (!access.credentials.setupRequired) await access.admit(request, "admin");
  if (!system.network) throw notSupported("scan for networks");
  const seen = [...(await system.network.scan())].sort((a, b) => b.signal - a.signal);
  const networks: ScannedNetwork[] = [];
  for (const { ssid: bytes, signal, security } of seen) {
    const ssid = ssidText(bytes);
    // A hidden network has no name, and a mesh has the same one several times.
    if (ssid && !networks.some((network) => network.ssid === ssid)) networks.push({ ssid, signal, security });
  }
  return jsonResponse(networks);
}
