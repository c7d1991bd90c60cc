import { joinBytes } from "../../base/bytes.js";
import { Failure } from "../../base/failure.js";
import { delay, SECOND } from "../../base/time.js";
import type { HttpRequest } from "../../platform/http.js";
import type { RecoveryPartitions, SlotWriter, UpdateSlots } from "../../platform/system.js";
import { updateBootState } from "../boot-state.js";
import { logEvent, type SystemContext } from "../context.js";
import { cutOff, ImageVerifier, tooLarge } from "./image.js";
import { saveRecoveryData } from "./recovery.js";

export interface InstalledImage {
  /** As the build wrote it into the image. */
  readonly version: string;
  readonly bytes: number;
}

type Upload = Pick<HttpRequest, "header" | "read">;

/** The longest that a fast upload keeps the bus waiting, apart from one write. */
const YIELD_INTERVAL = SECOND / 20;

/** Receives firmware images. The image for the next boot changes only if all of an upload is good. */
export class Updater {
  readonly #context: SystemContext;
  readonly #slots: UpdateSlots;
  #busy = false;

  constructor(context: SystemContext, slots: UpdateSlots) {
    this.#context = context;
    this.#slots = slots;
  }

  /** From the start of an upload until it fails or the device restarts. */
  get busy(): boolean {
    return this.#busy;
  }

  /** Throws if a restart, or another upload, would undo an update. */
  requireIdle(): void {
    if (this.#busy) throw updateBusy();
    if (!this.#slots.pendingVerify()) return;
    const message = "The new firmware is still on trial, and a restart would reject it. Try again in a minute.";
    throw new Failure("update-on-trial", message);
  }

  /** Streams the image into the slot that is not running, and selects it for the next boot. */
  async install(upload: Upload): Promise<InstalledImage> {
    this.requireIdle();
    return this.#whileBusy(upload, async () => {
      const writer = this.#slots.open();
      try {
        const image = await this.#receive(upload, writer);
        this.#selectForNextBoot(() => writer.activate());
        const { version } = image;
        logEvent(this.#context, "update-installed", "A firmware image was installed and goes on trial.", { version });
        return image;
      } finally {
        writer.close();
      }
    });
  }

  /**
   * For a board with one slot, from which the application runs. Selects the recovery application for the next boot,
   * but first verifies the whole image without storing it, so that a bad file neither stops logging nor erases the slot.
   */
  async prepareRecovery(upload: Upload, recovery: RecoveryPartitions): Promise<InstalledImage> {
    if (this.#busy) throw updateBusy();
    return this.#whileBusy(upload, async () => {
      const image = await this.#receive(upload, undefined);
      saveRecoveryData(this.#context, recovery);
      this.#selectForNextBoot(() => recovery.selectRecovery());
      const { version } = image;
      logEvent(this.#context, "update-requested", "The recovery application starts to take an update.", { version });
      return image;
    });
  }

  async #whileBusy(upload: Upload, work: () => Promise<InstalledImage>): Promise<InstalledImage> {
    if (Number(upload.header("content-length")) > this.#slots.size) throw tooLarge(this.#slots.size);
    this.#busy = true;
    try {
      return await work();
    } catch (error) {
      this.#busy = false;
      if (error instanceof Failure) throw error;
      const reason = Failure.from(error).message;
      throw new Failure("update-failed", `The flash did not take the update (${reason}). Try again.`);
    }
  }

  async #receive(upload: Upload, writer: SlotWriter | undefined): Promise<InstalledImage> {
    const { clock, crypto } = this.#context;
    const verifier = new ImageVerifier(this.#slots.chipId, this.#slots.size, crypto.sha256());
    let yieldAt = clock.uptime() + YIELD_INTERVAL;
    let withheld: Uint8Array | undefined;
    for (;;) {
      // A read fails only if the client has disconnected or stopped sending.
      const piece = await upload.read().catch(() => Promise.reject(cutOff()));
      if (!piece) return verifier.finish();
      verifier.push(piece);
      // The first write erases the slot's old image, so it waits until the file is known to be one for this chip.
      if (verifier.headerAccepted) writer?.write(withheld ? joinBytes([withheld, piece]) : piece);
      withheld = verifier.headerAccepted ? undefined : Uint8Array.of(...(withheld ?? []), ...piece);
      if (clock.uptime() < yieldAt) continue;
      await delay(clock, 0);
      yieldAt = clock.uptime() + YIELD_INTERVAL;
    }
  }

  /** Notes first what the next start needs in order to validate its image. */
  #selectForNextBoot(select: () => void): void {
    const { documents } = this.#context.store;
    const { running: fromSlot, imageId: fromImage } = this.#slots;
    updateBootState(documents, { update: { fromSlot, fromImage, metersAnswered: this.#context.metersAnswer() } });
    try {
      select();
    } catch (error) {
      updateBootState(documents, { update: undefined });
      throw error;
    }
  }
}

function updateBusy(): Failure {
  return new Failure("update-busy", "An update is under way. Wait until it has ended.");
}
