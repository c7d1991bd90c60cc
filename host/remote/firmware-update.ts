import { setTimeout as sleep } from "node:timers/promises";
import type { StatusResponse } from "../../modules/api/status.js";
import { Failure } from "../../modules/base/failure.js";
import { MINUTE, SECOND } from "../../modules/base/time.js";
import type { InstalledImage } from "../../modules/system/update/updater.js";
import type { LoggerClient } from "./logger-client.js";
import { withProgress } from "./transfer.js";

const POLL_INTERVAL = 2 * SECOND;
const RESTART_LIMIT = 3 * MINUTE;
/** The logger itself gives a new image 15 minutes. */
const TRIAL_LIMIT = 17 * MINUTE;

/** Sends the image, and sends it again where the logger takes it in its recovery application. */
export async function install(logger: LoggerClient, image: Uint8Array): Promise<InstalledImage> {
  const send = (label: string): Promise<InstalledImage> =>
    withProgress(`${logger.host}, ${label}`, (onProgress) => logger.put("api/update", image, onProgress));
  try {
    return await send("sending the image");
  } catch (error) {
    if (Failure.from(error).code !== "update-needs-recovery") throw error;
  }
  await waitFor(logger, "its recovery application", RESTART_LIMIT, () => logger.getJson("api/recovery"));
  return send("sending the image to the recovery application");
}

/** Resolves once the new image has passed its trial. `before` is the logger's status before the update, if it ran. */
export async function waitUntilConfirmed(logger: LoggerClient, before: StatusResponse | undefined): Promise<void> {
  const installedAt = Date.now();
  let restarted = false;
  const status = await waitFor(logger, "the new firmware's trial", TRIAL_LIMIT, async () => {
    const now = await logger.getJson<StatusResponse>("api/status");
    restarted ||= now.update?.onTrial || now.uptime * SECOND <= Date.now() - installedAt;
    return restarted && !now.update?.onTrial ? now : undefined;
  });
  // A board with two slots returns to the old one.
  if (status.update?.viaRecovery || status.update?.slot !== before?.update?.slot) return;
  throw new Failure(
    "update-rolled-back",
    `${logger.host}: The new firmware failed its trial, and the old one is back.`,
  );
}

/** Repeats the question while the logger restarts, until it gives an answer. */
async function waitFor<Answer>(
  logger: LoggerClient,
  what: string,
  limit: number,
  ask: () => Promise<Answer | undefined>,
): Promise<Answer> {
  console.error(`${logger.host}: waiting for ${what}`);
  let last = "";
  for (const deadline = Date.now() + limit; Date.now() < deadline; ) {
    await sleep(POLL_INTERVAL);
    try {
      const answer = await ask();
      if (answer !== undefined) return answer;
    } catch (error) {
      if (!(error instanceof Failure) || !["unreachable", "not-found", "in-recovery"].includes(error.code)) throw error;
      last = ` ${error.message}`;
    }
  }
  throw new Failure("update-timeout", `${logger.host}: Gave up waiting for ${what}.${last}`);
}
