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
 * its peak, an output's job 10 KB and each request 12 KB.
 */
const AMPLE_BYTES = 80 * 1024;
/** The free bytes may have been measured before the scan began. */
const SCAN_BYTES = 28 * 1024;

/** Makes costly requests and background jobs wait until the heap has room for them. */
export class HeapBudget {
  readonly #freeBytes: () => number;
  readonly #isScanning: () => boolean;
  readonly #requests = new Semaphore(CAPACITY);
  /** The room of an output's job, such as publishing one meter. A large request needs it too. */
  readonly #background = new Semaphore(1);
  /** The room of a scheduled poll. During a scan, a large request needs it too. */
  readonly #poll = new Semaphore(1);

  constructor(freeBytes = () => Number.POSITIVE_INFINITY, isScanning = () => false) {
    this.#isScanning = isScanning;
    this.#freeBytes = freeBytes;
  }

  /** Not async, so that a request holds fewer slots while it waits. */
  reserve(cost: HeapCost): Promise<Release> {
    const isAmple = this.#freeBytes() >= AMPLE_BYTES + (this.#isScanning() ? SCAN_BYTES : 0);
    const isLarge = cost === "large";
    const weight = isLarge || !isAmple ? CAPACITY : 1;
    return new Promise((resolve) => {
      this.#requests.acquire(weight, () => this.#reserveRest(weight, isLarge, isAmple, resolve));
    });
  }

  /** A scan holds its room for minutes, and leaves none for a request beside everything else. */
  #reserveRest(weight: number, isLarge: boolean, isAmple: boolean, proceed: (release: Release) => void): void {
    const besideScan = !isAmple && this.#isScanning();
    const backgroundWeight = Number(isLarge || besideScan);
    const pollWeight = Number(isLarge && besideScan);
    const release = (): void => {
      this.#poll.release(pollWeight);
      this.#background.release(backgroundWeight);
      this.#requests.release(weight);
    };
    this.#background.acquire(backgroundWeight, () => this.#poll.acquire(pollWeight, () => proceed(release)));
  }

  /** Undefined while a large request has the room. However slow its client, polls go on once the scan is over. */
  tryReservePoll(): Release | undefined {
    if (!this.#isScanning()) return () => undefined;
    return this.#poll.tryAcquire(1) ? () => this.#poll.release(1) : undefined;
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
