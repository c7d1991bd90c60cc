import { type ChildProcess, spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { createInterface } from "node:readline";
import type { MemorySample } from "../../modules/xs/heap-budget.js";
import { buildSimulator, firmware } from "../../scripts/firmware/build.js";
import { requireIsolation } from "../../scripts/firmware/isolation.js";

type Command = [loader: string, library: string];
type Environment = Readonly<Record<string, string>>;

export interface FirmwareOptions {
  /** Of `serveBus(bus, 0, { inBandBaud: true })`. */
  readonly busPort: number;
  readonly flashFile: string;
  readonly httpPort?: number;
  readonly clockKnown?: boolean;
  readonly env?: Environment;
}

export interface Firmware {
  /** Without a slash at its end. */
  readonly url: string;
  readonly port: number;
  /** Undefined once it has ended. */
  readonly pid: number | undefined;
  /** One for each TALLYBUS_MEMORY_INTERVAL so far. */
  readonly memory: MemorySample[];
  /** All that it has printed. */
  output(): string;
  /** Cuts the power. Rejects if XS has aborted before, so that no crash goes unnoticed. */
  stop(): Promise<void>;
}

/** As in modules/xs/system/linux.ts. */
const RESTART_STATUS = 75;
const MEMORY_PREFIX = "memory ";

let built: Promise<Command> | undefined;

/** Runs the real main.ts in the SDK's simulator. Resolves once it listens, and brings it back when it restarts. */
export async function startFirmware(options: FirmwareOptions): Promise<Firmware> {
  const { busPort, flashFile, httpPort, clockKnown = true, env } = options;
  built ??= firmware().then(buildSimulator);
  const board = {
    TALLYBUS_BUS_PORT: String(busPort),
    TALLYBUS_FLASH: flashFile,
    TALLYBUS_CLOCK: clockKnown ? "known" : "unknown",
  };
  return startServer(await built, { ...board, ...env }, httpPort);
}

/** For any program that says where it listens as main.ts does. */
export async function startServer(command: Command, env: Environment, port = 0): Promise<Firmware> {
  requireIsolation();
  const simulator = new Simulator(command, env, port);
  await once(simulator, "settled");
  if (simulator.running) return simulator;
  await simulator.stop();
  throw new Error(simulator.output());
}

class Simulator extends EventEmitter implements Firmware {
  readonly memory: MemorySample[] = [];
  port: number;
  running = false;
  readonly #command: Command;
  readonly #env: Environment;
  readonly #lines: string[] = [];
  #child: ChildProcess | undefined;
  #stopping = false;
  #crashed = false;

  constructor(command: Command, env: Environment, port: number) {
    super();
    this.#command = command;
    this.#env = env;
    this.port = port;
    this.#launch("power-on");
  }

  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  output(): string {
    return this.#lines.join("\n");
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    if (this.#child) {
      this.#child.kill("SIGKILL");
      await once(this.#child, "close");
    }
    if (this.#crashed) throw new Error(`The firmware crashed.\n${this.output()}`);
  }

  #launch(reset: string): void {
    const [loader, library] = this.#command;
    const env = { TZ: "UTC", TALLYBUS_RESET: reset, TALLYBUS_HTTP_PORT: String(this.port), ...this.#env };
    const child = spawn(loader, [library], { env, stdio: ["ignore", "pipe", "pipe"] });
    for (const input of [child.stdout, child.stderr])
      createInterface({ input }).on("line", (line) => this.#readLine(line));
    this.#child = child.on("close", (status, signal) => this.#ended(status, signal));
  }

  #readLine(line: string): void {
    if (line.startsWith(MEMORY_PREFIX)) this.memory.push(JSON.parse(line.slice(MEMORY_PREFIX.length)));
    else this.#lines.push(line);
    const port = /^Tallybus .* listens on port (\d+)$/.exec(line)?.[1];
    if (port) {
      this.port = Number(port);
      this.running = true;
    }
    if (line.startsWith("Tallybus ")) this.emit("settled");
  }

  #ended(status: number | null, signal: string | null): void {
    this.#child = undefined;
    this.running = false;
    if (status === RESTART_STATUS) {
      if (!this.#stopping) this.#launch("restart");
    } else if (status === 0) this.emit("settled");
    else if (signal !== "SIGKILL") {
      this.#crashed = true;
      this.#lines.push(`The simulator ended with ${signal ?? `status ${status}`}.`);
      this.emit("settled");
    }
  }
}
