import { httpServer } from "../../../modules/http/server.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";
import { listenTcp } from "../../../modules/xs/net/listen.js";
import { probeHandler } from "../../http/probe.js";

/** Serves the probe until /exit is requested. */
export default function serveProbe({ clock, print }: ProgramTools): Promise<void> {
  const probe = probeHandler();
  const listen = httpServer(listenTcp, 0, clock);
  return new Promise((resolve, reject) => {
    listen((request) => {
      if (request.target === "/exit") resolve();
      return probe(request);
    }).then(({ port }) => print(`Tallybus probe listens on port ${port}`), reject);
  });
}
