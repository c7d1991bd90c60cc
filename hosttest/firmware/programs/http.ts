import { xsHttp } from "../../../modules/xs/http/listen.js";
import type { ProgramTools } from "../../../modules/xs/linux/program.js";
import { probeHandler } from "../../http/probe.js";

export default async function serveProbe({ clock, print }: ProgramTools): Promise<never> {
  const { port } = await xsHttp(0, clock)(probeHandler());
  print(`Tallybus probe listens on port ${port}`);
  return new Promise(() => undefined);
}
