// As much of GDB's remote serial protocol as it takes to stop the chip at a function and look at its arguments.
import type { Socket } from "node:net";

const INTERRUPT = "\x03";
/** In the RISC-V calling convention. */
const FIRST_ARGUMENT_REGISTER = 10;
const ARGUMENT_REGISTERS = 8;

/** Starts with the chip halted. */
export class GdbClient {
  readonly #socket: Socket;
  #received = "";
  #reply: { resolve(packet: string): void; reject(error: Error): void } | undefined;
  /** Settles when the running chip stops. */
  #stop: Promise<string> | undefined;

  constructor(socket: Socket) {
    this.#socket = socket.setEncoding("latin1");
    socket.on("data", (text) => this.#receive(text));
    socket.on("close", () => this.#reply?.reject(new Error("The emulator has ended.")));
  }

  resume(): void {
    this.#stop ??= this.#send("c");
    this.#stop.catch(() => undefined);
  }

  async halt(): Promise<void> {
    if (this.#stop) this.#socket.write(INTERRUPT);
    await this.#stop;
    this.#stop = undefined;
  }

  /** Runs the halted chip to the first instruction of one of the functions. Gives its address and its arguments. */
  async runTo(addresses: readonly number[]): Promise<{ address: number; args: number[] }> {
    // The chip may stand at one of them already.
    await this.#send("s");
    for (const address of addresses) await this.#send(`Z0,${address.toString(16)},2`);
    await this.#send("c");
    for (const address of addresses) await this.#send(`z0,${address.toString(16)},2`);
    const registers = Buffer.from(await this.#send("g"), "hex");
    const register = (index: number): number => registers.readUInt32LE(4 * index);
    return {
      address: register(32),
      args: Array.from({ length: ARGUMENT_REGISTERS }, (_, index) => register(FIRST_ARGUMENT_REGISTER + index)),
    };
  }

  async read(address: number, length: number): Promise<Buffer> {
    return Buffer.from(await this.#send(`m${address.toString(16)},${length.toString(16)}`), "hex");
  }

  async #send(command: string): Promise<string> {
    const checksum = Buffer.from(command).reduce((sum, byte) => (sum + byte) & 0xff, 0);
    this.#socket.write(`$${command}#${checksum.toString(16).padStart(2, "0")}`);
    const reply = await new Promise<string>((resolve, reject) => {
      this.#reply = { resolve, reject };
    });
    if (/^(E\d\d)?$/.test(reply)) throw new Error(`The emulator refused the GDB command ${command}: ${reply}`);
    return reply;
  }

  #receive(text: string): void {
    this.#received += text;
    const packet = /\$([^#]*)#../.exec(this.#received);
    if (!packet) return;
    this.#received = this.#received.slice(packet.index + packet[0].length);
    this.#socket.write("+");
    this.#reply?.resolve(packet[1]!);
  }
}
