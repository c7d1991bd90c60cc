import { DAY, MINUTE, SECOND } from "../../base/time.js";
import type { Timer } from "../../platform/clock.js";
import type { Machine, UpdateSlots } from "../../platform/system.js";
import { prepareForReset, readBootState, tryUpdateBootState } from "../boot-state.js";
import { logEvent, type SystemContext } from "../context.js";
import type { Network } from "../network/network.js";
import { rollBack } from "./recovery.js";

const CHECK_INTERVAL = 5 * SECOND;
/** Long enough for a crash in start-up or in the first polls to show. */
const MIN_DURATION = MINUTE;
const MAX_DURATION = 15 * MINUTE;
/** A router that is off is not the image's fault. A broken Wi-Fi driver looks the same, so the wait is limited. */
const MAX_DURATION_WITHOUT_ROUTER = DAY;

type ValidationProblem = "bus-stalled" | "no-network" | "no-readings";

/** For an application that cannot even start, as when it cannot open the store. */
export function rollBackIfUnconfirmed({ slots }: Machine): void {
  if (slots?.pendingVerify()) slots.rollBack();
}

/**
 * Confirms a new image once it has shown that it can do its job and can be reached for the next update. A reset before
 * that, whatever its cause, makes the boot loader start the old image, or the recovery application if there is one slot.
 */
export class UpdateValidation {
  readonly #context: SystemContext;
  readonly #slots: UpdateSlots;
  readonly #network: Network | undefined;
  readonly #startedAt: number;
  #deadline: number;
  #timer: Timer | undefined;

  /** Starts once the store is open and the HTTP server listens. */
  constructor(context: SystemContext, slots: UpdateSlots, network: Network | undefined) {
    this.#context = context;
    this.#slots = slots;
    this.#network = network;
    this.#startedAt = context.clock.uptime();
    this.#deadline = this.#startedAt + MAX_DURATION;
    // The recovery application starts every image as a new one.
    if (slots.recovery && slots.pendingVerify() && this.#isOldImage()) this.#confirm();
    if (slots.pendingVerify()) this.#checkLater();
    else this.#conclude();
  }

  close(): void {
    this.#timer?.cancel();
  }

  #checkLater(): void {
    this.#timer = this.#context.clock.after(CHECK_INTERVAL, () => this.#check());
  }

  #check(): void {
    const now = this.#context.clock.uptime();
    const problem = this.#problem();
    if (problem === "no-network" && this.#waitsForRouter()) {
      this.#deadline = Math.min(now + MAX_DURATION, this.#startedAt + MAX_DURATION_WITHOUT_ROUTER);
    }
    if (!problem && now - this.#startedAt >= MIN_DURATION) this.#confirm();
    if (!this.#slots.pendingVerify()) this.#conclude();
    else if (problem && now >= this.#deadline) this.#fail(problem);
    else this.#checkLater();
  }

  #problem(): ValidationProblem | undefined {
    if (this.#context.busStalled()) return "bus-stalled";
    const offline = this.#network && this.#network.state !== "up" ? "no-network" : undefined;
    // With one slot, an image without readings is kept, which is safe only if it can be reached.
    if (offline && this.#slots.recovery) return offline;
    const { update } = readBootState(this.#context.store.documents);
    return update?.metersAnswered && !this.#context.metersAnswer() ? "no-readings" : offline;
  }

  /** An image that the recovery application has started again waits whatever the cause, since each visit stops logging. */
  #waitsForRouter(): boolean {
    if (this.#network?.status().problem === "network-not-found") return true;
    return readBootState(this.#context.store.documents).failedImage === this.#slots.imageId;
  }

  #fail(problem: ValidationProblem): void {
    const { store } = this.#context;
    const slots = this.#slots;
    const message = `The new firmware failed its trial (${problem}).`;
    logEvent(this.#context, "update-unhealthy", message, { complaint: problem });
    // The recovery application reads no meters either.
    if (slots.recovery && problem === "no-readings") {
      this.#keep();
      return;
    }
    if (slots.recovery) tryUpdateBootState(store, { failedImage: slots.imageId });
    prepareForReset(this.#context);
    try {
      rollBack(slots, { code: "validation-failed", message });
    } catch (error) {
      store.events.addError("rolling the firmware back", error);
      this.#keep();
    }
  }

  /** For a failed image with nothing to go back to: one that stays unconfirmed could never be replaced. */
  #keep(): void {
    this.#confirm();
    tryUpdateBootState(this.#context.store, { update: undefined, failedImage: undefined, restartRequested: undefined });
  }

  #confirm(): void {
    this.#context.store.events.catching("confirming the firmware", () => this.#slots.confirm());
  }

  #isOldImage(): boolean {
    const { update } = readBootState(this.#context.store.documents);
    return this.#slots.recovery ? update?.fromImage === this.#slots.imageId : update?.fromSlot === this.#slots.running;
  }

  #conclude(): void {
    if (readBootState(this.#context.store.documents).update) this.#logOutcome();
    tryUpdateBootState(this.#context.store, { update: undefined, failedImage: undefined });
  }

  #logOutcome(): void {
    if (!this.#isOldImage()) {
      logEvent(this.#context, "update-confirmed", "The new firmware passed its trial.");
    } else if (this.#slots.recovery) {
      logEvent(
        this.#context,
        "update-unchanged",
        "The recovery application got no other firmware. The old one is back.",
      );
    } else {
      logEvent(this.#context, "update-rolled-back", "The new firmware did not come up healthy. The old one is back.");
    }
  }
}
