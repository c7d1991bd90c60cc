export interface ConnectionListener {
  /** Bytes are waiting for `read`. */
  readable(): void;
  /** `writable` has grown. */
  writable(): void;
  /** The peer closed or the connection failed. Not called after `close`. */
  closed(): void;
}

/** Unread bytes stay in the network stack, so a fast peer cannot fill the heap. */
export interface Connection {
  readonly remoteAddress: string;
  /** How many bytes `write` accepts now. */
  readonly writable: number;
  /** Moves waiting bytes into the buffer and returns how many; 0 when there are none. */
  read(into: Uint8Array): number;
  write(bytes: Uint8Array): void;
  /** What has been written is still sent, unless the connection is to be reset. */
  close(reset?: boolean): void;
}

export interface Server {
  readonly port: number;
  close(): void;
}

/** `accept` refuses a connection by returning undefined. Rejects when the port cannot be opened. */
export type ListenTcp = (
  port: number,
  accept: (connection: Connection) => ConnectionListener | undefined,
) => Promise<Server>;

/** "tls" is a handshake that failed for another reason than the certificate; "lost" is the end of an open connection. */
export type ConnectFault = "unreachable" | "certificate" | "tls" | "memory" | "lost";

/** Called from the event loop, never from within a call to the connection. */
export interface OutgoingListener extends Omit<ConnectionListener, "closed"> {
  /** The connection is open. Called again when `startTls` has verified the server. */
  connected(): void;
  closed(fault: ConnectFault, reason: string): void;
}

/** Nothing can be read or written until `connected`. */
export interface OutgoingConnection extends Connection {
  /**
   * Upgrades an open connection, at once or after STARTTLS. Nothing can be read or written until the next `connected`.
   * The server must prove the name that was dialled, by `certificate` (DER in Base64) or else by the platform's own
   * authorities.
   */
  startTls(certificate: string | null): void;
}

/** `host` is a name or an address. The caller sets its own timeout. */
export type ConnectTcp = (host: string, port: number, listener: OutgoingListener) => OutgoingConnection;
