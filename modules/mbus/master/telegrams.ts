import { joinBytes } from "../../base/bytes.js";
import { Failure } from "../../base/failure.js";
import { layoutHash, moreFollows } from "../records/layout.js";
import type { Target } from "./target.js";

/** Some meters say "more follows" for ever. */
const MAX_TELEGRAMS = 16;

/** The telegrams of a readout so far. It holds one buffer between requests, of 16 × 261 bytes at most. */
export class Telegrams {
  readout: Uint8Array = new Uint8Array(0);
  readonly #decrypt: Target["decrypt"];
  readonly #layouts: number[] = [];

  constructor({ decrypt }: Target) {
    this.#decrypt = decrypt;
  }

  /** Adds a telegram and those that it announces, but leaves room for `reserved` more. A layout that recurs ends it. */
  async add(first: Uint8Array, next: () => Promise<Uint8Array>, reserved: number): Promise<void> {
    const layouts = this.#layouts;
    for (let frame = first; layouts.length < MAX_TELEGRAMS; frame = await next()) {
      const plain = this.#plain(frame);
      const continues = plain !== undefined && moreFollows(plain);
      // Most readouts are one telegram, which nothing is compared with.
      const layout = plain && (continues || reserved || layouts.length) ? layoutHash(plain) : -1;
      if (layouts.includes(layout)) return;
      this.readout = layouts.length ? joinBytes([this.readout, frame]) : frame;
      layouts.push(layout);
      if (!continues || layouts.length + reserved >= MAX_TELEGRAMS) return;
    }
  }

  /** A wrong key ends the readout. The telegram is kept, and whoever decodes it reports the key. */
  #plain(frame: Uint8Array): Uint8Array | undefined {
    try {
      return this.#decrypt ? this.#decrypt(frame) : frame;
    } catch (error) {
      if (error instanceof Failure) return undefined;
      throw error;
    }
  }
}
