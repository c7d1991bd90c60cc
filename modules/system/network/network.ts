import { Failure } from "../../base/failure.js";
import { HOUR, SECOND } from "../../base/time.js";
import type { Timer } from "../../platform/clock.js";
import type { Closable, SeenNetwork, Wifi } from "../../platform/network.js";
import { KEY } from "../../storage/keys.js";
import { readBootState, tryUpdateBootState } from "../boot-state.js";
import { logEvent, type SystemContext } from "../context.js";
import { deviceName } from "./names.js";
import { MdnsResponder, serveCaptiveDns } from "./responders.js";
import { NETWORK_SECTION, type NetworkSettings } from "./settings.js";
import { backOff, type JoinProblem, Station, type StationListener } from "./station.js";

export interface NetworkStatus {
  readonly mode: "setup" | "join" | "standalone" | "off";
  readonly state: "up" | "joining" | "down";
  readonly ssid: string | null;
  readonly address: string | null;
  /** In dBm. */
  readonly signal: number | null;
  /** Why the network in the settings was last not joined. */
  readonly problem: JoinProblem | null;
  /** The settings have never worked, so the device uses the last ones that did. */
  readonly fallback: boolean;
}

/** Time to send the response to the request that changed the settings. */
export const CHANGE_DELAY = 3 * SECOND;
/** New settings get this many attempts for each one of the last that worked. */
const ATTEMPTS_BEFORE_FALLBACK = 3;

/** Keeps the radio doing what the settings say. Only `openPortal` ever opens an access point without a passphrase. */
export class Network {
  readonly station: Station;
  readonly #context: SystemContext;
  readonly #wifi: Wifi;
  #mode: NetworkStatus["mode"] = "off";
  #accessPointAddress: string | undefined;
  #portalOpen = false;
  #dns: Closable | undefined;
  #mdns: Closable | undefined;
  #timer: Timer | undefined;
  #scan: Promise<SeenNetwork[]> | undefined;
  #failures = 0;
  #problem: JoinProblem | null = null;
  #fallback = false;
  #fallbackLogged = false;
  #nextOutageEventAt = 0;

  constructor(context: SystemContext, wifi: Wifi) {
    this.station = new Station(context, wifi);
    this.#context = context;
    this.#wifi = wifi;
    context.settings.subscribe(NETWORK_SECTION, () => {
      if (this.#mode !== "setup") this.connectAfter(CHANGE_DELAY);
    });
  }

  /** The device's address in the open access point, while there is one. */
  get portalAddress(): string | undefined {
    return this.#portalOpen ? this.#accessPointAddress : undefined;
  }

  get state(): NetworkStatus["state"] {
    if (this.station.address ?? this.#accessPointAddress) return "up";
    return this.#mode === "join" && !this.#failures ? "joining" : "down";
  }

  status(): NetworkStatus {
    const link = this.station.address ? this.#wifi.link() : undefined;
    return {
      mode: this.#mode,
      state: this.state,
      ssid: this.#mode === "join" ? this.#inUse().ssid : this.#mode === "off" ? null : deviceName(this.#context),
      address: this.station.address ?? this.#accessPointAddress ?? null,
      signal: link?.state === "up" ? link.signal : null,
      problem: this.#problem,
      fallback: this.#fallback,
    };
  }

  /** Callers that come while a scan runs share it. */
  scan(): Promise<SeenNetwork[]> {
    this.#scan ??= this.#scanOnce().finally(() => {
      this.#scan = undefined;
    });
    return this.#scan;
  }

  /** Leaves the network and opens the set-up access point, whose DNS server resolves every name to the device. */
  openPortal(): void {
    this.close();
    this.#mode = "setup";
    if (!this.#openAccessPoint(undefined, () => this.openPortal())) return;
    this.#portalOpen = true;
    this.#startMdns();
    this.#dns = serveCaptiveDns(this.#context, this.#accessPointAddress!);
  }

  /** Keeps the link that set-up has just tried, and closes the portal after a while. */
  adoptLink(network: NetworkSettings, portalTime: number): void {
    this.#mode = "join";
    this.station.watch(this.#listener(network));
    this.#linkUp(network);
    this.#after(portalTime, () => {
      this.#closeAccessPoint();
      if (this.station.address) this.#startMdns();
      else this.connect();
    });
  }

  connectAfter(milliseconds: number): void {
    this.#after(milliseconds, () => this.connect());
  }

  /** Starts afresh from the settings. */
  connect(): void {
    this.close();
    this.#attempt();
  }

