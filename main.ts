import "./modules/xs/globals.js";
import { createHardware } from "board/hardware";
import { startApplication } from "./modules/app.js";
import { Failure } from "./modules/base/failure.js";
import { MINUTE } from "./modules/base/time.js";
import { httpServer } from "./modules/http/server.js";
import { rollBackIfUnconfirmed } from "./modules/system/update/validation.js";
import { VERSION } from "./modules/version.js";
import { xsCrypto } from "./modules/xs/crypto.js";
import { print } from "./modules/xs/engine.js";
import { mqttOver } from "./modules/xs/mqtt/client.js";
import { xsConnectTcp } from "./modules/xs/net/connect.js";
import { listenTcp } from "./modules/xs/net/listen.js";
import { builtInPage } from "./modules/xs/page.js";
import { openUartLine } from "./modules/xs/uart-line.js";

/** Nobody may be there to switch it off and on. A tight loop of restarts would bury the message on the console. */
const RETRY_AFTER = MINUTE;

export default async function main(): Promise<void> {
  const { clock, machine, wiring, httpPort, openFlash, openUart } = createHardware();
  try {
    const { port } = await startApplication({
      clock,
      machine,
      wiring,
      crypto: xsCrypto,
      flash: openFlash(),
      page: builtInPage(),
      openLine: async (listener, chosen = wiring) => openUartLine(() => openUart(chosen), clock, listener),
      listenHttp: httpServer(listenTcp, httpPort, clock),
      listenTcp,
      connectMqtt: mqttOver(xsConnectTcp(clock), clock),
    });
    print(`Tallybus ${VERSION} listens on port ${port}`);
  } catch (error) {
    print(`Tallybus cannot start: ${Failure.from(error).message}`);
    clock.after(RETRY_AFTER, () => machine.restart?.());
    rollBackIfUnconfirmed(machine);
  }
}
