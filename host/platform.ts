import { httpServer } from "../modules/http/server.js";
import type { ListenHttp } from "../modules/platform/http.js";
import type { Platform } from "../modules/platform/platform.js";
import { HostClock } from "./adapters/clock.js";
import { hostCrypto } from "./adapters/crypto.js";
import { hostMqtt } from "./adapters/mqtt.js";
import { hostMachine } from "./adapters/system.js";
import { hostTcp } from "./adapters/tcp.js";
import { builtPage } from "./page.js";

interface Choices extends Pick<Platform, "clock" | "flash" | "openLine"> {
  /** The address that all servers listen on. */
  readonly host: string;
  /** HTTP takes the first of these that it can open. */
  readonly ports: readonly number[];
}

export function hostPlatform({ host, ports, ...chosen }: Choices): Platform {
  return {
    ...chosen,
    crypto: hostCrypto,
    machine: hostMachine(),
    page: builtPage(),
    // Clients live in real time, whatever clock the application has.
    listenHttp: ports.map((port) => httpServer(hostTcp(host), port, new HostClock())).reduce(orElse),
    listenTcp: hostTcp(host),
    connectMqtt: hostMqtt,
  };
}

function orElse(first: ListenHttp, second: ListenHttp): ListenHttp {
  return (...args) => first(...args).catch(() => second(...args));
}
