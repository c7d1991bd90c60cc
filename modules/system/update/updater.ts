import { Failure } from "../../base/failure.js";
import { delay, SECOND } from "../../base/time.js";
import type { HttpRequest } from "../../platform/http.js";
import type { SlotWriter, UpdateSlots } from "../../platform/system.js";
import { updateBootState } from "../boot-state.js";
import { logEvent, type SystemContext } from "../context.js";
import { cutOff, ImageVerifier, tooLarge } from "./image.js";

export interface InstalledImage {
  /** As the build wrote it into the image. */
  readonly version: string;
  readonly bytes: number;
}

/** The longest that a fast upload keeps the bus waiting, apart from one write. */
const YIELD_INTERVAL = SECOND / 20;

/** Streams an image into the other slot. Nothing changes for the next boot unless all of it is good. */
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
    if (this.#busy) throw new Failure("update-busy", "An update is under way. Wait until it has ended.");
    if (!this.#slots.pendingVerify()) return;
    const message = "The new firmware is still on trial, and the other slot is its way back. Try again in a minute.";
    throw new Failure("update-on-trial", message);
  }

  async install(upload: Pick<HttpRequest, "header" | "read">): Promise<InstalledImage> {
    this.requireIdle();
    if (Number(upload.header("content-length")) > this.#slots.size) throw tooLarge(this.#slots.size);
    this.#busy = true;
    let writer: SlotWriter | undefined;
    try {
      writer = this.#slots.open();
      const image = await this.#copy(upload, writer);
      this.#activate(writer, image);
      return image;
    } catch (error) {
      this.#busy = false;
      if (error instanceof Failure) throw error;
      const reason = Failure.from(error).message;
      throw new Failure("update-failed", `The flash did not take the image (${reason}). The firmware is unchanged.`);
    } finally {
      writer?.close();
    }
  }

  async #copy(upload: Pick<HttpRequest, "read">, writer: SlotWriter): Promise<InstalledImage> {
    const { clock, crypto } = this.#context;
    const verifier = new ImageVerifier(this.#slots.chipId, this.#slots.size, crypto.sha256());
    let yieldAt = clock.uptime() + YIELD_INTERVAL;
    for (;;) {
      const piece = await upload.read().catch(() => Promise.reject(cutOff()));
      if (!piece) return verifier.finish();
      verifier.push(piece);
      writer.write(piece);
      if (clock.uptime() < yieldAt) continue;
      await delay(clock, 0);
      yieldAt = clock.uptime() + YIELD_INTERVAL;
    }
  }

  #activate(writer: SlotWriter, { version }: InstalledImage): void {
    const { documents } = this.#context.store;
    updateBootState(documents, {
      update: { fromSlot: this.#slots.running, metersAnswered: this.#context.metersAnswer() },
    });
    try {
      writer.activate();
    } catch (error) {
      updateBootState(documents, { update: undefined });
      throw error;
    }
    logEvent(this.#context, "update-installed", "A firmware image was installed and goes on trial.", { version });
  }
}
