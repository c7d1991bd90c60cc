import { frameFault, frameLength, isFromMaster, LONG_START } from "./frames.js";
import { Receiver } from "./receiver.js";
import { idleTime, responseWindow, wireTime } from "./timing.js";

export interface Expectation {
  readonly baud: number;
  /** Whether a valid frame answers this request. Any other is ignored, as a late answer to an earlier one. */
  accepts(frame: Uint8Array): boolean;
  /** How long to wait for an answer to start. Never less than the standard's window. */
  readonly timeout?: number | undefined;
  /** Where several meters may answer: how long to listen, even after an answer, so as to talk over none of them. */
  readonly linger?: number | undefined;
}

export type Outcome = "answer" | "silence" | "stray" | "foreign" | "cut-short" | "garbled" | "collision";

export interface Answer {
  readonly outcome: Outcome;
  /** The answer, or for `foreign` the frame that was ignored. */
  readonly frame: Uint8Array | undefined;
  /** How many bytes came, without the echo. */
  readonly byteCount: number;
  /** The first of them, valid or not. Overwritten by the next request. */
  readonly head: Uint8Array;
  /** Milliseconds from the end of the request to the last byte. */
  readonly endedAfter: number;
}

/** Converters emit a byte or two when the bus voltage swings. More than this comes from a meter. */
export const MAX_STRAY_BYTES = 3;
/** A long frame up to the end of its identity. */
const HEAD_LENGTH = 15;
const FRAME_HEAD_LENGTH = 4;

/** Everything that arrives between one request and the next, and what it amounts to. */
export class Reception {
  readonly #receiver = new Receiver((frame, bytesAfter) => this.#frame(frame, bytesAfter));
  readonly #head = new Uint8Array(HEAD_LENGTH);
  #expectation: Expectation | undefined;
  #baud = 2400;
  #requestEndsAt = 0;
  #lastByteAt = -Infinity;
  #byteCount = 0;
  #answer: Uint8Array | undefined;
  #answerEndsAt = 0;
  #foreign: Uint8Array | undefined;
  #extraAnswers = 0;
  #faults = 0;
  #lastFaultAt = -Infinity;
  #echoed = false;

  get echoed(): boolean {
    return this.#echoed;
  }

  begin(expectation: Expectation, requestEndsAt: number): void {
    this.#receiver.clear();
    this.#expectation = expectation;
    this.#baud = expectation.baud;
    this.#requestEndsAt = requestEndsAt;
    this.#byteCount = this.#extraAnswers = this.#faults = 0;
    this.#answer = this.#foreign = undefined;
    this.#lastFaultAt = -Infinity;
    this.#echoed = false;
  }

  /** The request has turned out to take until this time at least. */
  stillSendingAt(time: number): void {
    this.#requestEndsAt = Math.max(this.#requestEndsAt, time);
  }

