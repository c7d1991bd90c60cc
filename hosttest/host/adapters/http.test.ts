import { hostHttp } from "../../../host/adapters/http.js";
import { itKeepsTheHttpContract } from "../../http/adapter-contract.js";
import { probeHandler } from "../../http/probe.js";

describe("the host's HTTP server", () => {
  itKeepsTheHttpContract(async () => {
    const { port, close } = await hostHttp("127.0.0.1", 0)(probeHandler());
    return { port, stop: close };
  });
});
