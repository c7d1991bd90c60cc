import { Failure } from "../../base/failure.js";
import { frozen } from "../../base/frozen.js";
import { A_OFFSET, isResponse } from "../link/frames.js";
import type { Answer } from "../link/reception.js";
import { readHeader } from "../records/header.js";
import { describeAddress, type Target } from "./target.js";

/** Why one attempt at a request failed. */
export type AttemptCode = "no-answer" | "cut-short" | "garbled" | "collision" | "wrong-meter";

const ATTEMPT_CODES = frozen<readonly string[]>(["no-answer", "cut-short", "garbled", "collision", "wrong-meter"]);

/** For `catch`: returns a failure of the meter. Any other is the line's or the program's, and is thrown again. */
export function meterFailure(error: unknown): Failure {
  if (error instanceof Failure && ATTEMPT_CODES.includes(error.code)) return error;
  throw error;
}

export function attemptCode({ outcome, frame }: Answer): AttemptCode {
  if (outcome === "cut-short" || outcome === "garbled" || outcome === "collision") return outcome;
  return outcome === "foreign" && frame && isResponse(frame) ? "wrong-meter" : "no-answer";
}

export function attemptFailure(target: Target, answer: Answer, acknowledged: boolean): Failure {
  const code = attemptCode(answer);
  const asked = `${describeAddress(target.address)} at ${target.baud} baud`;
  const details = { address: target.address, baud: target.baud };
  return new Failure(code, explain(code, asked, target, answer, acknowledged), details);
}

function explain(code: AttemptCode, asked: string, target: Target, answer: Answer, acknowledged: boolean): string {
  // Without parity errors from the line, a collision looks like a damaged frame.
  if (target.address === 0 && (code === "collision" || code === "garbled")) {
    return `The answer from ${asked} is unreadable. New meters all have address 0, so several probably answer. Scan the bus and read each by its id, or assign addresses.`;
  }
  switch (code) {
    case "no-answer": {
      if (acknowledged) {
        return `The meter with ${asked} acknowledges but sends no data. It may need an extra request, such as an application reset (CI 50).`;
      }
      const otherRates = [300, 2400, 9600].filter((baud) => baud !== target.baud).join(" and ");
      return `No answer from ${asked}. Check the wiring, or scan at ${otherRates} baud.`;
    }
    case "cut-short":
      return `The answer from ${asked} broke off. Check for a loose contact or an overloaded master.`;
    case "garbled":
      return `The answer from ${asked} is damaged. Check the wiring, try a lower baud rate, or scan for a second meter with this address.`;
    case "collision":
      return `Several meters answer to ${asked}. Scan the bus, and read each by its full secondary address.`;
    case "wrong-meter":
      return `A request to ${asked} was answered by ${sender(answer.frame!)}. If that meter answers late, give it a longer timeout.`;
  }
}

function sender(frame: Uint8Array): string {
  const id = readHeader(frame)?.id;
  return `${id ? `id ${id} with ` : ""}primary address ${frame[A_OFFSET]}`;
}
