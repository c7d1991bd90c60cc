import type { Socket } from "node:net";
import { createInterface } from "node:readline";

/** The QEMU Machine Protocol. Commands are answered in order; the greeting and the events are passed over. */
export class QmpClient {
  readonly #socket: Socket;
  readonly #waiting: { resolve(result: any): void; reject(error: Error): void }[] = [];

  constructor(socket: Socket) {
    this.#socket = socket;
    createInterface({ input: socket })
      .on("line", (line) => this.#receive(JSON.parse(line)))
      .on("error", () => socket.destroy());
    socket.on("close", () => {
      for (const { reject } of this.#waiting.splice(0)) reject(new Error("The emulator has ended."));
    });
  }

  execute(command: string): Promise<any> {
    this.#socket.write(`${JSON.stringify({ execute: command })}\n`);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  #receive(message: any): void {
    if ("return" in message) this.#waiting.shift()!.resolve(message.return);
    else if (message.error) this.#waiting.shift()!.reject(new Error(message.error.desc));
  }
}
