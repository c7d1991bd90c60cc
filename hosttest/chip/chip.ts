// An ESP32-C3 in QEMU: it boots a flash file from the mask ROM, with the bus on UART1 and HTTP on a loopback port.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { createServer, type Socket } from "node:net";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { findQemu } from "../../scripts/chip/qemu.js";
import { requireIsolation } from "../../scripts/firmware/isolation.js";
import { freePort } from "../blackbox/peers/programs.js";
import { GdbClient } from "./gdb.js";
import { QmpClient } from "./qmp.js";

export interface ChipOptions {
  /** The whole flash. The chip writes to it. */
  readonly flashFile: string;
  /** The application with its symbols. */
  readonly elf: string;
  /** Of `serveBus`. */
  readonly busPort: number;
  readonly httpPort: number;
}

/** In bytes, from modules/xs/esp32/qemu/memory-report.c. */
export interface MemoryReport {
  /** Of ESP-IDF's heap, out of which the JavaScript heap has been taken. */
  readonly free: number;
  readonly leastFree: number;
  readonly largestBlock: number;
  /** What JavaScript's task has never touched of its C stack. */
  readonly stackUnused: number;
}

/** An instruction takes 2^3 ns, the nearest to a 160 MHz core that QEMU offers. */
const ICOUNT_SHIFT = 3;
const PANIC = /Guru Meditation|abort\(\) was called|assert failed|Rebooting\.\.\.|^Tallybus.* cannot start/;
const READY = [/^Tallybus .* listens on port 80$/, /^Ethernet has the address /];
const START_PATIENCE = 60_000;

export class Chip extends EventEmitter {
  /** One for each second so far. */
  readonly memory: MemoryReport[] = [];
  /** What the ROM, the boot loader and the firmware have printed on UART0, and QEMU's own messages. */
  readonly console: string[] = [];
  readonly flashFile: string;
  gdb!: GdbClient;
  readonly #elf: string;
  #qmp!: QmpClient;
  #qemu: ChildProcess | undefined;

  /** The chip stands at the ROM's first instruction until `start` or `runTo`. */
  static async powerOn(options: ChipOptions): Promise<Chip> {
    requireIsolation();
    const chip = new Chip(options);
    await chip.#launch(options);
    return chip;
  }

  private constructor({ flashFile, elf }: ChipOptions) {
    super();
    this.flashFile = flashFile;
    this.#elf = elf;
  }

  /** Resolves once the firmware can be reached over HTTP. */
  start(): Promise<void> {
    this.gdb.resume();
    return this.#untilReady(0);
  }

  /** Does something that makes the firmware restart, and waits until it is back. */
  async untilRestarted<T>(cause: () => Promise<T>): Promise<T> {
    const from = this.console.length;
    const result = await cause();
    await this.#untilReady(from);
    return result;
  }

