import { readHeader } from "../records/header.js";

const METERS = 256;
const NEVER_COUNTS = 0x100;

/**
 * A selection should clear a meter's frame count bit, but in some it does not. They take every poll for a retry and
 * repeat their last telegram for ever, access number and all. This remembers each meter's last access number.
 */
export class RepeatDetector {
  readonly #ids = new Uint32Array(METERS);
  readonly #accessNumbers = new Uint16Array(METERS);
  #next = 0;

  /** Whether the frame has the access number that its meter sent last. */
  isRepeat(frame: Uint8Array): boolean {
    const header = readHeader(frame);
    return (
      header !== undefined && this.#accessNumbers[this.#ids.indexOf(key(header.secondary))] === header.accessNumber
    );
  }

  /** `afterReset` says that the frame cannot be a repeat. If it looks like one, the meter does not count at all. */
  remember(frame: Uint8Array, afterReset: boolean): void {
    const header = readHeader(frame);
    if (!header) return;
    const id = key(header.secondary);
    let index = this.#ids.indexOf(id);
    if (index < 0) {
      index = this.#next++ % METERS;
      this.#ids[index] = id;
      this.#accessNumbers[index] = header.accessNumber;
      return;
    }
    const last = this.#accessNumbers[index]!;
    const stuck = (last & 0xff) === header.accessNumber && (afterReset || last >= NEVER_COUNTS);
    this.#accessNumbers[index] = header.accessNumber | (stuck ? NEVER_COUNTS : 0);
  }
}

function key(secondary: string): number {
  return (Number.parseInt(secondary.slice(0, 8), 16) ^ Number.parseInt(secondary.slice(8), 16)) >>> 0;
}
