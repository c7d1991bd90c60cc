import { HostClock } from "../../../host/adapters/clock.js";
import { hostTcp } from "../../../host/adapters/tcp.js";
import { httpServer } from "../../../modules/http/server.js";
import { probeHandler } from "../../http/probe.js";
import { itKeepsTheHttpContract } from "../../http/server-contract.js";

describe("the HTTP server on the host's sockets", () => {
  itKeepsTheHttpContract(async () => {
    const { port, close } = await httpServer(hostTcp("127.0.0.1"), 0, new HostClock())(probeHandler());
    return { port, stop: close };
  });
});