  received(bytes: Uint8Array, count: number, lastByteAt: number): void {
    const known = this.#byteCount;
    if (known < HEAD_LENGTH) this.#head.set(bytes.subarray(0, Math.min(count, HEAD_LENGTH - known)), known);
    this.#byteCount += count;
    this.#lastByteAt = lastByteAt;
    const echoedBefore = this.#echoed;
    this.#receiver.push(bytes, count);
    if (this.#echoed === echoedBefore) return;
    const afterEcho = count - this.#byteCount;
    this.#head.set(bytes.subarray(afterEcho, Math.min(count, afterEcho + HEAD_LENGTH)));
  }

  fault(at: number): void {
    this.#faults++;
    this.#lastFaultAt = at;
    this.#lastByteAt = Math.max(this.#lastByteAt, at);
  }

  /** When the waiting is over, unless more arrives. */
  endsAt(latency: number): number {
    const { timeout = 0, linger } = this.#expectation ?? {};
    const answered = this.#isAnswered();
    if (answered && linger === undefined) return 0;
    const meterSent = answered || this.#unframed() > MAX_STRAY_BYTES;
    const window = Math.max(responseWindow(this.#baud), linger ?? 0, meterSent ? 0 : timeout);
    const windowEndsAt = this.#requestEndsAt + window + wireTime(this.#baud, 1);
    return Math.max(windowEndsAt, this.#lastByteAt + this.#pause()) + latency;
  }

  /** When the next request may start, unless more arrives. */
  quietAt(latency: number): number {
    const endedCleanly = this.#isAnswered() && this.#answerEndsAt === this.#lastByteAt;
    return this.#lastByteAt + (endedCleanly ? wireTime(this.#baud, 1) : this.#pause() + latency);
  }

  finish(): Answer {
    if (!this.#isAnswered()) this.#receiver.idle();
    const outcome = this.#outcome();
    this.#expectation = undefined;
    return {
      outcome,
      frame: outcome === "answer" ? this.#answer : this.#foreign,
      byteCount: this.#byteCount,
      head: this.#head,
      endedAfter: this.#lastByteAt - this.#requestEndsAt,
    };
  }

  #frame(frame: Uint8Array, bytesAfter: number): void {
    const endsAt = this.#lastByteAt - wireTime(this.#baud, bytesAfter);
    if (!this.#expectation) return;
    if (isFromMaster(frame)) this.#echo(endsAt, bytesAfter);
    else if (frame.length === 1 && this.#receiver.junk > MAX_STRAY_BYTES) return;
    else if (!this.#expectation.accepts(frame)) this.#noteForeign(frame);
    else if (this.#answer) this.#extraAnswers++;
    else {
      this.#answer = frame;
      this.#answerEndsAt = endsAt;
    }
  }

  #echo(endsAt: number, bytesAfter: number): void {
    if (this.#echoed) return;
    this.#echoed = true;
    this.#byteCount = bytesAfter;
    this.stillSendingAt(endsAt);
  }

  #noteForeign(frame: Uint8Array): void {
    if (frame.length > (this.#foreign?.length ?? 0)) this.#foreign = frame;
  }

  /** A checksum misses errors that parity catches. A fault in a stray byte before the frame does no harm. */
  #isAnswered(): boolean {
    if (!this.#answer) return false;
    return this.#lastFaultAt < this.#answerEndsAt - wireTime(this.#baud, this.#answer.length - 0.5);
  }

  #unframed(): number {
    return this.#receiver.junk + this.#receiver.pending;
  }

  /** The silence after which nothing more is expected. Converters deliver a frame in pieces, with gaps between them. */
  #pause(): number {
    const { pending, junk, missing } = this.#receiver;
    if (pending >= FRAME_HEAD_LENGTH && junk <= MAX_STRAY_BYTES) {
      return wireTime(this.#baud, missing) + responseWindow(this.#baud);
    }
    return pending || junk || this.#faults ? idleTime(this.#baud) : wireTime(this.#baud, 2);
  }

  #outcome(): Outcome {
    const unframed = this.#unframed();
    if (this.#isAnswered()) {
      const others = this.#extraAnswers > 0 || unframed > MAX_STRAY_BYTES;
      return others && this.#expectation?.linger !== undefined ? "collision" : "answer";
    }
    if (this.#answer || unframed > MAX_STRAY_BYTES) return this.#damage();
    if (this.#foreign) return "foreign";
    return unframed || this.#faults ? "stray" : "silence";
  }

  /** Interference corrupts single characters; meters that send together corrupt many, or overrun the frame. */
  #damage(): Outcome {
    const known = Math.min(this.#byteCount, HEAD_LENGTH);
    const start = this.#head.subarray(0, Math.min(known, MAX_STRAY_BYTES + 1)).indexOf(LONG_START);
    if (this.#faults > 1 + Math.max(start, 0)) return "collision";
    if (start < 0 || frameFault(this.#head, start, Math.min(known, start + FRAME_HEAD_LENGTH)) !== "cut-short") {
      return "garbled";
    }
    const excess = this.#byteCount - start - frameLength(this.#head, start);
    if (excess < 0) return "cut-short";
    return excess > 0 ? "collision" : "garbled";
  }
}
