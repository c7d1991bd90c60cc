import "./modules/xs/globals.js";
import { createHardware } from "board/hardware";
import { Failure } from "./modules/base/failure.js";
import { MINUTE } from "./modules/base/time.js";
import { httpServer } from "./modules/http/server.js";
import { startRecovery } from "./modules/recovery/app.js";
import { xsCrypto } from "./modules/xs/crypto.js";
import { print } from "./modules/xs/engine.js";
import { listenTcp } from "./modules/xs/net/listen.js";
import { builtInPage } from "./modules/xs/page.js";

/** The entry point of the recovery application, in the factory partition of a board with one slot. */
export default async function main(): Promise<void> {
  const { clock, machine, httpPort } = createHardware();
  try {
    const listenHttp = httpServer(listenTcp, httpPort, clock);
    const port = await startRecovery({ clock, machine, crypto: xsCrypto, page: builtInPage(), listenHttp, log: print });
    print(`Tallybus recovery listens on port ${port}`);
  } catch (error) {
    print(`Tallybus recovery cannot start: ${Failure.from(error).message}`);
    clock.after(MINUTE, () => machine.restart?.());
  }
}
