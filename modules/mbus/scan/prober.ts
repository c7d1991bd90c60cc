import { Failure } from "../../base/failure.js";
import { ADDRESS_TEST } from "../link/frames.js";
import type { Answer } from "../link/reception.js";
import { PATIENT_TIMEOUT, responseWindow, wireTime } from "../link/timing.js";
import { busNoise } from "../link/transceiver.js";
import type { Bus } from "../master/bus.js";
import type { Master } from "../master/master.js";
import { dataRequestFrame, resetFrame, selectionFrame } from "../master/requests.js";
import { ATTEMPTS } from "../master/transaction.js";
import { comesFrom, isAck } from "../master/verify.js";

/** No manufacturer has the code 0000, so whatever answers this is no meter. */
const UNUSED_ADDRESS = "EEEEEEEE0000EEEE";
/** How many requests may bring unreadable answers before the line itself is suspected. */
const UNREADABLE_BETWEEN_CHECKS = 8;
/** The timeout for a late meter, as a multiple of its delay. */
const MARGIN = 1.25;
/** Stray bytes that come by chance pass one such round in four at most. */
const CONFIRMATION_ROUNDS = 6;

export const SCAN_STOPPED = "scan-stopped";

/** The single requests of a scan, and what they have shown about the bus. */
export class Prober {
  readonly #bus: Bus;
  readonly #patient: boolean;
  #master: Master | undefined;
  #baud = 0;
  #timeout = 0;
  #lossy = false;
  #stopped = false;
  #unreadable = 0;
  #probes = 0;
  #strays = 0;
  #shortCollisions = false;
  #resetIgnored = false;

  constructor(bus: Bus, patient: boolean) {
    this.#bus = bus;
    this.#patient = patient;
  }

  get baud(): number {
    return this.#baud;
  }

  /** How often a request is sent before silence counts as no meter. */
  get tries(): number {
    return 1 + Number(this.#patient) + Number(this.#lossy);
  }

  /** Whether a primary address is asked for data though nothing has acknowledged its SND_NKE. */
  get asksUnacknowledged(): boolean {
    return this.#patient || this.#resetIgnored;
  }

  /** Whether stray bytes have been the only answer to most requests at this baud rate. */
  get hasFrequentStrayBytes(): boolean {
    return !this.#shortCollisions && this.#strays > ATTEMPTS && this.#strays > this.#probes / 4;
  }

  useBaud(baud: number): void {
    this.#baud = baud;
    this.#timeout = this.#patient ? PATIENT_TIMEOUT : 0;
    this.#probes = this.#strays = 0;
    this.#resetIgnored = false;
  }

  /** An answer that should have come did not. */
  noteLoss(): void {
    this.#lossy = true;
  }

  /** The next request throws `scan-stopped`. */
  stop(): void {
    this.#stopped = true;
  }

  /** Requests are made inside this. Between two such jobs, polls and users have the bus. */
  withBus<T>(job: () => Promise<T>): Promise<T> {
    return this.#bus.run("scan", (master) => {
      this.#master = master;
      return this.#unreadable < UNREADABLE_BETWEEN_CHECKS ? job() : this.#checkLine().then(job);
    });
  }

  /** Whether anything answers an address that all meters obey. It waits for the slowest, and learns how slow that is. */
  async detect(address: number | string): Promise<boolean> {
    for (let attempt = 1; attempt <= Math.max(2, this.tries); attempt++) {
      const answer = await this.#call(address, PATIENT_TIMEOUT);
      if (answer.outcome === "silence") continue;
      if (attempt > 1) this.noteLoss();
      if (this.isLate(answer)) await this.#allowForLateness(address, answer);
      return true;
    }
    if (address !== ADDRESS_TEST) return false;
    this.#resetIgnored = !isQuiet(await this.request(address, false, 1));
    return this.#resetIgnored;
  }

  /** Selects by a mask or resets a primary address, until something answers. `alone` says that only one meter can. */
  async probe(address: number | string, tries = this.tries, alone = false): Promise<Answer> {
    let answer = await this.#call(address, alone ? undefined : this.#timeout);
    for (let attempt = 1; attempt < tries && isQuiet(answer); attempt++) {
      answer = await this.#call(address, alone ? undefined : this.#timeout);
      if (answer.outcome === "answer") this.noteLoss();
    }
    this.#probes++;
    if (answer.outcome === "stray") this.#strays++;
    return answer;
  }

  /** REQ_UD2 after a probe. A meter that has acknowledged gets the long timeout. */
  async request(address: number | string, acknowledged: boolean, tries = ATTEMPTS, alone = false): Promise<Answer> {
    const frame = dataRequestFrame({ address }, true);
    const accepts = (response: Uint8Array): boolean => comesFrom(address, response);
    const timeout = Math.max(this.#timeout, acknowledged ? PATIENT_TIMEOUT : 0);
    for (let attempt = 1; ; attempt++) {
      const answer = await this.#ask(frame, accepts, timeout, alone ? undefined : this.#timeout);
      if (!isQuiet(answer) && attempt > 1) this.noteLoss();
      if (answer.outcome !== "answer" && (acknowledged || !isQuiet(answer))) this.#unreadable++;
      if (!isQuiet(answer) || attempt >= tries) return answer;
    }
  }

  /** Some converters pass on only a byte or two of a collision. Unlike stray bytes, those come only when a meter is addressed. */
  async isShortCollision(address: number | string): Promise<boolean> {
    for (let round = this.#shortCollisions ? 1 : CONFIRMATION_ROUNDS; round > 0; round--) {
      if ((await this.#call(UNUSED_ADDRESS, this.#timeout)).outcome !== "silence") return false;
      if ((await this.#call(address, this.#timeout)).outcome === "silence") return false;
    }
    this.#shortCollisions = true;
    return true;
  }

  /** Whether the last sender began after the standard's window. */
  isLate({ endedAfter, frame }: Answer): boolean {
    return endedAfter > responseWindow(this.#baud) + wireTime(this.#baud, (frame?.length ?? 1) + 1);
  }

  /** One delay of the line or of a busy PC must not slow the whole scan down, so lateness has to show twice. */
  async #allowForLateness(address: number | string, first: Answer): Promise<void> {
    const second = await this.#call(address, PATIENT_TIMEOUT);
    if (!this.isLate(second)) return;
    this.#timeout = Math.max(this.#timeout, Math.min(first.endedAfter, second.endedAfter) * MARGIN);
  }

  /** Noise looks like a collision, except that it also follows a request to an unused address. */
  async #checkLine(): Promise<void> {
    this.#unreadable = 0;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++)
      if (isQuiet(await this.#call(UNUSED_ADDRESS, this.#timeout))) return;
    throw busNoise();
  }

  #call(address: number | string, linger: number | undefined): Promise<Answer> {
    return this.#ask(selectionFrame({ address }) ?? resetFrame({ address }), isAck, this.#timeout, linger);
  }

  #ask(frame: Uint8Array, accepts: typeof isAck, timeout: number, linger: number | undefined): Promise<Answer> {
    if (this.#stopped) throw new Failure(SCAN_STOPPED, "The scan was stopped.");
    return this.#master!.ask(frame, { baud: this.#baud, accepts, timeout, linger });
  }
}

/** Nothing, or no more than a converter emits by itself. */
export function isQuiet({ outcome }: Answer): boolean {
  return outcome === "silence" || outcome === "stray";
}
