import type { Details, Failure } from "../../base/failure.js";
import { HOUR, SECOND } from "../../base/time.js";
import { ID_LENGTH } from "../../mbus/master/mask.js";
import type { Clock } from "../../platform/clock.js";
import type { EventLog } from "../../storage/events.js";
import type { MeterEntry } from "../meters/entry.js";

/** A clock or a baud rate that keeps changing must not push all else out of the event log. */
const ROUTINE_EVENTS_PER_HOUR = 6;
/** The load has to fall this far before a new overload is worth an event. */
const OVERLOAD_HYSTERESIS = 0.9;

/** Tells the event log what the poller has noticed. */
export class EventReporter {
  readonly #events: EventLog;
  readonly #clock: Clock;
  #hour = 0;
  #routineEvents = 0;
  #overloaded = false;
  #wearsFlash = false;

  constructor(events: EventLog, clock: Clock) {
    this.#events = events;
    this.#clock = clock;
  }

  exchanged({ number, replaces, secondary }: MeterEntry): void {
    const details = { number, previous: replaces ?? "", id: secondary?.slice(0, ID_LENGTH) ?? "" };
    const message = `Meter ${number} was exchanged: ${details.id} answers in place of ${details.previous}.`;
    this.#events.add("meter-exchanged", message, details);
  }

  exchangeUndone(number: number, id: string): void {
    this.#events.add("exchange-undone", `Meter ${number}: the exchange for ${id} was undone.`, { number, id });
  }

  fellBack({ number, baud }: MeterEntry): void {
    this.#routine("baud-fallback", `Meter ${number} was found again at ${baud} baud.`, { number, baud });
  }

  silent(number: number, { code, message, details }: Failure): void {
    this.#events.add("meter-silent", `Meter ${number}: ${message}`, { ...details, number, problem: code });
  }

  back(number: number): void {
    this.#events.add("meter-back", `Meter ${number} answers again.`, { number });
  }

  /** A problem of null means that the fault has cleared. */
  fault(number: number, problem: string | null): void {
    if (problem) this.#events.add("meter-fault", `Meter ${number} has a fault: ${problem}.`, { number, problem });
    else this.#events.add("meter-ok", `Meter ${number} has no fault any more.`, { number });
  }

  clockJumped(milliseconds: number): void {
    const seconds = Math.round(milliseconds / SECOND);
    this.#routine("clock-jumped", `The clock jumped by ${seconds} s.`, { seconds });
  }

  load(load: number): void {
    const overloaded = load > (this.#overloaded ? OVERLOAD_HYSTERESIS : 1);
    if (overloaded && !this.#overloaded) {
      const advice = "Lengthen intervals or raise baud rates.";
      this.#routine("schedule-overloaded", `The bus is too slow for its schedule. ${advice}`, {});
    }
    this.#overloaded = overloaded;
  }

  wear(tooFast: boolean): void {
    if (tooFast && !this.#wearsFlash) {
      this.#events.add(
        "schedule-wears-flash",
        "At this rate the flash wears out within ten years. Lengthen intervals.",
        {},
      );
    }
    this.#wearsFlash = tooFast;
  }

  #routine(code: string, message: string, details: Details): void {
    const hour = Math.floor(this.#clock.uptime() / HOUR);
    if (hour !== this.#hour) this.#routineEvents = 0;
    this.#hour = hour;
    if (this.#routineEvents++ < ROUTINE_EVENTS_PER_HOUR) this.#events.add(code, message, details);
  }
}
