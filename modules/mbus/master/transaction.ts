import { ADDRESS_SELECTED, ADDRESS_TEST } from "../link/frames.js";
import type { Answer, Outcome } from "../link/reception.js";
import { PATIENT_TIMEOUT } from "../link/timing.js";
import type { Transceiver } from "../link/transceiver.js";
import { type AttemptCode, attemptCode, attemptFailure } from "./failures.js";
import { hasWildcardInId } from "./mask.js";
import { resetFrame, selectionFrame } from "./requests.js";
import type { Target } from "./target.js";
import { isAck } from "./verify.js";

/** EN 13757-2 has a master repeat a request twice. */
export const ATTEMPTS = 3;

export type OnAttemptFailed = (code: AttemptCode) => void;

/** The requests to one target, from addressing it to its last answer. */
export class Transaction {
  readonly target: Target;
  readonly #transceiver: Transceiver;
  readonly #onAttemptFailed: OnAttemptFailed | undefined;
  /** Set where several meters may answer, each at a time of its own. */
  #expectsCollisions: boolean;
  #addressing: Outcome | undefined;

  constructor(transceiver: Transceiver, target: Target, onAttemptFailed?: OnAttemptFailed) {
    const { address } = target;
    this.target = target;
    this.#transceiver = transceiver;
    this.#onAttemptFailed = onAttemptFailed;
    this.#expectsCollisions = typeof address === "string" ? hasWildcardInId(address) : address === ADDRESS_TEST;
  }

  get acknowledged(): boolean {
    return this.#addressing === "answer";
  }

  /** Whether the last selection or SND_NKE met with silence. */
  get unanswered(): boolean {
    return this.#addressing === "silence";
  }

  /** Repeats an attempt until it brings an answer. Of several failures, the one in which most was heard is thrown. */
  async retry(attempt: (number: number) => Promise<Answer>, attempts = ATTEMPTS): Promise<Uint8Array> {
    let worst: Answer | undefined;
    for (let number = 1; number <= attempts; number++) {
      const answer = await attempt(number);
      if (answer.outcome === "answer") return answer.frame!;
      const code = attemptCode(answer);
      this.#onAttemptFailed?.(code);
      if (code !== "no-answer") this.#expectsCollisions = true;
      if (!worst || code !== "no-answer") worst = answer;
    }
    throw attemptFailure(this.target, worst!, this.acknowledged);
  }

  async wakeUp(): Promise<void> {
    if (this.target.wakeUp) await this.#transceiver.wakeUp(this.target.baud);
  }

  /** Selects the meter or resets its link; both clear its frame count bit. Returns the answer only if that failed. */
  async address(): Promise<Answer | undefined> {
    await this.wakeUp();
    // SND_NKE would deselect the meter that is meant.
    if (this.target.address === ADDRESS_SELECTED) return undefined;
    const answer = await this.confirm(selectionFrame(this.target) ?? resetFrame(this.target));
    this.#addressing = answer.outcome;
    return this.unanswered ? answer : undefined;
  }

  /** Sends a frame that is answered with E5. */
  confirm(frame: Uint8Array): Promise<Answer> {
    return this.ask(frame, isAck, this.target.timeout);
  }

  /** A meter that has acknowledged is there, and worth waiting for: its late answer would hit the next meter's. */
  request(frame: Uint8Array, accepts: (frame: Uint8Array) => boolean): Promise<Answer> {
    return this.ask(frame, accepts, Math.max(this.target.timeout ?? 0, this.acknowledged ? PATIENT_TIMEOUT : 0));
  }

  ask(frame: Uint8Array, accepts: (frame: Uint8Array) => boolean, timeout: number | undefined): Promise<Answer> {
    const linger = this.#expectsCollisions ? (this.target.timeout ?? 0) : undefined;
    return this.#transceiver.exchange(frame, { baud: this.target.baud, accepts, timeout, linger });
  }
}
