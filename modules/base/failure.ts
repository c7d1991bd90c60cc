export type Details = Readonly<Record<string, string | number>>;

/** An error for people: the message names the cause and the next step, and the page translates it by its code. */
export class Failure extends Error {
  /** Stable, in kebab-case. */
  readonly code: string;
  /** The variable parts of the message. */
  readonly details: Details | undefined;

  constructor(code: string, message: string, details?: Details) {
    super(message);
    this.code = code;
    this.details = details;
  }

  /** Anything thrown that is not a Failure is a fault of this program. */
  static from(error: unknown): Failure {
    if (error instanceof Failure) return error;
    return new Failure("internal", error instanceof Error ? error.message : String(error));
  }

  /** The same failure, naming the row or item of a file that was refused as a whole because of it. */
  at(unit: "row" | "item", position: number): Failure {
    const message = `${unit === "row" ? "Row" : "Item"} ${position}: ${this.message} Nothing was changed.`;
    return new Failure(this.code, message, { ...this.details, [unit]: position });
  }

  toJSON(): { code: string; message: string; details: Details | undefined } {
    return { code: this.code, message: this.message, details: this.details };
  }
}
