import flash from "embedded:storage/flash";
import Update from "embedded:update";
import { toHex } from "../../base/hex.js";
import type { RecoveryPartitions, SlotWriter, UpdateSlots } from "../../platform/system.js";
import { PartitionFlash } from "../esp32/flash.js";
import * as chip from "./chip.js";

export class EspSlots implements UpdateSlots {
  readonly chipId = chip.id();
  readonly running = chip.runningSlot();
  readonly imageId = toHex(new Uint8Array(chip.imageId()));
  readonly recovery = chip.hasRecovery() ? openRecovery() : undefined;
  /** With one slot, it is that one. */
  readonly #other = flash.open({ path: "nextota" });
  readonly size = this.#other.status().blocks * this.#other.status().blockLength;
  /** Kept, because asking maps the flash anew each time. */
  #pendingVerify = chip.pendingVerify();

  pendingVerify(): boolean {
    return this.#pendingVerify;
  }

  confirm(): void {
    chip.confirmImage();
    this.#pendingVerify = false;
  }

  rollBack(): void {
    chip.rollBack();
  }

  open(): SlotWriter {
    // In this mode each sector is erased when it is reached. The other erases the whole slot first, for many seconds.
    const update = Update.open({ partition: this.#other, mode: "a" });
    return { write: (bytes) => update.write(bytes), activate: () => update.complete(), close: () => update.close() };
  }
}

function openRecovery(): RecoveryPartitions {
  return {
    data: new PartitionFlash("recovery_data"),
    slotState: chip.slotState,
    selectRecovery: chip.selectRecovery,
    selectApplication: chip.selectApplication,
  };
}
