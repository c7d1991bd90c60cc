import type { Connection, ConnectionListener } from "../../platform/tcp.js";
import {
  CLOSED,
  READABLE,
  type SocketEvent,
  type TcpOwner,
  tcpClose,
  tcpRead,
  tcpWritable,
  tcpWrite,
  WRITABLE,
} from "./native.js";

/** A connection of tcp.c. Once it is closed, it reads nothing and discards what is written. */
export abstract class TcpSocket<Listener extends Omit<ConnectionListener, "closed">> implements Connection, TcpOwner {
  remoteAddress = "";
  handle: number | undefined;
  listener: Listener | undefined;

  get writable(): number {
    return this.handle === undefined ? 0 : tcpWritable(this.handle);
  }

  read(into: Uint8Array): number {
    return this.handle === undefined ? 0 : tcpRead(this.handle, into);
  }

  write(bytes: Uint8Array): void {
    if (this.handle !== undefined) tcpWrite(this.handle, bytes);
  }

  close(reset = false): void {
    if (this.handle !== undefined) tcpClose(this.handle, reset);
    this.handle = this.listener = undefined;
  }

  onEvent(event: SocketEvent, reason: string): void {
    if (event >= CLOSED) this.handle = undefined;
    if (event === READABLE) this.listener?.readable();
    else if (event === WRITABLE) this.listener?.writable();
    else this.stateChanged(event, reason);
  }

  protected abstract stateChanged(event: SocketEvent, reason: string): void;
}
