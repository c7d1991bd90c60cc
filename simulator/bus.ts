import type { Clock } from "../modules/platform/clock.js";
import type { LineListener, OpenLine, Parity } from "../modules/platform/line.js";
import { SimulatedLine } from "./line.js";
import type { SimulatedMeter } from "./meter.js";
import { Random } from "./random.js";
import { type MasterRequest, parseRequest } from "./request.js";
import { characterTime, Wire } from "./wire.js";

/** All can be changed while the bus runs. */
export interface Conditions {
  /** Milliseconds from the end of a request to the answer, for meters that have no delay of their own. */
  answerDelay: number;
  /** Each meter answers up to this many milliseconds later than that. At 0, collisions are aligned bit for bit. */
  stagger: number;
  /** The converter sends the request back. */
  echo: boolean;
  /** The share of answers that never arrive. */
  loss: number;
  /** The share of requests that are followed by a stray byte. */
  strayBytes: number;
  /** This many bytes of junk follow every request. */
  junk: number;
  /** Whether the line reports parity and framing errors, as a UART does and a TCP converter does not. */
  reportsFaults: boolean;
  /** Replaces a meter's answer on its way, or drops it. */
  tamper: ((answer: Uint8Array, meter: SimulatedMeter) => Uint8Array | undefined) | undefined;
}

export type BusOptions = Partial<Conditions> & { readonly seed?: number };

const STRAY_BYTES = [0xfd, 0xfc, 0x00];
const WAKE_UP_BYTE = 0x55;

/** A bus with real byte timing, on any clock. */
export class SimulatedBus {
  readonly conditions: Conditions;
  readonly statistics = {
    requests: 0,
    /** Requests that were sent while a meter was sending. */
    talkedOver: 0,
    /** Milliseconds of requests, answer delays and answers. */
    busyTime: 0,
  };
  /** Sees every valid request. */
  onRequest: ((request: MasterRequest, frame: Uint8Array) => void) | undefined;
  readonly #clock: Clock;
  readonly #random: Random;
  readonly #wire = new Wire();
  #meters: { meter: SimulatedMeter; lag: number }[] = [];
  #line: SimulatedLine | undefined;
  #plugged = true;
  #request: number[] = [];
  #requestStart = 0;
  #masterSendsUntil = 0;
  #wakeUpTime = 0;
  #answers: { meter: SimulatedMeter; start: number; end: number }[] = [];

  constructor(clock: Clock, { seed = 1, ...conditions }: BusOptions = {}) {
    this.#clock = clock;
    this.#random = new Random(seed);
    const clean = { answerDelay: 20, stagger: 0, echo: false, loss: 0, strayBytes: 0, junk: 0, reportsFaults: true };
    this.conditions = { ...clean, tamper: undefined, ...conditions };
  }

  get meters(): SimulatedMeter[] {
    return this.#meters.map(({ meter }) => meter);
  }

  /** The line that was opened last. */
  get line(): SimulatedLine | undefined {
    return this.#line;
  }

  add(...meters: SimulatedMeter[]): void {
    for (const meter of meters) this.#meters.push({ meter, lag: this.#random.fraction() });
  }

  remove(meter: SimulatedMeter): void {
    this.#meters = this.#meters.filter((entry) => entry.meter !== meter);
  }

  readonly openLine: OpenLine = async (listener) => this.connect(listener);

  /** A bus has one master: a line that is still open is lost. */
  connect(listener: LineListener): SimulatedLine {
    if (!this.#plugged) throw new Error("the converter is unplugged");
    this.#line?.lose("another master has connected");
    this.#line = new SimulatedLine(this.#clock, this.#wire, listener, this.conditions, (bytes, baud, parity) =>
      this.#fromMaster(bytes, baud, parity),
    );
    return this.#line;
  }

  unplug(): void {
    this.#plugged = false;
    this.#line?.lose("the converter was unplugged");
  }

  plugIn(): void {
    this.#plugged = true;
  }

