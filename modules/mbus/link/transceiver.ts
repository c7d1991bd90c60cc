import { Failure } from "../../base/failure.js";
import { delay } from "../../base/time.js";
import type { Clock, Timer } from "../../platform/clock.js";
import type { Line, OpenLine, Parity } from "../../platform/line.js";
import { MAX_FRAME_LENGTH } from "./frames.js";
import { Port } from "./port.js";
import { type Answer, type Expectation, Reception } from "./reception.js";
import { bitTime, PATIENT_TIMEOUT, responseWindow, wireTime } from "./timing.js";
import { Trace } from "./trace.js";

/** Takes the bytes from the line while someone else uses the bus. */
export interface Tap {
  received(bytes: Uint8Array, count: number): void;
  lost(): void;
}

/** EN 1434-3: an optical interface wakes on 2.2 s of alternating bits, followed by a pause of 33 to 330 bit times. */
const WAKE_UP_TIME = 2200;
const WAKE_UP_BYTE = 0x55;
const WAKE_UP_PAUSE_BITS = 66;
const BITS_WITHOUT_PARITY = 10;

export function busNoise(): Failure {
  return new Failure(
    "bus-noise",
    "The line carries signals that no meter was asked for. Check for a short circuit, an overloaded or unpowered " +
      "master, inverted signals, a second master, or mains cables beside the bus.",
  );
}

/** Sends a request when the line is quiet, and listens for exactly as long as an answer can come. */
export class Transceiver {
  readonly trace = new Trace();
  readonly port: Port;
  readonly #clock: Clock;
  readonly #reception = new Reception();
  #tap: Tap | undefined;
  #activeAt = 0;
  #requests = 0;
  #answers = 0;
  #echo = false;
  #timer: Timer | undefined;
  #timerDueAt = 0;
  #awaitsAnswer = false;
  #wake: (() => void) | undefined;

  constructor(openLine: OpenLine, clock: Clock) {
    this.#clock = clock;
    this.port = new Port(openLine, {
      received: (bytes, count, lastByteAt) => this.#received(bytes, count, lastByteAt),
      fault: (_fault, at) => this.#reception.fault(at),
      lost: () => {
        this.#wakeNow();
        this.#tap?.lost();
      },
    });
  }

  /** The uptime at which the last request began. */
  get activeAt(): number {
    return this.#activeAt;
  }

  statistics(): { requests: number; answers: number; echo: boolean } {
    return { requests: this.#requests, answers: this.#answers, echo: this.#echo };
  }

  async exchange(request: Uint8Array, expectation: Expectation): Promise<Answer> {
    const line = await this.#claim(expectation.baud, "even");
    const endsAt = this.#clock.uptime() + wireTime(expectation.baud, request.length);
    this.#reception.begin(expectation, endsAt);
    this.#write(line, request);
    if (line.sending) await this.#finishSending(line, endsAt);
    const waits = this.#listen(line, true, this.#lastStart(expectation, endsAt));
    // XS would keep more variables in the heap for a for-of loop.
    for (let step = waits.next(); !step.done; step = waits.next()) await step.value;
    return this.#finishExchange();
  }

  #lastStart({ timeout = 0, linger = 0 }: Expectation, sentAt: number): number {
    return Math.max(sentAt, this.#clock.uptime()) + Math.max(timeout, linger);
  }

  #finishExchange(): Answer {
    const answer = this.#reception.finish();
    this.trace.endBurst();
    this.#requests++;
    if (answer.outcome === "answer") {
      this.#answers++;
      this.#echo = this.#reception.echoed;
    }
    return answer;
  }

