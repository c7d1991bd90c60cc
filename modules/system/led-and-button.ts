import { frozen } from "../base/frozen.js";
import { SECOND } from "../base/time.js";
import type { Timer } from "../platform/clock.js";
import type { SystemContext } from "./context.js";

const TICK = SECOND / 8;
const HOLD_TIME = 5 * SECOND;

/** Two seconds of the LED, a character for each tick. */
const PATTERNS = frozen({
  setup: "#.#.#.#.#.#.#.#.",
  updating: "#######.#######.",
  offline: "########........",
  "no-readings": "#.#.............",
  recovery: "#.#.#...........",
  running: "#...............",
});

export type LedState = keyof typeof PATTERNS;

export interface LedAndButtonListener {
  ledState(): LedState;
  buttonHeld(): void;
}

/** Blinks the LED in the pattern of the device's state, and reports a long press of the button. */
export class LedAndButton {
  readonly #context: SystemContext;
  readonly #listener: LedAndButtonListener;
  #timer: Timer | undefined;
  #phase = 0;
  #pattern = "";
  /** Undefined until the button has been seen released, so that a stuck one resets nothing, and one hold acts once. */
  #pressedTicks: number | undefined;

  constructor(context: SystemContext, listener: LedAndButtonListener) {
    this.#context = context;
    this.#listener = listener;
    this.#tick();
  }

  close(): void {
    this.#timer?.cancel();
    this.#context.machine.setLed?.(false);
  }

  #tick(): void {
    this.#timer = this.#context.clock.after(TICK, () => this.#tick());
    const held = this.#watchButton();
    if (this.#phase === 0) this.#pattern = PATTERNS[this.#listener.ledState()];
    this.#context.machine.setLed?.(held || this.#pattern[this.#phase] === "#");
    this.#phase = (this.#phase + 1) % this.#pattern.length;
  }

  /** Whether a hold is being counted. Ticks are counted, not time: two brief presses around a long pause are no hold. */
  #watchButton(): boolean {
    if (!this.#context.machine.buttonPressed?.()) {
      this.#pressedTicks = 0;
      return false;
    }
    if (this.#pressedTicks === undefined) return false;
    if (++this.#pressedTicks * TICK < HOLD_TIME) return true;
    this.#pressedTicks = undefined;
    this.#phase = 0;
    this.#context.store.events.catching("handling the button", () => this.#listener.buttonHeld());
    return false;
  }
}
