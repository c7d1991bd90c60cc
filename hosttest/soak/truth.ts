// The answers, ordered by the board's own clock.
import { SECOND } from "../../modules/base/time.js";

/** From a meter's answer to its booking: a telegram at 300 baud, and the rounding of the time. */
const LATEST_BOOKING = 12 * SECOND;
const ROUNDING = 2 * SECOND;

export class Truth {
  /** By id, in the order of `shown`: the board's time, or its uptime in a run that never learnt the time. */
  #timed = new Map();
  #untimed = new Map();

  constructor(answerLog) {
    for (const [id, answers] of answerLog) {
      const shown = answers.map((answer) => ({
        ...answer,
        shown: (answer.offset ?? answer.run.firstOffset ?? 0) + answer.uptime,
      }));
      shown.sort((one, other) => one.shown - other.shown);
      this.#timed.set(
        id,
        shown.filter(({ run }) => run.firstOffset !== undefined),
      );
      this.#untimed.set(
        id,
        shown.filter(({ run }) => run.firstOffset === undefined),
      );
    }
  }

  /** The answers that a row with this time can stem from. A row without a time has the uptime in seconds. */
  answersAt(id, { time, uptime }) {
    const at = time ? Date.parse(time) : uptime * SECOND;
    return within((time ? this.#timed : this.#untimed).get(id), at, at);
  }

  answersWithin(id, from, to) {
    return within(this.#timed.get(id), from, to);
  }
}

function within(answers, from, to) {
  return answers.slice(firstFrom(answers, from - LATEST_BOOKING), firstFrom(answers, to + ROUNDING));
}

function firstFrom(answers, time) {
  let [low, high] = [0, answers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (answers[middle].shown < time) low = middle + 1;
    else high = middle;
  }
  return low;
}
