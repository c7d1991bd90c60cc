import { joinBytes } from "../../base/bytes.js";
import type { MqttMessage } from "../../platform/mqtt.js";
import type { Connection } from "../../platform/tcp.js";
import { publishHeader } from "./packets.js";

/** What is made, encrypted and sent as one write before the event loop gets a turn. */
const BYTES_PER_TURN = 1024;

/** Writes a client's packets as the connection has room, and pulls a message's payload no faster than that. */
export class Outbound {
  /** Bytes that must go out before any others. */
  #current: Uint8Array | undefined;
  /** Whole packets, which wait while a message is half sent. */
  #control: Uint8Array | undefined;
  #message: MqttMessage | undefined;
  /** Payload bytes that are still to be pulled; undefined before the message has begun. */
  #owed: number | undefined;

  send(packet: Uint8Array): void {
    this.#control = this.#control ? joinBytes([this.#control, packet]) : packet;
  }

  publish(message: MqttMessage): void {
    this.#message = message;
  }

  /** True if more could be written at once. Throws if a payload does, or does not have its announced length. */
  write(connection: Pick<Connection, "writable" | "write">): boolean {
    if (!(this.#current || this.#control || this.#message)) return false;
    const buffer = new Uint8Array(Math.min(connection.writable, BYTES_PER_TURN));
    let length = 0;
    while (length < buffer.length) {
      const bytes = this.#current ?? this.#next();
      if (!bytes) break;
      const part = bytes.subarray(0, buffer.length - length);
      buffer.set(part, length);
      length += part.length;
      this.#current = part.length < bytes.length ? bytes.subarray(part.length) : undefined;
    }
    if (length) connection.write(buffer.subarray(0, length));
    return length > 0 && length === buffer.length;
  }

  #next(): Uint8Array | undefined {
    const message = this.#message;
    let bytes = this.#control;
    if (message && this.#owed) {
      bytes = message.payload.next().value ?? undefined;
      if (!bytes || bytes.length > this.#owed) throw new Error(`${message.topic} does not have its announced length`);
      this.#owed -= bytes.length;
    } else if (message && !bytes) {
      bytes = publishHeader(message);
      this.#owed = message.length;
    } else this.#control = undefined;
    if (this.#owed === 0) this.#message = this.#owed = undefined;
    return bytes;
  }
}
