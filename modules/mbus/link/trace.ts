export type Direction = "sent" | "received";

export interface TraceEntry {
  /** Counts up from 1. */
  readonly sequence: number;
  /** The clock's uptime at the first byte. */
  readonly uptime: number;
  readonly direction: Direction;
  readonly baud: number;
  readonly bytes: Uint8Array;
}

const IDLE_CAPACITY = 2048;
/** Holds the longest readout: 16 telegrams of 261 bytes with their requests, the echoes and a few retries. */
const MAX_CAPACITY = 6144;
const GROWTH = 1024;
/** Two of the longest frames; the rest of a longer burst is left out. */
const MAX_ENTRY_BYTES = 522;
const UPTIME_AT = 0;
const BAUD_AT = 8;
const LENGTH_AT = 10;
const SENT_AT = 12;
const HEAD_LENGTH = 13;

/** The most recent traffic, as it was on the wire, packed into one buffer from the oldest entry to the newest. */
export class Trace {
  #bytes = new Uint8Array(IDLE_CAPACITY);
  #view = new DataView(this.#bytes.buffer);
  #end = 0;
  #newestAt = 0;
  #oldestSequence = 1;
  #newestSequence = 0;
  /** Whether the newest entry may still grow. */
  #open = false;
  /** The buffer grows rather than drop the entries from this one on. */
  #keepFrom = Number.POSITIVE_INFINITY;

  /** Whether it takes more memory than when it is idle. */
  get grown(): boolean {
    return this.#bytes.length > IDLE_CAPACITY;
  }

  /** The traffic of one job, from now on, is kept whole up to the length of the longest readout. */
  beginJob(): void {
    this.#keepFrom = this.#newestSequence + 1;
  }

  endJob(): void {
    this.#keepFrom = Number.POSITIVE_INFINITY;
  }

  /** Gives back the memory that a long job took, and drops what then does not fit. */
  shrink(): void {
    this.#drop(this.#end - IDLE_CAPACITY, Number.POSITIVE_INFINITY);
    this.#resize(IDLE_CAPACITY);
  }

  sent(bytes: Uint8Array, baud: number, uptime: number): void {
    this.#begin(true, baud, uptime);
    this.#append(bytes, bytes.length);
    this.#open = false;
  }

  /** Chunks join into one entry until `endBurst` or `sent`. */
  received(bytes: Uint8Array, count: number, baud: number, uptime: number): void {
    if (!this.#open) this.#begin(false, baud, uptime);
    this.#open = true;
    this.#append(bytes, count);
  }

  endBurst(): void {
    this.#open = false;
  }

  /** The finished entries after a sequence number. Traffic may go on while this is suspended. */
  *since(sequence: number): Generator<TraceEntry, void> {
    const last = this.#newestSequence - Number(this.#open);
    for (let next = sequence + 1; ; next++) {
      next = Math.max(next, this.#oldestSequence);
      if (next > last) return;
      yield this.#entry(next);
    }
  }

  #entry(sequence: number): TraceEntry {
    let at = 0;
    for (let skipped = this.#oldestSequence; skipped < sequence; skipped++) at = this.#after(at);
    return {
      sequence,
      uptime: this.#view.getFloat64(at + UPTIME_AT),
      direction: this.#bytes[at + SENT_AT] ? "sent" : "received",
      baud: this.#view.getUint16(at + BAUD_AT),
      bytes: this.#bytes.slice(at + HEAD_LENGTH, this.#after(at)),
    };
  }

  #after(at: number): number {
    return at + HEAD_LENGTH + this.#view.getUint16(at + LENGTH_AT);
  }

  #begin(sent: boolean, baud: number, uptime: number): void {
    this.#makeRoom(HEAD_LENGTH);
    const at = this.#end;
    this.#view.setFloat64(at + UPTIME_AT, uptime);
    this.#view.setUint16(at + BAUD_AT, baud);
    this.#view.setUint16(at + LENGTH_AT, 0);
    this.#bytes[at + SENT_AT] = Number(sent);
    this.#newestAt = at;
    this.#end += HEAD_LENGTH;
    this.#newestSequence++;
  }

  #append(bytes: Uint8Array, count: number): void {
    const length = this.#end - this.#newestAt - HEAD_LENGTH;
    const added = Math.min(count, MAX_ENTRY_BYTES - length);
    this.#makeRoom(added);
    this.#bytes.set(bytes.subarray(0, added), this.#end);
    this.#end += added;
    this.#view.setUint16(this.#newestAt + LENGTH_AT, length + added);
  }

  #makeRoom(needed: number): void {
    const capacity = this.#bytes.length;
    this.#drop(this.#end + needed - capacity, this.#keepFrom);
    if (this.#end + needed <= capacity) return;
    this.#resize(Math.min(capacity + GROWTH, MAX_CAPACITY));
    this.#drop(this.#end + needed - MAX_CAPACITY, Number.POSITIVE_INFINITY);
  }

  /** Drops the oldest entries until `count` bytes are free, but none from the sequence number `before` on. */
  #drop(count: number, before: number): void {
    let dropped = 0;
    for (; dropped < count && this.#oldestSequence < before; this.#oldestSequence++) dropped = this.#after(dropped);
    if (!dropped) return;
    this.#bytes.copyWithin(0, dropped, this.#end);
    this.#end -= dropped;
    this.#newestAt -= dropped;
  }

  #resize(capacity: number): void {
    if (capacity === this.#bytes.length) return;
    const bytes = new Uint8Array(capacity);
    bytes.set(this.#bytes.subarray(0, this.#end));
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }
}