  /** Since the power came on. The core waits for an interrupt when it is idle, which is not counted. */
  async instructions(): Promise<number> {
    return (await this.#qmp.execute("query-replay")).icount;
  }

  /** All that the core executes while the work lasts, with the interrupts and timers that fall into it. */
  async countInstructions(work: () => Promise<unknown>): Promise<number> {
    const before = await this.instructions();
    await work();
    return (await this.instructions()) - before;
  }

  /** Halts the chip at its next call of one of these C functions. */
  async runTo(...names: string[]): Promise<{ name: string; args: number[] }> {
    const addresses = names.map((name) => addressOf(this.#elf, name));
    await this.gdb.halt();
    const { address, args } = await this.gdb.runTo(addresses);
    return { name: names[addresses.indexOf(address)]!, args };
  }

  /** The flash file then has what the chip has written. Rejects after a panic, so that no crash goes unnoticed. */
  async cutPower(): Promise<void> {
    if (!this.#qemu) return;
    const ended = once(this.#qemu, "close");
    this.#qemu.kill("SIGTERM");
    await ended;
    if (this.#panicked()) throw this.#failure("The firmware crashed.");
  }

  async #launch({ flashFile, busPort, httpPort }: ChipOptions): Promise<void> {
    const ports = { console: await freePort(), gdb: await freePort(), qmp: await freePort() };
    const connections = Promise.all([acceptOne(ports.console), acceptOne(ports.gdb), acceptOne(ports.qmp)]);
    const client = (port: number): string => `tcp:127.0.0.1:${port},nodelay=on`;
    const args = [
      ["-machine", "esp32c3", "-icount", `shift=${ICOUNT_SHIFT}`, "-display", "none", "-monitor", "none", "-S"],
      ["-drive", `file=${flashFile},if=mtd,format=raw,cache=unsafe`],
      ["-serial", client(ports.console), "-serial", client(busPort)],
      ["-nic", `user,model=open_eth,ipv6=off,hostfwd=tcp:127.0.0.1:${httpPort}-:80`],
      ["-chardev", `socket,id=gdb,host=127.0.0.1,port=${ports.gdb},nodelay=on`, "-gdb", "chardev:gdb"],
      ["-qmp", client(ports.qmp)],
    ];
    const qemu = spawn(findQemu(), args.flat(), { stdio: ["ignore", "ignore", "pipe"] });
    const kill = (): void => void qemu.kill("SIGKILL");
    process.on("exit", kill);
    this.#qemu = qemu.on("close", () => {
      process.off("exit", kill);
      this.#qemu = undefined;
      this.emit("change");
    });
    this.#listenTo(qemu.stderr);

    const ended = once(qemu, "close").then(() => Promise.reject(this.#failure("QEMU has ended.")));
    const [uart0, gdb, qmp] = await Promise.race([connections, ended]);
    this.#listenTo(uart0);
    this.gdb = new GdbClient(gdb);
    this.#qmp = new QmpClient(qmp);
    await Promise.race([this.#qmp.execute("qmp_capabilities"), ended]);
  }

  async #untilReady(firstLine: number): Promise<void> {
    const signal = AbortSignal.timeout(START_PATIENCE);
    while (!READY.every((line) => this.console.slice(firstLine).some((printed) => line.test(printed)))) {
      if (signal.aborted || !this.#qemu || this.#panicked()) throw this.#failure("The firmware did not start.");
      await once(this, "change", { signal }).catch(() => undefined);
    }
  }

  /** A memory report comes from the task of the highest priority, and so can cut into another task's line. */
  #listenTo(input: Readable): void {
    let unfinished = "";
    const hear = (line: string): void => {
      const [text, report] = (unfinished + line).split(/memory (?=\{.*\}$)/);
      unfinished = report ? text! : "";
      if (report) this.memory.push(JSON.parse(report));
      else this.console.push(text!);
      this.emit("change");
    };
    createInterface({ input })
      .on("line", hear)
      .on("error", () => input.destroy());
  }

  #panicked(): boolean {
    return this.console.some((line) => PANIC.test(line));
  }

  #failure(message: string): Error {
    return new Error([message, ...this.console].join("\n"));
  }
}

async function acceptOne(port: number): Promise<Socket> {
  const server = createServer({ noDelay: true }).listen(port, "127.0.0.1").unref();
  const [socket] = await once(server, "connection");
  server.close();
  return socket.on("error", () => socket.destroy());
}

const symbolTables = new Map<string, string>();

function addressOf(elf: string, name: string): number {
  if (!symbolTables.has(elf))
    symbolTables.set(elf, execFileSync("nm", [elf], { encoding: "utf8", maxBuffer: 2 ** 26 }));
  const address = new RegExp(`^(\\w+) [Tt] ${name}$`, "m").exec(symbolTables.get(elf)!)?.[1];
  if (!address) throw new Error(`${elf} has no function ${name}.`);
  return Number.parseInt(address, 16);
}
