import type { Failure } from "../../base/failure.js";
import { MINUTE, SECOND } from "../../base/time.js";
import type { BusCommandRun } from "../../devices/commands/bus-command-run.js";
import type { CommandProgress } from "../../devices/commands/result.js";
import type { Bus } from "../../mbus/master/bus.js";
import type { Clock, Timer } from "../../platform/clock.js";

/** A command to one meter, a command to the whole bus, or a request made by hand. */
export type OperationKind = "meter" | "bus" | "request";

export interface OperationResult {
  /** A command's result. As text it takes the least heap. */
  readonly json?: string;
  /** The answers to a request. */
  readonly frames?: Uint8Array | undefined;
  readonly error?: Failure;
}

export interface Operation {
  readonly id: number;
  readonly kind: OperationKind;
  readonly name: string;
  readonly number: number | undefined;
  readonly start: Mark;
  end?: Mark;
  progress?: CommandProgress;
  busRun?: BusCommandRun;
  result?: OperationResult;
}

interface Mark {
  readonly uptime: number;
  readonly requests: number;
}

export interface OperationStatus {
  /** Counts from 1 since start-up. */
  readonly id: number;
  readonly kind: OperationKind;
  readonly name: string;
  readonly number: number | null;
  readonly running: boolean;
  readonly progress: CommandProgress | null;
  readonly seconds: number;
  /** How many telegrams went out on the bus meanwhile. */
  readonly requests: number;
  /** Seconds since its end. */
  readonly age: number | null;
  readonly error?: ReturnType<Failure["toJSON"]> | undefined;
}

/** A result holds heap, so it is not kept for ever. */
const RESULT_KEPT = 30 * MINUTE;

/** The operations that are running, and the last one of each kind, so that a client can come back for the result. */
export class Operations {
  readonly #bus: Bus;
  readonly #clock: Clock;
  /** Newest first. The bus's queue limits how many are running. */
  #list: Operation[] = [];
  #lastId = 0;
  #expiry: Timer | undefined;
  #closed = false;

  constructor(bus: Bus, clock: Clock) {
    this.#bus = bus;
    this.#clock = clock;
  }

  /** The last command for the whole bus. */
  get busRun(): BusCommandRun | undefined {
    return this.#list.find(({ busRun }) => busRun)?.busRun;
  }

  all(): readonly Operation[] {
    return this.#list;
  }

  begin(kind: OperationKind, name: string, number?: number): Operation {
    const operation = { id: ++this.#lastId, kind, name, number, start: this.#now() };
    this.#dropEnded(kind);
    this.#list = [operation, ...this.#list];
    return operation;
  }

  end(operation: Operation, result: OperationResult): void {
    this.#dropEnded(operation.kind);
    operation.end = this.#now();
    operation.result = result;
    this.#expiry?.cancel();
    if (!this.#closed) this.#expiry = this.#clock.after(RESULT_KEPT, () => this.#dropEnded());
  }

  status({ id, kind, name, number, start, end, progress, busRun, result }: Operation): OperationStatus {
    const now = this.#now();
    const last = end ?? now;
    return {
      id,
      kind,
      name,
      number: number ?? null,
      running: !end,
      progress: end ? null : (busRun?.progress ?? progress ?? null),
      seconds: Math.round((last.uptime - start.uptime) / SECOND),
      requests: last.requests - start.requests,
      age: end ? Math.floor((now.uptime - end.uptime) / SECOND) : null,
      error: result?.error?.toJSON(),
    };
  }

  close(): void {
    this.#closed = true;
    this.#expiry?.cancel();
  }

  #dropEnded(kind?: OperationKind): void {
    this.#list = this.#list.filter((operation) => !operation.end || (kind && operation.kind !== kind));
  }

  #now(): Mark {
    return { uptime: this.#clock.uptime(), requests: this.#bus.status().requests };
  }
}
