import { Failure } from "../../../modules/base/failure.js";
import { MINUTE, SECOND } from "../../../modules/base/time.js";
import { isUnanswered, request, send } from "../../api/client.js";
import type { Session } from "../../api/types.js";
import type { Values } from "../../forms/draft.js";
import { sleep } from "../../state/resource.js";

const GIVE_UP_TIME = 3 * MINUTE;

/** Sets the device up in one request, which also starts the first scan. Resolves when it is done or has failed. */
export async function submitSetup(choice: Values): Promise<Session> {
  try {
    return await waitForSetup(await send<Session>("POST", "/api/setup", { ...choice, scan: true, time: Date.now() }));
  } catch (error) {
    if (Failure.from(error).code !== "connection-lost") throw error;
    // The request may have arrived. Then its answer, with the session's cookie, was lost.
    const session = await waitForSetup();
    if (!session.setupRequired) return send("POST", "/api/session", { password: choice.password });
    if (session.setup?.state === "failed") return session;
    throw error;
  }
}

/** Polls until the device answers, and is not joining a network. */
export async function waitForSetup(known?: Session): Promise<Session> {
  const deadline = Date.now() + GIVE_UP_TIME;
  let session = known;
  while (!session || session.setup?.state === "joining") {
    await sleep(SECOND);
    try {
      session = await request<Session>("GET", "/api/session", { timeout: 5 * SECOND });
    } catch (error) {
      // The access point follows the router to its channel, and drops the phone for a moment.
      if (!isUnanswered(error) || Date.now() > deadline) throw error;
    }
  }
  return session;
}
