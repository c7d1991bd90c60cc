import { existsSync, mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { startApplication } from "../../modules/app.js";
import { Failure } from "../../modules/base/failure.js";
import { parseBrokerUrl } from "../../modules/outputs/mqtt/url.js";
import type { Flash } from "../../modules/platform/flash.js";
import { HostClock } from "../adapters/clock.js";
import { FileFlash } from "../adapters/flash.js";
import { hostLine } from "../adapters/line.js";
import { asUsage } from "../bus-access.js";
import { type Command, FLAG, TEXT, UsageError, untilStopped } from "../command.js";
import { demoBus, demoStore } from "../demo.js";
import { authorityOf, parseGuardedListen } from "../listen.js";
import { passwordFromEnvironment } from "../password.js";
import { hostPlatform } from "../platform.js";

const DEFAULT_LISTEN = "127.0.0.1:8080";
const OPTIONS = { port: TEXT, demo: FLAG, listen: TEXT, data: TEXT, mqtt: TEXT };

export const serveCommand: Command = {
  summary: "Poll and log meters, and serve the page, the REST API and the outputs",
  usage: `Usage: tallybus serve --port PORT|--demo [--listen HOST:PORT] [--data DIR] [--mqtt URL]

  --port PORT         a serial device, or tcp://host:port
  --demo              a simulated building with a year of history
  --listen HOST:PORT  where to serve (default ${DEFAULT_LISTEN}; port 0 takes a free one)
  --data DIR          where the store is kept (default ~/.local/share/tallybus; the demo keeps none)
  --mqtt URL          publish to mqtt[s]://[user:password@]host[:port], whatever the settings say

The password of user "admin" comes from TALLYBUS_PASSWORD, or from the file that TALLYBUS_PASSWORD_FILE names.
Only on loopback can it be left unset.`,
  run,
};

async function run(args: string[]): Promise<number> {
  const { port, demo = false, listen, data, mqtt } = parseArgs({ args, options: OPTIONS }).values;
  if (demo === (port !== undefined)) throw new UsageError("Give either --port or --demo.");
  const password = passwordFromEnvironment();
  const endpoint = parseGuardedListen(listen ?? DEFAULT_LISTEN, password);
  if (mqtt !== undefined) asUsage(() => parseBrokerUrl(mqtt));
  const clock = new HostClock();
  const openLine = port === undefined ? demoBus(clock).openLine : hostLine(port, clock);
  // A first look at the demo should not fail over a port that nobody chose.
  const ports = demo && !listen ? [endpoint.port, 0] : [endpoint.port];
  const flash = await openFlash(data ?? (demo ? undefined : defaultDirectory()), demo);
  try {
    const platform = hostPlatform({ clock, flash, openLine, host: endpoint.host, ports });
    const application = await startApplication(platform, { demo, password, open: !password, mqttUrl: mqtt });
    const stopped = untilStopped();
    console.log(`Tallybus${demo ? " (demo)" : ""} is at http://${authorityOf(endpoint.host, application.port)}/`);
    await stopped;
    application.close();
    return 0;
  } finally {
    if (flash instanceof FileFlash) flash.close();
  }
}

function defaultDirectory(): string {
  return join(process.env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "tallybus");
}

/** The demo has a file of its own, so that simulated values can never mix with those that bills are made from. */
async function openFlash(directory: string | undefined, demo: boolean): Promise<Flash> {
  if (directory === undefined) return demoStore(Date.now());
  const path = join(directory, demo ? "demo.img" : "store.img");
  const initial = demo && !existsSync(path) ? (await demoStore(Date.now())).bytes : undefined;
  try {
    mkdirSync(directory, { recursive: true });
    const flash = new FileFlash(path, { initial });
    console.error(`The store is ${path}`);
    return flash;
  } catch (error) {
    if (error instanceof Failure) throw error;
    const reason = Failure.from(error).message;
    throw new Failure("store-unavailable", `Cannot open the store (${reason}). Name a writable folder with --data.`);
  }
}
