import type { Details } from "../base/failure.js";
import { SECOND } from "../base/time.js";
import { HttpError } from "../http/response.js";

class TooManyAttempts extends HttpError {
  override readonly details: Details;

  constructor(seconds: number) {
    super(429, "too-many-attempts", `Too many attempts at the password. Try again in ${seconds} s.`, {
      "retry-after": String(seconds),
    });
    this.details = { seconds };
  }
}

export function tooManyAttempts(wait: number): HttpError {
  return new TooManyAttempts(Math.ceil(wait / SECOND));
}

export function setupRequired(): HttpError {
  return new HttpError(403, "setup-required", "The device has no password yet. Open its page and set it up.");
}

export function passwordDamaged(): HttpError {
  const message = "The stored password is damaged. Hold the button for 5 s to set a new one; the history stays.";
  return new HttpError(403, "password-damaged", message);
}
