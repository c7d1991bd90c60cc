import { Semaphore } from "../base/semaphore.js";
import type { HttpResponse, Piece } from "../platform/http.js";

/** The heap that a route needs beyond that of any request. */
export type HeapCost = "medium" | "large";

/** Gives a reservation back. */
export type Release = () => void;

/** Two medium requests may run at once, or one large one. */
const CAPACITY = 2;
/**
 * With less free than this, medium requests run one at a time too. A poll of the longest readout takes about 45 KB at
 * its peak, an output's job 10 KB and each request 12 KB: see mixed-load.test.ts.
 */
const AMPLE_BYTES = 80 * 1024;

/** Makes costly requests and background jobs wait until the heap has room for them. */
export class HeapBudget {
  readonly #freeBytes: () => number;
  readonly #isScanning: () => boolean;
  readonly #requests = new Semaphore(CAPACITY);
  /** The room of an output's job, such as publishing one meter. A large request needs it too. */
  readonly #background = new Semaphore(1);

  constructor(freeBytes = () => Number.POSITIVE_INFINITY, isScanning = () => false) {
    this.#isScanning = isScanning;
    this.#freeBytes = freeBytes;
  }

  /** Not async, so that a request holds fewer slots while it waits. */
  reserve(cost: HeapCost): Promise<Release> {
    const isAmple = this.#freeBytes() >= AMPLE_BYTES;
    // A scan holds its room for minutes. Beside it and a poll there is room for a request or an output's job, not both.
    const isLarge = cost === "large" || (!isAmple && this.#isScanning());
    const weight = isLarge || !isAmple ? CAPACITY : 1;
    const release = (): void => {
      if (isLarge) this.releaseBackground();
      this.#requests.release(weight);
    };
    return new Promise((resolve) => {
      this.#requests.acquire(weight, () => {
        if (isLarge) this.#background.acquire(1, () => resolve(release));
        else resolve(release);
      });
    });
  }

  /** False while a large request or another job has the room. */
  tryReserveBackground(): boolean {
    return this.#background.tryAcquire(1);
  }

  releaseBackground(): void {
    this.#background.release(1);
  }
}

/** A streamed body does its work as it is read, so it keeps the reservation until it ends. */
export function releaseAfter(response: HttpResponse, release: Release): HttpResponse {
  const { body } = response;
  if (typeof body === "object" && "next" in body) return { ...response, body: new ReservedBody(body, release) };
  release();
  return response;
}

/** Not a generator, whose `finally` would not run if it were returned before its first piece. */
class ReservedBody implements IterableIterator<Piece, void> {
  readonly #pieces: Iterator<Piece, void>;
  #release: Release | undefined;

  constructor(pieces: Iterator<Piece, void>, release: Release) {
    this.#pieces = pieces;
    this.#release = release;
  }

  next(): IteratorResult<Piece, void> {
    let step: IteratorResult<Piece, void> | undefined;
    try {
      step = this.#pieces.next();
      return step;
    } finally {
      if (!step || step.done) this.#end();
    }
  }

  return(): IteratorResult<Piece, void> {
    this.#end();
    return this.#pieces.return?.() ?? { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }

  #end(): void {
    this.#release?.();
    this.#release = undefined;
  }
}
