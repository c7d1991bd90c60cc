import { Guard } from "../../http/guard.js";
import type { Clock } from "../../platform/clock.js";
import type { ListenHttp } from "../../platform/http.js";
import { listenTcp } from "../tcp.js";
import { Exchange } from "./exchange.js";
import { SdkServer } from "./sdk-server.js";

/** The SDK's HTTP server behind the guard, on every interface. */
export function xsHttp(port: number, clock: Clock): ListenHttp {
  return async (handler) => {
    const server = new SdkServer();
    const guard = new Guard(clock, (connection, head) => new Exchange(connection, head, clock).start(server, handler));
    const listener = await listenTcp(port, (connection) => guard.accept(connection));
    return {
      port: listener.port,
      close(): void {
        listener.close();
        guard.close();
      },
    };
  };
}
