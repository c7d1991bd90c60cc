import { MINUTE, SECOND } from "../../base/time.js";
import { toUtf8 } from "../../base/utf8.js";
import type { Timer } from "../../platform/clock.js";
import type { JoinRequest, Link, LinkProblem, Wifi } from "../../platform/network.js";
import type { SystemContext } from "../context.js";
import type { NetworkSettings } from "./settings.js";
import { ssidBytes } from "./ssid.js";

export type JoinProblem = LinkProblem | "no-address";

export interface StationListener {
  up(address: string): void;
  /** An attempt failed, or the link was lost. Nothing more happens until the next `join`. */
  down(problem: JoinProblem): void;
}

const POLL_INTERVAL = SECOND;
const ATTEMPT_LIMIT = 30 * SECOND;
const MAX_BACK_OFF = 2 * MINUTE;

/** The pause after this many failures in a row: 1 s, 2 s, 4 s and so on. */
export function backOff(failures: number): number {
  return Math.min(SECOND * 2 ** (failures - 1), MAX_BACK_OFF);
}

/** One attempt to join a network, and the monitoring of the link afterwards. */
export class Station {
  readonly #wifi: Wifi;
  readonly #context: SystemContext;
  #timer: Timer | undefined;
  #address: string | undefined;

  constructor(context: SystemContext, wifi: Wifi) {
    this.#wifi = wifi;
    this.#context = context;
  }

  get address(): string | undefined {
    return this.#address;
  }

  /** The listener is called from a timer, never from here. */
  join(network: NetworkSettings, hostName: string, listener: StationListener): void {
    this.leave();
    try {
      this.#wifi.join(joinRequest(network, hostName));
      this.watch(listener, this.#context.clock.uptime() + ATTEMPT_LIMIT);
    } catch (error) {
      this.#context.store.events.addError("joining the network", error);
      this.#timer = this.#context.clock.after(POLL_INTERVAL, () => listener.down("connection-failed"));
    }
  }

  leave(): void {
    this.#timer?.cancel();
    this.#address = undefined;
    this.#wifi.leave();
  }

  /** Replaces the listener. After the deadline, a link that is not up counts as down. */
  watch(listener: StationListener, deadline = 0): void {
    this.#timer?.cancel();
    this.#timer = this.#context.clock.after(POLL_INTERVAL, () => {
      const link = this.#wifi.link();
      if (link.state === "down" || (link.state !== "up" && this.#context.clock.uptime() >= deadline)) {
        this.leave();
        listener.down(problemOf(link));
        return;
      }
      this.watch(listener, deadline);
      if (link.state !== "up" || link.address === this.#address) return;
      this.#address = link.address;
      listener.up(link.address);
    });
  }
}

function problemOf(link: Link): JoinProblem {
  if (link.state === "down") return link.problem;
  return link.state === "associated" ? "no-address" : "connection-failed";
}

function joinRequest(network: NetworkSettings, hostName: string): JoinRequest {
  const { address, netmask, gateway, dns } = network;
  return {
    ssid: ssidBytes(network.ssid ?? ""),
    passphrase: toUtf8(network.passphrase ?? ""),
    hostName,
    staticAddress:
      network.addressing === "static" && address && netmask
        ? { address, netmask, gateway, dns: dns ?? gateway }
        : undefined,
  };
}