  close(): void {
    this.#timer?.cancel();
    this.#stopMdns();
    this.station.leave();
    this.#closeAccessPoint();
    this.#mode = "off";
    this.#failures = 0;
    this.#problem = null;
    this.#fallback = false;
    this.#fallbackLogged = false;
  }

  #attempt(): void {
    const wanted = this.#context.settings.get(NETWORK_SECTION);
    const working = readBootState(this.#context.store.documents).workingNetwork;
    const fallbackDue = !wanted.mode || this.#failures % (ATTEMPTS_BEFORE_FALLBACK + 1) === ATTEMPTS_BEFORE_FALLBACK;
    this.#fallback = fallbackDue && working !== undefined && !sameNetwork(working, wanted);
    const network = this.#inUse();
    this.#mode = network.mode ?? "off";
    if (network.mode === "join") {
      this.station.join(network, deviceName(this.#context), this.#listener(network));
    } else if (network.mode === "standalone" && network.accessPointPassphrase) {
      if (this.#openAccessPoint(network.accessPointPassphrase, () => this.#attempt())) this.#linkUp(network);
    }
  }

  #listener(network: NetworkSettings): StationListener {
    return { up: () => this.#linkUp(network), down: (problem) => this.#linkDown(problem) };
  }

  #linkUp(network: NetworkSettings): void {
    this.#failures = 0;
    this.#startMdns();
    if (!this.#fallback) this.#noteWorking(network);
    else if (!this.#fallbackLogged) logEvent(this.#context, "network-fallback", FALLBACK_MESSAGE);
    this.#fallbackLogged ||= this.#fallback;
  }

  #linkDown(problem: JoinProblem): void {
    // The timer that closes the portal connects anew.
    if (this.#portalOpen) return;
    this.#stopMdns();
    if (!this.#fallback) this.#problem = problem;
    this.#failures++;
    this.#logOutage(problem);
    this.#after(backOff(this.#failures), () => this.#attempt());
  }

  #inUse(): NetworkSettings {
    const { store, settings } = this.#context;
    return (
      (this.#fallback ? readBootState(store.documents).workingNetwork : undefined) ?? settings.get(NETWORK_SECTION)
    );
  }

  #noteWorking(workingNetwork: NetworkSettings): void {
    this.#problem = null;
    tryUpdateBootState(this.#context.store, { workingNetwork });
    this.#context.settings.notify({ key: KEY.bootState });
  }

  /** A weak signal must not push everything else out of the short event log. */
  #logOutage(problem: JoinProblem): void {
    const now = this.#context.clock.uptime();
    if (this.#failures !== ATTEMPTS_BEFORE_FALLBACK || now < this.#nextOutageEventAt) return;
    this.#nextOutageEventAt = now + 6 * HOUR;
    logEvent(this.#context, "network-down", `Wi-Fi is down (${problem}). The device keeps trying.`, { problem });
  }

  #openAccessPoint(passphrase: string | undefined, retry: () => void): boolean {
    try {
      this.#accessPointAddress = this.#wifi.openAccessPoint(deviceName(this.#context), passphrase);
    } catch (error) {
      this.#context.store.events.addError("opening the access point", error);
      this.#after(CHANGE_DELAY, retry);
      return false;
    }
    return true;
  }

  #closeAccessPoint(): void {
    this.#dns?.close();
    this.#dns = undefined;
    if (this.#accessPointAddress) this.#wifi.closeAccessPoint();
    this.#accessPointAddress = undefined;
    this.#portalOpen = false;
  }

  #startMdns(): void {
    this.#stopMdns();
    const address = this.station.address ?? this.#accessPointAddress;
    if (address) this.#mdns = new MdnsResponder(this.#context, address, this.#accessPointAddress);
  }

  #stopMdns(): void {
    this.#mdns?.close();
    this.#mdns = undefined;
  }

  async #scanOnce(): Promise<SeenNetwork[]> {
    try {
      return await this.#wifi.scan();
    } catch (error) {
      const message = "The radio cannot scan while it joins a network. Try again in a moment.";
      throw new Failure("wifi-busy", message, { cause: Failure.from(error).message });
    }
  }

  #after(milliseconds: number, callback: () => void): void {
    this.#timer?.cancel();
    this.#timer = this.#context.clock.after(milliseconds, callback);
  }
}

function sameNetwork(one: NetworkSettings, other: NetworkSettings): boolean {
  return JSON.stringify({ ...one, hostName: null }) === JSON.stringify({ ...other, hostName: null });
}

const FALLBACK_MESSAGE = "The new network settings do not work, so the device uses the previous ones. Check them.";
