import { buildProgram } from "../../scripts/firmware/program.js";
import { itKeepsTheHttpContract } from "../http/server-contract.js";
import { startServer } from "./simulator.js";

describe("the firmware's HTTP server", () => {
  itKeepsTheHttpContract(async () => startServer(await buildProgram(new URL("programs/http.ts", import.meta.url)), {}));
});
