import { fromUtf8 } from "../../base/utf8.js";

const PUBLISH = 3;
const RETAIN_FLAG = 1;
const QOS_FLAGS = 6;
const TOPIC_LENGTH_BYTES = 2;
/** A SUBACK has one byte for each subscription; every other packet of a broker has at most two bytes. */
const MAX_CONTROL_LENGTH = 16;
/** The remaining length has at most four digits of seven bits. */
const MAX_LENGTH_WEIGHT = 128 ** 3;

export interface InboundListener {
  /** A whole packet other than PUBLISH. */
  control(packet: Uint8Array): void;
  message(topic: string, payload: string, retained: boolean): void;
}

/** Cuts a broker's bytes into packets, within one small buffer. */
export class Inbound {
  readonly #listener: InboundListener;
  readonly #buffer: Uint8Array;
  #first: number | undefined;
  #length = 0;
  /** What the next digit of the length counts for; 0 once the length is complete. */
  #weight = 1;
  #taken = 0;

  constructor(maxIncoming: number, listener: InboundListener) {
    this.#buffer = new Uint8Array(maxIncoming + TOPIC_LENGTH_BYTES);
    this.#listener = listener;
  }

  /** Reads until `source` has no more. Throws if the bytes are not MQTT. */
  drain(source: { read(into: Uint8Array): number }): void {
    for (;;) {
      if (!this.#weight && this.#taken === this.#length) this.#finish();
      const count = source.read(this.#room());
      if (!count) return;
      if (this.#weight) this.#takeHeader(this.#buffer[0]!);
      else this.#taken += count;
    }
  }

  /** A body that does not fit is read over the buffer again and again, and so discarded. */
  #room(): Uint8Array {
    if (this.#weight) return this.#buffer.subarray(0, 1);
    if (this.#length > this.#buffer.length) return this.#buffer.subarray(0, this.#length - this.#taken);
    return this.#buffer.subarray(this.#taken, this.#length);
  }

  #takeHeader(byte: number): void {
    if (this.#first === undefined) {
      this.#first = byte;
      return;
    }
    this.#length += (byte & 0x7f) * this.#weight;
    this.#weight = byte & 0x80 ? this.#weight * 128 : 0;
    // The subscriptions ask for QoS 0, which a broker must not exceed.
    const fits = this.#first >> 4 === PUBLISH ? !(this.#first & QOS_FLAGS) : this.#length <= MAX_CONTROL_LENGTH;
    if (!fits || this.#weight > MAX_LENGTH_WEIGHT) throw notMqtt();
  }

  #finish(): void {
    const first = this.#first!;
    const length = this.#length;
    this.#first = undefined;
    this.#length = this.#taken = 0;
    this.#weight = 1;
    if (length > this.#buffer.length) return;
    const body = this.#buffer.subarray(0, length);
    if (first >> 4 === PUBLISH) this.#deliver(body, (first & RETAIN_FLAG) !== 0);
    else this.#listener.control(Uint8Array.of(first, length, ...body));
  }

  #deliver(body: Uint8Array, retained: boolean): void {
    const topicEnd = TOPIC_LENGTH_BYTES + (body[0] ?? 0) * 256 + (body[1] ?? 0);
    if (topicEnd > body.length) throw notMqtt();
    const topic = fromUtf8(body.subarray(TOPIC_LENGTH_BYTES, topicEnd));
    this.#listener.message(topic, fromUtf8(body.subarray(topicEnd)), retained);
  }
}

function notMqtt(): Error {
  return new Error("the answer is not MQTT");
}
