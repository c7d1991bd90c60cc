import type { Clock } from "../../modules/platform/clock.js";
import type { Line, LineListener, Parity } from "../../modules/platform/line.js";
import { yieldToIo } from "./yield-to-io.js";

type Binding = ReturnType<Awaited<ReturnType<typeof loadBinding>>["open"]>;
type Device = Awaited<Binding>;

/** USB adapters hold bytes back for up to 16 ms, and Node.js reads them on another thread. */
const LATENCY = 25;
const READ_SIZE = 512;

/** Loaded on first use, so that the other commands work where the native module does not. */
async function loadBinding(): Promise<typeof import("serialport").SerialPort.binding> {
  return (await import("serialport")).SerialPort.binding;
}

export async function openSerialLine(path: string, clock: Clock, listener: LineListener): Promise<Line> {
  const line = new SerialLine(path, clock, listener);
  await line.configure(2400, "even");
  return line;
}

/** The driver reports no parity errors here, so a damaged byte is left to the checksum. */
class SerialLine implements Line {
  /** A port is locked until it has closed, and reopening follows closing at once. */
  static readonly #closing = new Map<string, Promise<unknown>>();
  readonly latency = LATENCY;
  readonly sending = false;
  readonly #path: string;
  readonly #clock: Clock;
  readonly #listener: LineListener;
  #device: Device | undefined;
  #settings = "";
  #writing: Promise<void> = Promise.resolve();

  constructor(path: string, clock: Clock, listener: LineListener) {
    this.#path = path;
    this.#clock = clock;
    this.#listener = listener;
  }

  /** The driver can change the rate of an open port, but for another parity it has to open it again. */
  async configure(baudRate: number, parity: Parity): Promise<void> {
    const settings = `${baudRate} ${parity}`;
    if (settings === this.#settings) return;
    await this.#writing;
    if (this.#device && this.#settings.endsWith(parity)) await this.#device.update({ baudRate });
    else await this.#open(baudRate, parity);
    this.#settings = settings;
  }

  write(bytes: Uint8Array): void {
    const device = this.#device;
    const copy = Buffer.from(bytes);
    this.#writing = this.#writing.then(() => device?.write(copy)).catch((error) => this.#failed(device, error));
  }

  drain(): Promise<void> {
    return yieldToIo();
  }

  close(): void {
    const device = this.#device;
    this.#device = undefined;
    if (device) SerialLine.#closing.set(this.#path, Promise.allSettled([device.close()]));
  }

  async #open(baudRate: number, parity: Parity): Promise<void> {
    this.close();
    await SerialLine.#closing.get(this.#path);
    const binding = await loadBinding();
    try {
      // Converters that feed on DTR must not lose it when the port is reopened.
      this.#device = await binding.open({ path: this.#path, baudRate, parity, hupcl: false });
    } catch (error) {
      const cause = (error as Error).message.replace(/^Error:? |, cannot open .*$/g, "");
      throw new Error(`cannot open ${this.#path} (${cause})`);
    }
    void this.#read(this.#device);
  }

  async #read(device: Device): Promise<void> {
    const buffer = Buffer.alloc(READ_SIZE);
    try {
      while (this.#device === device) {
        const { bytesRead } = await device.read(buffer, 0, READ_SIZE);
        if (this.#device === device) this.#listener.received(buffer, bytesRead, this.#clock.uptime());
      }
    } catch (error) {
      this.#failed(device, error);
    }
  }

  #failed(device: Device | undefined, error: unknown): void {
    if (!device || this.#device !== device) return;
    this.close();
    this.#listener.lost(`${this.#path} has gone (${(error as Error).message})`);
  }
}
