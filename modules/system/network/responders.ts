import { SECOND } from "../../base/time.js";
import type { Timer } from "../../platform/clock.js";
import type { Closable, Datagram, UdpSocket } from "../../platform/network.js";
import type { SystemContext } from "../context.js";
import { addressBits } from "./addresses.js";
import { announcement, answerCaptive, answerMdns, DNS_PORT, MDNS_GROUP, MDNS_PORT } from "./dns.js";
import { deviceName } from "./names.js";

/** Resolves every name to the device, for the set-up access point. Without it the page is still at its address. */
export function serveCaptiveDns({ machine, store }: SystemContext, address: string): Closable | undefined {
  const socket: UdpSocket | undefined = store.events.catching("starting the DNS server", () =>
    machine.udp?.open(DNS_PORT, (query) => {
      const bytes = answerCaptive(query.bytes, address);
      if (bytes) socket?.send({ ...query, bytes });
    }),
  );
  return socket;
}

/** Announces the device's name by mDNS and answers for it. It is unique by its MAC address, so it is not probed. */
export class MdnsResponder {
  readonly #name: string;
  readonly #address: string;
  readonly #accessPointAddress: string;
  readonly #timer: Timer;
  readonly #socket: UdpSocket | undefined;

  /** During set-up the device has two addresses. Otherwise both are the same. */
  constructor(context: SystemContext, address: string, accessPointAddress = address) {
    this.#name = deviceName(context);
    this.#address = address;
    this.#accessPointAddress = accessPointAddress;
    this.#socket = context.store.events.catching("starting mDNS", () =>
      context.machine.udp?.open(MDNS_PORT, (query) => this.#answer(query), MDNS_GROUP),
    );
    // RFC 6762 asks for two, a second apart.
    this.#announce();
    this.#timer = context.clock.after(SECOND, () => this.#announce());
  }

  close(): void {
    this.#timer.cancel();
    this.#socket?.close();
  }

  #announce(): void {
    this.#socket?.send(announcement(this.#name, this.#address));
  }

  #answer(query: Datagram): void {
    const inAccessPoint = (addressBits(query.address) ^ addressBits(this.#accessPointAddress)) >> 8 === 0;
    const answer = answerMdns(query, this.#name, inAccessPoint ? this.#accessPointAddress : this.#address);
    // Multicast leaves by one interface only, which is the station's while it has an address.
    const direct = inAccessPoint && this.#accessPointAddress !== this.#address;
    if (answer) this.#socket?.send(direct ? { ...query, bytes: answer.bytes } : answer);
  }
}
