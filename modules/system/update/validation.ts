import { DAY, MINUTE, SECOND } from "../../base/time.js";
import type { Timer } from "../../platform/clock.js";
import type { Machine, UpdateSlots } from "../../platform/system.js";
import { prepareForReset, readBootState, tryUpdateBootState } from "../boot-state.js";
import { logEvent, type SystemContext } from "../context.js";
import type { Network } from "../network/network.js";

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
 * Confirms a new image once it has shown that it can do its job and can be reached for the next update.
 * A reset before that, whatever its cause, makes the boot loader return to the old image.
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
    if (problem === "no-network" && this.#network?.status().problem === "network-not-found") {
      this.#deadline = Math.min(now + MAX_DURATION, this.#startedAt + MAX_DURATION_WITHOUT_ROUTER);
    }
    if (!problem && now - this.#startedAt >= MIN_DURATION) this.#confirm();
    if (!this.#slots.pendingVerify()) this.#conclude();
    else if (problem && now >= this.#deadline) this.#giveUp(problem);
    else this.#checkLater();
  }

  #problem(): ValidationProblem | undefined {
    const { store } = this.#context;
    if (this.#context.busStalled()) return "bus-stalled";
    if (readBootState(store.documents).update?.metersAnswered && !this.#context.metersAnswer()) return "no-readings";
    return this.#network && this.#network.state !== "up" ? "no-network" : undefined;
  }

  #giveUp(problem: ValidationProblem): void {
    logEvent(this.#context, "update-unhealthy", `The new firmware failed its trial (${problem}).`, {
      complaint: problem,
    });
    prepareForReset(this.#context);
    try {
      this.#slots.rollBack();
    } catch {
      // There is no image to go back to, and one that stays on trial could never be replaced.
      this.#confirm();
      tryUpdateBootState(this.#context.store, { update: undefined, restartRequested: undefined });
    }
  }

  #confirm(): void {
    this.#context.store.events.catching("confirming the firmware", () => this.#slots.confirm());
  }

  #conclude(): void {
    const { documents } = this.#context.store;
    const { update } = readBootState(documents);
    if (!update) return;
    if (update.fromSlot === this.#slots.running) {
      logEvent(this.#context, "update-rolled-back", "The new firmware did not come up healthy. The old one is back.");
    } else {
      logEvent(this.#context, "update-confirmed", "The new firmware passed its trial.");
    }
    tryUpdateBootState(this.#context.store, { update: undefined });
  }
}
