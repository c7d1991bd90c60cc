import { Failure } from "../../base/failure.js";
import type { Clock } from "../../platform/clock.js";
import type { ConnectFault, ConnectTcp, OutgoingConnection, OutgoingListener } from "../../platform/tcp.js";
import { resolveHost } from "./dns.js";
import { CONNECTED, NO_MEMORY, type SocketEvent, tcpConnect, tcpStartTls, UNTRUSTED } from "./native.js";
import { TcpSocket } from "./tcp-socket.js";

/** The clock says whether a certificate is valid. */
export function xsConnectTcp(clock: Clock): ConnectTcp {
  return (host, port, listener) => new OutgoingSocket(clock, host, port, listener);
}

class OutgoingSocket extends TcpSocket<OutgoingListener> implements OutgoingConnection {
  readonly #clock: Clock;
  readonly #host: string;
  /** What the end of the connection would mean at this stage. */
  #fault: ConnectFault = "unreachable";

  constructor(clock: Clock, host: string, port: number, listener: OutgoingListener) {
    super();
    this.listener = listener;
    this.#clock = clock;
    this.#host = host;
    resolveHost(host)
      .then((address) => {
        this.remoteAddress = address;
        if (this.listener) this.handle = tcpConnect(this, address, port);
      })
      .catch((error) => this.#fail("unreachable", Failure.from(error).message));
  }

  startTls(certificate: string | null): void {
    const utc = this.#clock.utc();
    if (this.handle === undefined) return;
    this.#fault = "tls";
    if (!certificate) this.#distrust("the device knows no authorities of its own");
    else if (utc === undefined) this.#distrust("the time is not known yet");
    else tcpStartTls(this.handle, this.#host, decodeAnchor(certificate), dateDigits(utc));
  }

  protected stateChanged(event: SocketEvent, reason: string): void {
    if (event === CONNECTED) {
      this.#fault = "lost";
      this.listener?.connected();
    } else this.#fail(event === UNTRUSTED ? "certificate" : event === NO_MEMORY ? "memory" : this.#fault, reason);
  }

  /** Closes at once, so that nothing more goes out in plain text, and reports it from the event loop. */
  #distrust(reason: string): void {
    const listener = this.listener;
    this.close();
    this.listener = listener;
    this.#clock.after(0, () => this.#fail("certificate", reason));
  }

  #fail(fault: ConnectFault, reason: string): void {
    const listener = this.listener;
    this.close();
    listener?.closed(fault, reason);
  }
}

/** Text that is not Base64 becomes an empty certificate, which the handshake reports as unreadable. */
function decodeAnchor(certificate: string): Uint8Array {
  try {
    return Uint8Array.fromBase64(certificate);
  } catch {
    return new Uint8Array(0);
  }
}

/** YYYYMMDDhhmmss */
function dateDigits(utc: number): number {
  return Number(new Date(utc).toISOString().replace(/\D/g, "").slice(0, 14));
}
