import { Access } from "../auth/access.js";
import { LedAndButton } from "../system/led-and-button.js";
import { deviceName } from "../system/network/names.js";
import { Network } from "../system/network/network.js";
import { readRecoveryData } from "../system/update/recovery-data.js";
import { WatchdogFeeder } from "../system/watchdog.js";
import { recoveryApi } from "./api.js";
import { type RecoveryPlatform, recoveryContext } from "./context.js";
import { Installer } from "./installer.js";

/**
 * The small application that takes the update on a board with one slot. It writes only that slot and otadata, and ends
 * only by a reset. Resolves to the HTTP port.
 */
export async function startRecovery(platform: RecoveryPlatform): Promise<number> {
  const { slots, wifi, watchdog } = platform.machine;
  if (!slots?.recovery) throw new Error("This board has no recovery partition.");
  const data = readRecoveryData(slots.recovery.data);
  const context = recoveryContext(platform, data);
  const installer = new Installer(context, slots, slots.recovery, typeof data === "object" ? data.failure : undefined);
  platform.log(installer.status().reason.message);
  if (watchdog) new WatchdogFeeder(context, watchdog);

  const network = wifi && new Network(context, wifi);
  const auth = new Access(context, () => network?.portalAddress);
  const { credentials } = auth;
  const server = await platform.listenHttp(
    recoveryApi({ name: deviceName(context), page: platform.page, installer, auth }),
  );
  if (credentials.setupRequired) network?.openPortal();
  else network?.connect();

  new LedAndButton(context, {
    ledState: () => (credentials.setupRequired ? "setup" : "recovery"),
    // In RAM only: the application keeps its password.
    buttonHeld() {
      credentials.reset();
      network?.openPortal();
    },
  });
  return server.port;
}
