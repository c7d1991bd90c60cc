import { certificateBody } from "../../modules/outputs/mqtt/settings.js";
import { requireIsolation } from "../../scripts/firmware/isolation.js";
import { buildProgram } from "../../scripts/firmware/program.js";
import { run } from "../../scripts/firmware/tools.js";
import type { Issued } from "../blackbox/peers/certificates.js";
import { LOGIN } from "../blackbox/peers/mosquitto.js";

export interface Target {
  readonly port: number;
  /** Switches TLS on. */
  readonly trusted?: Issued;
  readonly keepAlive?: number;
  readonly env?: Readonly<Record<string, string>>;
  /** As in the program's input. */
  readonly [more: string]: unknown;
}

let built: ReturnType<typeof buildProgram> | undefined;

/** Runs programs/mqtt.ts on XS and resolves to what it printed. */
export async function publishFromXs({ port, trusted, keepAlive = 60, env, ...rest }: Target) {
  requireIsolation();
  built ??= buildProgram(new URL("programs/mqtt.ts", import.meta.url));
  const [loader, library] = await built;
  const options = {
    ...LOGIN,
    host: "127.0.0.1",
    port,
    keepAlive,
    tls: Boolean(trusted),
    certificate: trusted ? certificateBody(trusted.pem) : null,
    clientId: "xs",
    will: { topic: "will", payload: "offline" },
    subscriptions: ["command"],
    maxIncoming: 256,
  };
  const input = JSON.stringify({ options, pieces: 100, ...rest });
  return JSON.parse(await run(loader, [library], { env: { ...env, TALLYBUS_INPUT: input } }));
}
