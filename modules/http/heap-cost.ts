import { frozen } from "../base/frozen.js";
import { Semaphore } from "../base/semaphore.js";
import type { HttpResponse, Piece } from "../platform/http.js";

/** The heap that a route needs beyond that of any request. */
export type HeapCost = "medium" | "large";

const WEIGHTS: Readonly<Record<HeapCost, number>> = frozen({ medium: 1, large: 2 });
/** Two medium requests fit beside polling and the outputs, or one large one: see mixed-load.test.ts. */
const CAPACITY = 2;

/** Makes costly requests wait until the heap has room for them. */
export class HeapBudget {
  readonly #semaphore = new Semaphore(CAPACITY);

  reserve(cost: HeapCost): Promise<void> {
    return this.#semaphore.acquire(WEIGHTS[cost]);
  }

  release(cost: HeapCost): void {
    this.#semaphore.release(WEIGHTS[cost]);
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