  async wakeUp(baud: number): Promise<void> {
    const line = await this.#claim(baud, "none");
    const count = Math.round(WAKE_UP_TIME / bitTime(baud, BITS_WITHOUT_PARITY));
    const startedAt = this.#clock.uptime();
    const piece = new Uint8Array(MAX_FRAME_LENGTH >> 1).fill(WAKE_UP_BYTE);
    this.trace.sent(piece.subarray(0, 1), baud, startedAt);
    // Half a piece ahead of the wire: no gap in the pattern, and never more queued than a frame.
    for (let sent = 0; sent < count && this.port.line === line; sent += piece.length) {
      line.write(piece.subarray(0, Math.min(piece.length, count - sent)));
      const halfSent = Math.min(count, sent + piece.length / 2);
      const nextAt = startedAt + bitTime(baud, halfSent * BITS_WITHOUT_PARITY);
      await delay(this.#clock, Math.max(0, nextAt - this.#clock.uptime()));
    }
    await this.#finishSending(line, startedAt + WAKE_UP_TIME);
    await delay(this.#clock, bitTime(baud, WAKE_UP_PAUSE_BITS));
  }

  /** Until `untap`, all that arrives goes to the tap, and the returned function writes to the line. */
  async tap(baud: number, tap: Tap): Promise<(bytes: Uint8Array) => void> {
    const line = await this.#claim(baud, "even");
    this.#tap = tap;
    return (bytes) => {
      if (this.#tap === tap && this.port.line === line) this.#write(line, bytes);
    };
  }

  untap(): void {
    this.#tap = undefined;
    this.trace.endBurst();
  }

  async #claim(baud: number, parity: Parity): Promise<Line> {
    this.#activeAt = this.#clock.uptime();
    const line = this.port.line ?? (await this.port.open());
    for (const wait of this.#listen(line, false, this.#clock.uptime())) await wait;
    await this.port.configure(line, baud, parity);
    return line;
  }

  #write(line: Line, bytes: Uint8Array): void {
    this.trace.sent(bytes, this.port.baud, this.#clock.uptime());
    line.write(bytes);
  }

  async #finishSending(line: Line, expectedEnd: number): Promise<void> {
    const character = wireTime(this.port.baud, 1);
    await delay(this.#clock, Math.max(0, expectedEnd - this.#clock.uptime()));
    while (this.port.line === line && line.sending) {
      const now = this.#clock.uptime();
      if (now > expectedEnd + PATIENT_TIMEOUT) this.port.drop();
      this.#reception.stillSendingAt(now + character);
      await delay(this.#clock, character);
    }
  }

  /**
   * Yields what to await until the answer's end, or else until the line is quiet: on XS a suspended generator takes a
   * tenth of the slots of an async function. `lastStart` is the latest time at which a meter may begin.
   */
  *#listen(line: Line, forAnswer: boolean, lastStart: number): Generator<Promise<void> | void, void> {
    const baud = this.port.baud || 2400;
    const noiseAt = lastStart + responseWindow(baud) + wireTime(baud, 2 * MAX_FRAME_LENGTH) + 2 * line.latency;
    this.#awaitsAnswer = forAnswer;
    for (;;) {
      // Taken before the drain, so that a busy processor does not take bytes that it has not read yet for silence.
      const now = this.#clock.uptime();
      if (this.port.line === line) yield line.drain();
      const dueAt = this.#dueAt(line);
      if (this.port.line !== line && !(forAnswer && dueAt === 0)) throw this.#lineDown();
      if (now >= dueAt) return;
      if (now > noiseAt + PATIENT_TIMEOUT) throw busNoise();
      yield this.#sleepUntil(dueAt);
    }
  }

  #dueAt({ latency }: Line): number {
    return this.#awaitsAnswer ? this.#reception.endsAt(latency) : this.#reception.quietAt(latency);
  }

  #lineDown(): Failure {
    return this.port.failure ?? new Failure("line-down", "The line to the bus does not send. Check the converter.");
  }

  #received(bytes: Uint8Array, count: number, lastByteAt: number): void {
    const baud = this.port.baud || 2400;
    this.trace.received(bytes, count, baud, lastByteAt - wireTime(baud, count));
    this.#reception.received(bytes, count, lastByteAt);
    this.#tap?.received(bytes, count);
    const { line } = this.port;
    if (line && this.#wake && this.#dueAt(line) < this.#timerDueAt) this.#wakeNow();
  }

  #sleepUntil(time: number): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
      this.#timerDueAt = time;
      // Never zero, so that rounding cannot leave a virtual clock just short of the time for ever.
      this.#timer = this.#clock.after(Math.max(time - this.#clock.uptime(), 0.001), () => this.#wakeNow());
    });
  }

  #wakeNow(): void {
    this.#timer?.cancel();
    this.#wake?.();
    this.#timer = this.#wake = undefined;
  }
}
