import { frozen } from "../base/frozen.js";
import { Semaphore } from "../base/semaphore.js";
import type { HttpResponse, Piece } from "../platform/http.js";

/** The heap that a route needs beyond that of any request. */
export type HeapCost = "medium" | "large";

const WEIGHTS: Readonly<Record<HeapCost, number>> = frozen({ medium: 1, large: 2 });
/** Two medium requests or one large one fit beside polling: see mixed-load.test.ts. */
const CAPACITY = 2;

/** Makes costly requests and background jobs wait until the heap has room for them. */
export class HeapBudget {
  readonly #requests = new Semaphore(CAPACITY);
  /** The room of an output's job, such as publishing one meter. A large request needs it too. */
  readonly #background = new Semaphore(1);

  reserve(cost: HeapCost): Promise<void> {
    const turn = this.#requests.acquire(WEIGHTS[cost]);
    return cost === "large" ? turn.then(() => this.#background.acquire(1)) : turn;
  }

  release(cost: HeapCost): void {
    if (cost === "large") this.releaseBackground();
    this.#requests.release(WEIGHTS[cost]);
  }

  /** False while a large request or another job has the room. */
  tryReserveBackground(): boolean {
    return this.#background.tryAcquire(1);
  }

  releaseBackground(): void {
    this.#background.release(1);
  }

  /** A streamed body does its work as it is read, so it keeps the reservation until it ends. */
  releaseAfter(response: HttpResponse, cost: HeapCost): HttpResponse {
    const { body } = response;
    if (typeof body === "object" && "next" in body) return { ...response, body: new ReservedBody(body, this, cost) };
    this.release(cost);
    return response;
  }
}

/** Not a generator, whose `finally` would not run if it were returned before its first piece. */
class ReservedBody implements IterableIterator<Piece, void> {
  readonly #pieces: Iterator<Piece, void>;
  readonly #cost: HeapCost;
  #budget: HeapBudget | undefined;

  constructor(pieces: Iterator<Piece, void>, budget: HeapBudget, cost: HeapCost) {
    this.#pieces = pieces;
    this.#budget = budget;
    this.#cost = cost;
  }

  next(): IteratorResult<Piece, void> {
    let step: IteratorResult<Piece, void> | undefined;
    try {
      step = this.#pieces.next();
      return step;
    } finally {
      if (!step || step.done) this.#release();
    }
  }

  return(): IteratorResult<Piece, void> {
    this.#release();
    return this.#pieces.return?.() ?? { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }

  #release(): void {
    this.#budget?.release(this.#cost);
    this.#budget = undefined;
  }
}
