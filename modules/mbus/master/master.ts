import { Failure } from "../../base/failure.js";
import { ADDRESS_BROADCAST, FCB, REQ_UD1, shortFrame } from "../link/frames.js";
import type { Answer, Expectation } from "../link/reception.js";
import type { Transceiver } from "../link/transceiver.js";
import { attemptFailure } from "./failures.js";
import { readOut } from "./readout.js";
import { RepeatDetector } from "./repeat-detector.js";
import { linkAddress, resetFrame, selectionFrame, userDataFrame } from "./requests.js";
import type { Target } from "./target.js";
import { ATTEMPTS, type OnAttemptFailed, Transaction } from "./transaction.js";
import { comesFrom, isAck } from "./verify.js";

/** A receiver that has hung looks like a bus of silent meters. */
const FAILED_READOUTS_BEFORE_REOPENING = 3;

/** The services of the link layer. Only the job that holds the bus may call them. */
export class Master {
  readonly #transceiver: Transceiver;
  readonly #repeats = new RepeatDetector();
  /** The baud rates at which no meter holds a frame count bit from any sender but `readout`. */
  readonly #resetAt: number[] = [];
  #failedReadouts = 0;

  constructor(transceiver: Transceiver) {
    this.#transceiver = transceiver;
  }

  /** All telegrams of the meter, verified to come from it. */
  async readout(target: Target, onAttemptFailed?: OnAttemptFailed): Promise<Uint8Array> {
    refuseBroadcast(target);
    const transaction = new Transaction(this.#transceiver, target, onAttemptFailed);
    try {
      if (typeof target.address === "string") await this.#resetAll(target.baud);
      const readout = await readOut(transaction, this.#repeats);
      this.#failedReadouts = 0;
      return readout;
    } catch (error) {
      // The meter may have been left in the middle of its telegrams.
      if (transaction.acknowledged) this.invalidateLinkStates();
      if (++this.#failedReadouts % FAILED_READOUTS_BEFORE_REOPENING === 0) this.#transceiver.port.drop();
      throw error;
    }
  }

  /** SND_UD. With `attempts: 1` the command itself goes out once at most; a selection before it is still repeated. */
  async send(target: Target, ci: number, data?: ArrayLike<number>, options?: { attempts?: number }): Promise<void> {
    await this.#sendToTarget(target, userDataFrame(target, ci, data), isAck, options?.attempts);
  }

  /** SND_NKE. A meter with a secondary address is selected for it, and left deselected. */
  async resetLink(target: Target): Promise<void> {
    await this.#sendToTarget(target, resetFrame(target), isAck);
  }

  /** REQ_UD1. Resolves to the alarm telegram, or to undefined if the meter has no alarm. */
  async requestAlarm(target: Target): Promise<Uint8Array | undefined> {
    refuseBroadcast(target);
    const accepts = (frame: Uint8Array): boolean => isAck(frame) || comesFrom(target.address, frame);
    const frame = await this.#sendToTarget(target, shortFrame(REQ_UD1 | FCB, linkAddress(target)), accepts);
    return frame && isAck(frame) ? undefined : frame;
  }

  /** Whether anything answers to the address, be it one meter or several. */
  async probe(target: Target): Promise<boolean> {
    const { baud, timeout } = target;
    const frame = selectionFrame(target) ?? resetFrame(target);
    let strays = 0;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      if (target.wakeUp) await this.#transceiver.wakeUp(baud);
      const { outcome } = await this.ask(frame, { baud, accepts: isAck, linger: timeout ?? 0 });
      if (outcome === "stray") strays++;
      else if (outcome !== "silence" && outcome !== "foreign") return true;
    }
    // Two E5 a few bits apart make one wrong byte, and unlike a stray one they do so every time.
    return strays === ATTEMPTS;
  }

  /** Sends any frame once, after selecting a secondary address. Resolves to a valid answer, or to undefined after silence. */
  async exchange(target: Target, frame: Uint8Array): Promise<Uint8Array | undefined> {
    const { baud, timeout } = target;
    await this.#beginTransaction(target);
    const answer = await this.ask(frame, { baud, accepts: () => true, timeout, linger: timeout ?? 0 });
    if (answer.outcome === "answer" || answer.outcome === "silence" || answer.outcome === "stray") return answer.frame;
    throw attemptFailure(target, answer, false);
  }

  /** Sends a frame once and reports whatever came of it. */
  ask(frame: Uint8Array, expectation: Expectation): Promise<Answer> {
    this.invalidateLinkStates();
    return this.#transceiver.exchange(frame, expectation);
  }

  /** The meters' links are no longer as `readout` leaves them. */
  invalidateLinkStates(): void {
    this.#resetAt.length = 0;
  }

  /**
   * A selection does not reset every meter's link, and SND_NKE to the selected meter deselects it. So after a start,
   * a scan or another master, one broadcast resets them all. From then on `RepeatDetector` notices a stale link.
   */
  async #resetAll(baud: number): Promise<void> {
    if (this.#resetAt.includes(baud)) return;
    await this.resetLink({ address: ADDRESS_BROADCAST, baud });
    this.#resetAt.push(baud);
  }

  async #sendToTarget(
    target: Target,
    frame: Uint8Array,
    accepts: (frame: Uint8Array) => boolean,
    attempts?: number,
  ): Promise<Uint8Array | undefined> {
    const transaction = await this.#beginTransaction(target);
    const attempt = (): Promise<Answer> => transaction.ask(frame, accepts, target.timeout);
    if (target.address !== ADDRESS_BROADCAST) return transaction.retry(attempt, attempts);
    // Nobody answers, but the meters get the time of an answer to act in.
    await attempt();
    return undefined;
  }

  async #beginTransaction(target: Target): Promise<Transaction> {
    const transaction = new Transaction(this.#transceiver, target);
    const selection = selectionFrame(target);
    await transaction.wakeUp();
    if (selection) await transaction.retry(() => transaction.confirm(selection));
    return transaction;
  }
}

function refuseBroadcast({ address }: Target): void {
  if (address !== ADDRESS_BROADCAST) return;
  throw new Failure("invalid-address", "No meter answers address 255. Use 254 if only one meter is connected.");
}
