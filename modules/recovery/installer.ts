import { HOUR, MINUTE, SECOND } from "../base/time.js";
import type { Timer } from "../platform/clock.js";
import type { HttpRequest } from "../platform/http.js";
import type { RecoveryPartitions, UpdateSlots } from "../platform/system.js";
import { RESTART_DELAY } from "../system/boot-state.js";
import type { SystemContext } from "../system/context.js";
import type { ApplicationFailure } from "../system/update/recovery-data.js";
import { type InstalledImage, Updater } from "../system/update/updater.js";
import { findReason, NO_APPLICATION, type Reason } from "./reason.js";

export interface InstallerStatus {
  readonly reason: Reason;
  /** From the start of an upload until it fails or the device restarts. */
  readonly installing: boolean;
  /** Seconds until the firmware in the slot is started. Null during an upload, or if there is none. */
  readonly returnsIn: number | null;
}

/** No meter is read meanwhile. */
const WAIT = 10 * MINUTE;
/** Firmware that does not run would read none either, and each attempt erases a sector of otadata three times. */
const WAIT_AFTER_ABORT = HOUR;

/** Takes an update, and goes back to the firmware in the slot if none comes. */
export class Installer {
  readonly #context: SystemContext;
  readonly #recovery: RecoveryPartitions;
  readonly #updater: Updater;
  #reason: Reason;
  #timer: Timer | undefined;
  #returnsAt: number | undefined;

  constructor(
    context: SystemContext,
    slots: UpdateSlots,
    recovery: RecoveryPartitions,
    failure: ApplicationFailure | undefined,
  ) {
    this.#context = context;
    this.#recovery = recovery;
    this.#updater = new Updater(context, slots);
    this.#reason = findReason(recovery.slotState(), context.machine.resetCause, failure);
    this.#waitForUpload();
  }

  status(): InstallerStatus {
    const left = this.#returnsAt === undefined ? undefined : this.#returnsAt - this.#context.clock.uptime();
    return {
      reason: this.#reason,
      installing: this.#updater.busy,
      returnsIn: left === undefined ? null : Math.ceil(left / SECOND),
    };
  }

  async install(upload: HttpRequest): Promise<InstalledImage> {
    this.#updater.requireIdle();
    this.#cancelReturn();
    try {
      const image = await this.#updater.install(upload);
      this.#returnAfter(RESTART_DELAY);
      return image;
    } catch (error) {
      this.#waitForUpload();
      throw error;
    }
  }

  restartSoon(): void {
    this.#updater.requireIdle();
    this.#returnAfter(RESTART_DELAY);
  }

  /** Selects the application at once, so that a power cut or a crash of this program leads back to it too. */
  #waitForUpload(): void {
    const { events } = this.#context.store;
    if (events.catching("selecting the application", () => this.#recovery.selectApplication())) {
      const { code } = this.#reason;
      this.#returnAfter(code === "crashed" || code === "start-failed" ? WAIT_AFTER_ABORT : WAIT);
    } else {
      this.#reason = NO_APPLICATION;
    }
  }

  #returnAfter(milliseconds: number): void {
    const { clock, machine } = this.#context;
    this.#cancelReturn();
    this.#returnsAt = clock.uptime() + milliseconds;
    this.#timer = clock.after(milliseconds, () => machine.restart?.());
  }

  #cancelReturn(): void {
    this.#timer?.cancel();
    this.#returnsAt = undefined;
  }
}