  powerCut(): void {
    for (const { meter } of this.#meters) meter.powerCut();
  }

  /** Puts bytes on the line that no meter has sent. */
  inject(bytes: Uint8Array, baud: number, delay = 0): void {
    this.#wire.send(bytes, this.#clock.uptime() + delay, baud);
    this.#line?.schedule();
  }

  /** Meters act on a frame when it is written and not when its last bit has left, which saves a timer. */
  #fromMaster(bytes: Uint8Array, baud: number, parity: Parity): void {
    const character = characterTime(baud) * (parity === "even" ? 1 : 10 / 11);
    const start = Math.max(this.#clock.uptime(), this.#masterSendsUntil);
    if (start - this.#masterSendsUntil > 30 * character + 50) {
      this.#request = [];
      this.#wakeUpTime = 0;
    }
    this.#masterSendsUntil = start + bytes.length * character;
    if (parity === "none") {
      this.#wakeUpTime += bytes.filter((byte) => byte === WAKE_UP_BYTE).length * character;
      return;
    }
    if (this.conditions.echo) this.#wire.send(bytes, start, baud);
    for (let index = 0; index < bytes.length; index++) this.#collect(bytes[index]!, start + index * character, baud);
  }

  #collect(byte: number, at: number, baud: number): void {
    const bytes = this.#request;
    if (!bytes.length && byte !== 0x10 && byte !== 0x68) return;
    if (!bytes.length) this.#requestStart = at;
    bytes.push(byte);
    if (bytes.length < (bytes[0] === 0x10 ? 5 : (bytes[1] ?? 0) + 6)) return;
    this.#request = [];
    const frame = new Uint8Array(bytes);
    const request = parseRequest(frame, baud);
    if (!request) return;
    this.statistics.requests++;
    this.onRequest?.(request, frame);
    this.#broadcast(request, this.#requestStart, at + characterTime(baud));
  }

  #broadcast(request: MasterRequest, start: number, end: number): void {
    this.#answers = this.#answers.filter((answer) => answer.end > start + 0.01);
    const deaf = this.#answers.filter((answer) => answer.start < end).map(({ meter }) => meter);
    if (deaf.length) this.statistics.talkedOver++;
    const wakeUpTime = this.#wakeUpTime;
    this.#wakeUpTime = 0;
    let busyUntil = end;
    for (const { meter, lag } of this.#meters) {
      if ((deaf.length && deaf.includes(meter)) || !meter.isAwake(end, wakeUpTime)) continue;
      const answer = meter.hear(request);
      if (answer) busyUntil = Math.max(busyUntil, this.#answer(meter, answer, lag, end, request.baud));
    }
    this.statistics.busyTime += busyUntil - start;
    this.#disturb(end, request.baud);
  }

  /** Returns the time at which the answer ends. */
  #answer(meter: SimulatedMeter, answer: Uint8Array, lag: number, requestEnd: number, baud: number): number {
    const { answerDelay, stagger, loss, tamper } = this.conditions;
    const sent = tamper ? tamper(answer, meter) : answer;
    if (!sent || (loss && this.#random.chance(loss))) return requestEnd;
    const start = requestEnd + Math.max(characterTime(baud), meter.answerDelay ?? answerDelay) + lag * stagger;
    const end = start + sent.length * characterTime(baud);
    this.#wire.send(sent, start, baud);
    this.#answers.push({ meter, start, end });
    return end;
  }

  #disturb(requestEnd: number, baud: number): void {
    const { strayBytes, junk } = this.conditions;
    const random = this.#random;
    if (strayBytes && random.chance(strayBytes)) {
      this.#wire.send(Uint8Array.of(random.pick(STRAY_BYTES)), requestEnd, baud);
    }
    if (!junk) return;
    const bytes = Uint8Array.from({ length: junk }, () => random.integer(0, 255));
    this.#wire.send(bytes, requestEnd, baud);
  }
}
