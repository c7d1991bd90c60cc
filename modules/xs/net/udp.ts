import { frozen } from "../../base/frozen.js";
import type { Datagram, Udp, UdpSocket } from "../../platform/network.js";
import { resolveHost } from "./dns.js";
import { closeSocket, type UdpOwner, udpOpen, udpSend } from "./native.js";

class XsUdpSocket implements UdpSocket, UdpOwner {
  readonly #received: (datagram: Datagram) => void;
  #handle: number | undefined;

  constructor(port: number, received: (datagram: Datagram) => void, group: string | undefined) {
    this.#received = received;
    this.#handle = udpOpen(this, port, group);
  }

  send({ bytes, address, port }: Datagram): void {
    if (this.#handle !== undefined) udpSend(this.#handle, bytes, address, port);
  }

  close(): void {
    if (this.#handle !== undefined) closeSocket(this.#handle);
    this.#handle = undefined;
  }

  onDatagram(bytes: ArrayBuffer, address: string, port: number): void {
    this.#received({ bytes: new Uint8Array(bytes), address, port });
  }
}

export const xsUdp: Udp = frozen({
  open: (port, received, group) => new XsUdpSocket(port, received, group),
  resolve: resolveHost,
} satisfies Udp);
