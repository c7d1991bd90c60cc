import { DAY, MINUTE, SECOND } from "../../base/time.js";
import { tolerate } from "../../base/tolerate.js";
import type { Timer } from "../../platform/clock.js";
import type { Machine, UpdateSlots } from "../../platform/system.js";
import { amendMemo, prepareForReset, readMemo } from "../boot-state.js";
import { type Context, logEvent } from "../context.js";
import type { Network } from "../network/network.js";

const CHECK_INTERVAL = 5 * SECOND;
/** Long enough for a crash in start-up or in the first polls to show. */
const MIN_TRIAL = MINUTE;
const MAX_TRIAL = 15 * MINUTE;
/** A router that is off is not the image's fault. Nor can it be told from a deaf radio, so the wait has an end. */
const MAX_TRIAL_WITHOUT_ROUTER = DAY;

type Complaint = "bus-stalled" | "no-network" | "no-readings";

/** For an application that cannot even start, as when it cannot open the store. */
export function rollBackIfOnTrial({ slots }: Machine): void {
  if (slots?.onTrial()) slots.rollBack();
}

/**
 * Confirms a new image once it has shown that it can do its job and can be reached for the next update.
 * A reset before that, whatever its cause, makes the boot loader return to the old image.
 */
export class Trial {
  readonly #context: Context;
  readonly #slots: UpdateSlots;
  readonly #network: Network | undefined;
  readonly #startedAt: number;
  #deadline: number;
  #timer: Timer | undefined;

  /** Starts once the store is open and the HTTP server listens. */
  constructor(context: Context, slots: UpdateSlots, network: Network | undefined) {
    this.#context = context;
    this.#slots = slots;
    this.#network = network;
    this.#startedAt = context.clock.uptime();
    this.#deadline = this.#startedAt + MAX_TRIAL;
    if (slots.onTrial()) this.#checkLater();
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
    const complaint = this.#complaint();
    if (complaint === "no-network" && this.#network?.status().problem === "network-not-found") {
      this.#deadline = Math.min(now + MAX_TRIAL, this.#startedAt + MAX_TRIAL_WITHOUT_ROUTER);
    }
    if (!complaint && now - this.#startedAt >= MIN_TRIAL) tolerate(() => this.#slots.confirm());
    if (!this.#slots.onTrial()) this.#conclude();
    else if (complaint && now >= this.#deadline) this.#giveUp(complaint);
    else this.#checkLater();
  }

  #complaint(): Complaint | undefined {
    const { store } = this.#context;
    if (this.#context.busStalled()) return "bus-stalled";
    if (readMemo(store.documents).update?.metersAnswered && !this.#context.metersAnswer()) return "no-readings";
    return this.#network && this.#network.state !== "up" ? "no-network" : undefined;
  }

  #giveUp(complaint: Complaint): void {
    logEvent(this.#context, "update-unhealthy", `The new firmware failed its trial (${complaint}).`, { complaint });
    prepareForReset(this.#context);
    try {
      this.#slots.rollBack();
    } catch {
      // There is no image to go back to, and one that stays on trial could never be replaced.
      tolerate(() => this.#slots.confirm());
      tolerate(() => amendMemo(this.#context.store.documents, { update: undefined, restartRequested: undefined }));
    }
  }

  #conclude(): void {
    const { documents } = this.#context.store;
    const { update } = readMemo(documents);
    if (!update) return;
    if (update.fromSlot === this.#slots.running) {
      logEvent(this.#context, "update-rolled-back", "The new firmware did not come up healthy. The old one is back.");
    } else {
      logEvent(this.#context, "update-confirmed", "The new firmware passed its trial.");
    }
    tolerate(() => amendMemo(documents, { update: undefined }));
  }
}
