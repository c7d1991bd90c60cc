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
