import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { HostClock } from "../../host/adapters/clock.js";
import { hostTcp } from "../../host/adapters/tcp.js";
import { httpServer } from "../../modules/http/server.js";

const RECOVERY_PAGE = gzipSync(readFileSync(new URL("../../modules/recovery/page.html", import.meta.url)));
const APPLICATION_PAGE = gzipSync("<h1>The application</h1>");

/** Puts a simulated device behind the real HTTP server on loopback, and lets its time pass. */
export async function serve(device) {
  const listen = httpServer(hostTcp("127.0.0.1"), 0, new HostClock());
  const server = await listen(async (request) => {
    const response = await device.handle(request);
    if (request.target !== "/" || response.status !== 200) return response;
    return { ...response, body: device.inRecovery ? RECOVERY_PAGE : APPLICATION_PAGE };
  });
  let open = true;
  const running = (async () => {
    while (open) await Promise.all([device.wait(20), sleep(20)]);
  })();
  return {
    url: `http://127.0.0.1:${server.port}`,
    close() {
      open = false;
      server.close();
      return running;
    },
  };
}
