import type { Clock } from "../../platform/clock.js";
import type { Connection } from "../../platform/tcp.js";
import { TcpSession } from "../tcp-session.js";
import { MAX_ADU_LENGTH, PREFIX_LENGTH, type Registers, requestLength, respond } from "./protocol.js";

/** Takes one request at a time from the network, and only when its answer has room. */
export class ModbusSession extends TcpSession {
  readonly #registers: Registers;
  readonly #request = new Uint8Array(MAX_ADU_LENGTH);
  #filled = 0;

  constructor(connection: Connection, clock: Clock, registers: Registers) {
    super(connection, clock);
    this.#registers = registers;
  }

  protected proceed(): void {
    if (this.connection.writable < MAX_ADU_LENGTH || !this.#fill(PREFIX_LENGTH)) return;
    const length = requestLength(this.#request);
    // With a wrong length there is no telling where the next request starts.
    if (length === undefined) this.close();
    else if (this.#fill(length)) this.#answer(length);
  }

  #fill(length: number): boolean {
    while (this.#filled < length) {
      const count = this.connection.read(this.#request.subarray(this.#filled, length));
      if (!count) return false;
      this.#filled += count;
    }
    return true;
  }

  #answer(length: number): void {
    this.#filled = 0;
    this.usedAt = this.clock.uptime();
    // Pipelined requests must not keep the bus waiting.
    this.pause(0);
    const response = respond(this.#request.subarray(0, length), this.#registers);
    if (response) this.connection.write(response);
  }
}
