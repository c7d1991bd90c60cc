/** A weighted semaphore. It serves in order of arrival, so that light users cannot starve a heavy one. */
export class Semaphore {
  #free: number;
  readonly #waiting: { readonly weight: number; readonly proceed: () => void }[] = [];

  constructor(capacity: number) {
    this.#free = capacity;
  }

  /** Calls `proceed` once there is room, which may be at once. The weight must not exceed the capacity. */
  acquire(weight: number, proceed: () => void): void {
    this.#waiting.push({ weight, proceed });
    this.release(0);
  }

  /** False if it would have to wait. */
  tryAcquire(weight: number): boolean {
    if (this.#waiting.length || weight > this.#free) return false;
    this.#free -= weight;
    return true;
  }

  release(weight: number): void {
    this.#free += weight;
    while (this.#waiting.length && this.#waiting[0]!.weight <= this.#free) {
      const next = this.#waiting.shift()!;
      this.#free -= next.weight;
      next.proceed();
    }
  }
}
