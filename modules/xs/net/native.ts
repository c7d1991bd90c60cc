// The C files of this folder have the bodies. A socket is a handle, and its owner gets its events. Opening one throws
// the system's error message if it fails.

/** As in socket.h. */
export type SocketEvent = number;
export const READABLE = 0;
export const WRITABLE = 1;
export const CONNECTED = 2;
/** This and the later events end the connection, whose handle is then void. */
export const CLOSED = 3;
export const UNTRUSTED = 4;
export const NO_MEMORY = 5;

export interface TcpOwner {
  onEvent(event: SocketEvent, reason: string): void;
}

export interface UdpOwner {
  onDatagram(bytes: ArrayBuffer, address: string, port: number): void;
}

export function localPort(this: unknown, handle: number): number {
  return native("xs_socket_local_port").call(this, handle) as number;
}

/** For a listener or a UDP socket. */
export function closeSocket(this: unknown, handle: number): void {
  native("xs_socket_close").call(this, handle);
}

export function tcpListen(this: unknown, owner: TcpOwner, port: number): number {
  return native("xs_tcp_listen").call(this, owner, port) as number;
}

/** Sets the owner's `remoteAddress`. Undefined if no connection waits. */
export function tcpAccept(this: unknown, owner: TcpOwner & { remoteAddress: string }, listener: number) {
  return native("xs_tcp_accept").call(this, owner, listener) as number | undefined;
}

export function tcpConnect(this: unknown, owner: TcpOwner, address: string, port: number): number {
  return native("xs_tcp_connect").call(this, owner, address, port) as number;
}

/** The arguments are those of TlsOptions in tls.h. */
export function tcpStartTls(this: unknown, handle: number, host: string, anchor: Uint8Array, now: number): void {
  native("xs_tcp_start_tls").call(this, handle, host, anchor, now);
}

export function tcpWritable(this: unknown, handle: number): number {
  return native("xs_tcp_writable").call(this, handle) as number;
}

export function tcpRead(this: unknown, handle: number, into: Uint8Array): number {
  return native("xs_tcp_read").call(this, handle, into) as number;
}

export function tcpWrite(this: unknown, handle: number, bytes: Uint8Array): void {
  native("xs_tcp_write").call(this, handle, bytes);
}

export function tcpClose(this: unknown, handle: number, reset: boolean): void {
  native("xs_tcp_close").call(this, handle, reset);
}

export function udpOpen(this: unknown, owner: UdpOwner, port: number, group: string | undefined): number {
  return native("xs_udp_open").call(this, owner, port, group) as number;
}

export function udpSend(this: unknown, handle: number, bytes: Uint8Array, address: string, port: number): void {
  native("xs_udp_send").call(this, handle, bytes, address, port);
}

export function dnsLookup(this: unknown, host: string, callback: (address: string | undefined) => void): void {
  native("xs_dns_lookup").call(this, host, callback);
}
