import { Failure } from "../../../modules/base/failure.js";
import { MINUTE, SECOND } from "../../../modules/base/time.js";
import { request, send } from "../../api/client.js";
import type { Session } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { sleep } from "../../state/resource.js";
import { zoneSettings } from "../settings/zone.js";

export interface SetupResult {
  readonly name: string;
  /** In the network that the device has joined. */
  readonly address?: string | undefined;
  /** The code of why it has not. Nothing was saved then. */
  readonly problem?: string | undefined;
}

/** Sets the device up, and starts the first scan, which runs while the phone changes networks. */
export async function submitSetup(choice: Values, zoneName: string): Promise<SetupResult> {
  const { name, setup } = await joined(await send<Session>("POST", "/api/setup", { ...choice, time: Date.now() }));
  if (setup?.state === "failed") return { name, problem: setup.problem };
  // The access point may go at any moment now. The views offer whatever has not arrived.
  await Promise.allSettled([
    send("PATCH", "/api/settings/zone", zoneSettings(zoneName)),
    send("POST", "/api/scan", {}),
  ]);
  return { name, address: setup?.address };
}

async function joined(first: Session): Promise<Session> {
  const deadline = Date.now() + 3 * MINUTE;
  let session = first;
  while (session.setup?.state === "joining") {
    if (Date.now() > deadline) throw new Failure("unreachable", "The device does not answer.");
    await sleep(SECOND);
    // The access point follows the router to its channel, and drops the phone for a moment.
    session = await request<Session>("GET", "/api/session", { timeout: 5 * SECOND }).catch(() => session);
  }
  return session;
}
