import { httpServer } from "../../../modules/http/server.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";
import { listenTcp } from "../../../modules/xs/net/listen.js";
import { probeHandler } from "../../http/probe.js";

export default async function serveProbe({ clock, print }: ProgramTools): Promise<never> {
  const { port } = await httpServer(listenTcp, 0, clock)(probeHandler());
  print(`Tallybus probe listens on port ${port}`);
  return new Promise(() => undefined);
}
