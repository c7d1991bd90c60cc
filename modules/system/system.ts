import { Failure } from "../base/failure.js";
import { HOUR, MINUTE, SECOND } from "../base/time.js";
import type { Timer } from "../platform/clock.js";
import type { Closable } from "../platform/network.js";
import type { RecoveryPartitions, ResetCause } from "../platform/system.js";
import { prepareForReset, RESTART_DELAY } from "./boot-state.js";
import type { SystemContext } from "./context.js";
import { LedAndButton, type LedState } from "./led-and-button.js";
import { deviceId, deviceName } from "./network/names.js";
import { Network, type NetworkStatus } from "./network/network.js";
import { reportStart, type Start } from "./start.js";
import { type ClockSource, TimeSync } from "./time/time-sync.js";
import { keepRecoveryDataCurrent } from "./update/recovery.js";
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
  /** `retryIn` is the seconds until the device restarts by itself. */
  readonly safeMode: { readonly retryIn: number } | null;
  readonly update: {
    readonly onTrial: boolean;
    readonly slot: string;
    readonly slotSize: number;
    /** The board has one slot, so an image has to be sent again to the recovery application. */
    readonly viaRecovery: boolean;
  } | null;
}

/** What the system needs to know of set-up, which lies in a layer above it. */
export interface SetupControl {
  /** Whether the device has no password yet. */
  readonly required: boolean;
  reopen(): void;
}

/** Nobody may be there to restart it, and the cause may have passed. */
const SAFE_MODE_DURATION = HOUR;

/** Everything that keeps the device reachable, on time and running, with whichever parts the machine has. */
export class System {
  /** Like the name from the MAC address, and never changes. */
  readonly id: string;
  readonly timeSync: TimeSync;
  readonly network: Network | undefined;
  readonly updater: Updater | undefined;
  readonly #context: SystemContext;
  readonly #running: Closable[] = [];
  readonly #start: Start;
  #startUpTimer: Timer | undefined;
  #safeModeTimer: Timer | undefined;
  #restartTimer: Timer | undefined;

  constructor(context: SystemContext, start: Start) {
    const { wifi, slots } = context.machine;
    this.#context = context;
    this.id = deviceId(context);
    this.#start = start;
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
    this.#startUpTimer = reportStart(context, this.#start);
    if (this.#start.safeMode) this.#leaveSafeModeAfter(SAFE_MODE_DURATION - context.clock.uptime());
    if (slots?.recovery) keepRecoveryDataCurrent(context, slots.recovery);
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

  /** Present where an update has to go through the recovery application. */
  get recovery(): RecoveryPartitions | undefined {
    return this.#context.machine.slots?.recovery;
  }

  get safeMode(): boolean {
    return this.#start.safeMode;
  }

  get canRestart(): boolean {
    return this.#context.machine.restart !== undefined;
  }

  status(): SystemStatus {
    const { machine, clock } = this.#context;
    const { slots } = machine;
    const retryIn = Math.max(0, Math.ceil((SAFE_MODE_DURATION - clock.uptime()) / SECOND));
    return {
      name: this.name,
      clockSource: this.timeSync.source,
      network: this.network?.status() ?? null,
      memory: { free: machine.freeMemory() },
      reset: { cause: this.#start.cause },
      safeMode: this.#start.safeMode ? { retryIn } : null,
      update: slots
        ? { onTrial: slots.pendingVerify(), slot: slots.running, slotSize: slots.size, viaRecovery: !!slots.recovery }
        : null,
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
    for (const timer of [this.#restartTimer, this.#startUpTimer, this.#safeModeTimer]) timer?.cancel();
    for (const part of this.#running.splice(0)) part.close();
    this.timeSync.close();
    this.network?.close();
  }

  #leaveSafeModeAfter(milliseconds: number): void {
    this.#safeModeTimer = this.#context.clock.after(milliseconds, () => {
      if (this.updater?.busy) this.#leaveSafeModeAfter(MINUTE);
      else this.restartSoon();
    });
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

export function notSupported(action: string): Failure {
  return new Failure("not-supported", `Tallybus cannot ${action} here: that is up to the operating system.`);
}
