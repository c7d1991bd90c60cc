import type { RecoveryPartitions, SlotState, SlotWriter, UpdateSlots } from "../../modules/platform/system.js";
import { SimulatedFlash } from "../flash.js";
import { ESP32_CHIP_ID } from "./slots.js";

/** Where an image has app_elf_sha256. */
const IMAGE_ID_AT = 176;
const IMAGE_ID_BYTES = 8;

/** A factory partition and one slot, with otadata as ESP-IDF's boot loader and esp_ota_ops.c treat it. */
export class SimulatedSingleSlot implements UpdateSlots {
  readonly chipId = ESP32_CHIP_ID;
  readonly size = 0x250000;
  readonly recovery: RecoveryPartitions & { readonly data: SimulatedFlash };
  running: "factory" | "ota_0" = "ota_0";
  /** As the merged image leaves it. */
  otadata: "erased" | "new" | "pending" | "valid" | "invalid" | "aborted" = "valid";
  /** The id of the image in the slot, or undefined if that would fail the boot loader's check. */
  image: string | undefined = "first";
  factoryIntact = true;
  /** Called with all that is written. It may throw, as a failing flash would. */
  onWrite: ((bytes: Uint8Array) => void) | undefined;
  readonly #reset: () => void;

  constructor(reset: () => void) {
    this.#reset = reset;
    this.recovery = {
      data: new SimulatedFlash(2),
      slotState: (): SlotState => (this.otadata === "invalid" || this.otadata === "aborted" ? this.otadata : "other"),
      selectRecovery: () => this.#leaveApplication("erased"),
      selectApplication: () => {
        if (this.image) this.otadata = "new";
        return this.image !== undefined;
      },
    };
  }

  get imageId(): string {
    return this.running === "factory" ? "recovery" : this.image!;
  }

  boot(): void {
    if (this.otadata === "pending") this.otadata = "aborted";
    if (this.otadata === "new") this.otadata = "pending";
    const selected = this.otadata === "pending" || this.otadata === "valid" || !this.factoryIntact;
    this.running = selected && this.image ? "ota_0" : "factory";
  }

  pendingVerify(): boolean {
    return this.running === "ota_0" && this.otadata === "pending";
  }

  confirm(): void {
    if (this.otadata !== "pending" && this.otadata !== "valid") throw new Error("ESP-IDF error -1");
    this.otadata = "valid";
  }

  rollBack(): void {
    this.#leaveApplication("invalid");
    this.#reset();
  }

  open(): SlotWriter {
    if (this.running !== "factory") throw new Error("begin failed");
    const head: number[] = [];
    return {
      write: (bytes) => {
        this.image = undefined;
        head.push(...bytes.subarray(0, IMAGE_ID_AT + IMAGE_ID_BYTES - head.length));
        this.onWrite?.(bytes);
      },
      activate: () => {
        this.image = head.slice(IMAGE_ID_AT).join();
        this.otadata = "new";
      },
      close: () => undefined,
    };
  }

  #leaveApplication(otadata: "erased" | "invalid"): void {
    if (!this.factoryIntact) throw new Error("ESP-IDF error 5379");
    this.otadata = otadata;
  }
}
