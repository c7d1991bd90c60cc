import type { SlotWriter, UpdateSlots } from "../../modules/platform/system.js";

export const ESP32_CHIP_ID = 0;

/** Two firmware slots and ESP-IDF's boot loader with rollback. It keeps no image, so it fits the heap of XS. */
export class SimulatedSlots implements UpdateSlots {
  readonly chipId = ESP32_CHIP_ID;
  readonly size = 0x190000;
  running = "ota_0";
  /** Called with all that is written. It may throw, as a failing flash would. */
  onWrite: ((bytes: Uint8Array) => void) | undefined;
  readonly #reset: () => void;
  #state: "valid" | "new" | "pending" = "valid";
  #writing = false;

  constructor(reset: () => void) {
    this.#reset = reset;
  }

  get imageId(): string {
    return this.running;
  }

  /** What the boot loader does: it tries a new image, and leaves one that was tried and not confirmed. */
  boot(): void {
    if (this.#state !== "valid") this.running = this.running === "ota_0" ? "ota_1" : "ota_0";
    this.#state = this.#state === "new" ? "pending" : "valid";
    this.#writing = false;
  }

  pendingVerify(): boolean {
    return this.#state === "pending";
  }

  confirm(): void {
    this.#state = "valid";
  }

  rollBack(): void {
    this.#reset();
  }

  open(): SlotWriter {
    if (this.#writing || this.pendingVerify()) throw new Error("begin failed");
    this.#writing = true;
    return {
      write: (bytes) => this.onWrite?.(bytes),
      activate: () => {
        this.#state = "new";
      },
      close: () => {
        this.#writing = false;
      },
    };
  }
}
