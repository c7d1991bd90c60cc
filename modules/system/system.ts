import { frozen } from "../base/frozen.js";
import { SECOND } from "../base/time.js";
import { HttpError } from "../http/response.js";
import type { Timer } from "../platform/clock.js";
import type { Closable } from "../platform/network.js";
import type { ResetCause } from "../platform/system.js";
import { prepareForReset, readBootState, tryUpdateBootState } from "./boot-state.js";
import { logEvent, type SystemContext } from "./context.js";
import { LedAndButton, type LedState } from "./led-and-button.js";
import { deviceId, deviceName } from "./network/names.js";
import { Network, type NetworkStatus } from "./network/network.js";
import { type ClockSource, TimeSync } from "./time/time-sync.js";
import { Updater } from "./update/updater.js";
import { UpdateValidation } from "./update/validation.js";
import { WatchdogFeeder } from "./watchdog.js";

export interface SystemStatus {
  readonly name: string;
  readonly clockSource: ClockSource;
  /** Null where an operating system looks after the network. */
  readonly network: NetworkStatus | null;
  readonly memory: { readonly free: number };
  readonly reset: { readonly cause: ResetCause };
  readonly update: { readonly onTrial: boolean; readonly slot: string; readonly slotSize: number } | null;
}

/** What the system needs to know of set-up, which lies in a layer above it. */
export interface SetupControl {
  /** Whether the device has no password yet. */
  readonly required: boolean;
  reopen(): void;
}

/** Lets the answer to the request leave first. */
const RESTART_DELAY = SECOND;

const START_MESSAGES: Readonly<Record<ResetCause, string>> = frozen({
  "power-on": "Started after the power came on.",
  "reset-pin": "Started after the reset button was pressed.",
  restart: "Started after a requested restart.",
  watchdog: "Started after the watchdog found the device hung.",
  crash: "Started after a crash.",
  brownout: "Started after the supply voltage dropped. Check the power supply.",
  unknown: "Started.",
});

/** Everything that keeps the device reachable, on time and running, with whichever parts the machine has. */
export class System {
  /** Like the name from the MAC address, and never changes. */
  readonly id: string;
  readonly timeSync: TimeSync;
  readonly network: Network | undefined;
  readonly updater: Updater | undefined;
  readonly #context: SystemContext;
  readonly #running: Closable[] = [];
  readonly #resetCause: ResetCause;
  #restartTimer: Timer | undefined;

  constructor(context: SystemContext) {
    const { wifi, slots } = context.machine;
    this.#context = context;
    this.id = deviceId(context);
    this.#resetCause = takeResetCause(context);
    this.network = wifi && new Network(context, wifi);
    this.updater = slots && new Updater(context, slots);
    this.timeSync = new TimeSync(context, () => this.#isOnline());
  }

  /** Call once the HTTP server listens. */
  start(setup: SetupControl): void {
    const context = this.#context;
    const { watchdog, slots, setLed, buttonPressed } = context.machine;
    if (watchdog) this.#running.push(new WatchdogFeeder(context, watchdog));
    this.timeSync.start();
    logEvent(context, "started", START_MESSAGES[this.#resetCause], { cause: this.#resetCause });
    if (setup.required) this.network?.openPortal();
    else this.network?.connect();
    if (slots) this.#running.push(new UpdateValidation(context, slots, this.network));
    if (!setLed && !buttonPressed) return;
    const listener = { ledState: () => this.#ledState(setup), buttonHeld: () => setup.reopen() };
    this.#running.push(new LedAndButton(context, listener));
  }

  /** The name in the network, which the owner may change. */
  get name(): string {
    return deviceName(this.#context);
  }

  get canRestart(): boolean {
    return this.#context.machine.restart !== undefined;
  }

  status(): SystemStatus {
    const { machine } = this.#context;
    const { slots } = machine;
    return {
      name: this.name,
      clockSource: this.timeSync.source,
      network: this.network?.status() ?? null,
      memory: { free: machine.freeMemory() },
      reset: { cause: this.#resetCause },
      update: slots ? { onTrial: slots.pendingVerify(), slot: slots.running, slotSize: slots.size } : null,
    };
  }

  restartSoon(): void {
    const { machine, clock } = this.#context;
    if (!machine.restart) throw notSupported("restart itself");
    this.#restartTimer ??= clock.after(RESTART_DELAY, () => {
      prepareForReset(this.#context);
      machine.restart?.();
    });
  }

  close(): void {
    this.#restartTimer?.cancel();
    for (const part of this.#running.splice(0)) part.close();
    this.timeSync.close();
    this.network?.close();
  }

  /** Whether servers can be reached. */
  #isOnline(): boolean {
    return !this.network || this.network.station.address !== undefined;
  }

  #ledState(setup: SetupControl): LedState {
    if (setup.required) return "setup";
    if (this.updater?.busy || this.#context.machine.slots?.pendingVerify()) return "updating";
    if (this.network && this.network.state !== "up") return "offline";
    return this.#context.metersAnswer() ? "running" : "no-readings";
  }
}

/** The chip cannot tell a requested restart from the engine giving up, as it does when the heap runs out. */
function takeResetCause({ machine, store }: SystemContext): ResetCause {
  const { restartRequested } = readBootState(store.documents);
  tryUpdateBootState(store, { restartRequested: undefined });
  return machine.resetCause === "restart" && !restartRequested ? "crash" : machine.resetCause;
}

export function notSupported(action: string): HttpError {
  return new HttpError(501, "not-supported", `Tallybus cannot ${action} here: that is up to the operating system.`);
}
