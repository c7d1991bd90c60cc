import { Failure } from "../base/failure.js";
import { SECOND } from "../base/time.js";
import type { Clock, Timer } from "../platform/clock.js";
import type { Connection, ConnectionListener, ListenTcp, Server } from "../platform/tcp.js";
import { isAllowed } from "./allowed-clients.js";
import type { TcpSession } from "./tcp-session.js";

export interface TcpService {
  readonly maxClients: number;
  /** Shown in the status while the port is switched on. */
  readonly warning?: string;
  serve(connection: Connection): TcpSession;
}

export interface TcpOutputStatus {
  readonly state: "off" | "starting" | "listening" | "failed";
  readonly port?: number;
  readonly clients?: number;
  /** Why the port is not open, or else the last client that was turned away. */
  readonly error?: Failure | null;
  readonly warning?: string;
}

interface TcpSettings {
  readonly port: number;
  readonly allowedClients: readonly string[];
}

interface Ports {
  readonly clock: Clock;
  readonly listenTcp: ListenTcp;
}

const RETRY_AFTER = 5 * SECOND;

/** Keeps a port open for a service, and lets only the allowed clients through. */
export class TcpOutput {
  readonly #ports: Ports;
  readonly #settings: TcpSettings;
  readonly #service: TcpService;
  #sessions: TcpSession[] = [];
  #state: TcpOutputStatus["state"] = "starting";
  #server: Server | undefined;
  #retry: Timer | undefined;
  #error: Failure | null = null;

  constructor(ports: Ports, settings: TcpSettings, service: TcpService) {
    this.#ports = ports;
    this.#settings = settings;
    this.#service = service;
    this.#listen();
  }

  status(): TcpOutputStatus {
    const { warning } = this.#service;
    const clients = this.#open().length;
    return { state: this.#state, port: this.#settings.port, clients, error: this.#error, ...(warning && { warning }) };
  }

  close(): void {
    this.#state = "off";
    this.#retry?.cancel();
    for (const session of this.#open()) session.close();
    this.#server?.close();
  }

  #listen(): void {
    this.#ports
      .listenTcp(this.#settings.port, (connection) => this.#accept(connection))
      .then(
        (server) => this.#opened(server),
        (error) => this.#failed(error),
      );
  }

  #opened(server: Server): void {
    if (this.#state === "off") {
      server.close();
      return;
    }
    this.#server = server;
    this.#state = "listening";
    this.#error = null;
  }

  #failed(error: unknown): void {
    if (this.#state === "off") return;
    const { port } = this.#settings;
    const reason = Failure.from(error).message;
    const message = `Port ${port} cannot be opened (${reason}). Choose one that is free, and on a PC above 1023.`;
    this.#error = new Failure("port-unavailable", message, { port, reason });
    this.#state = "failed";
    this.#retry = this.#ports.clock.after(RETRY_AFTER, () => this.#listen());
  }

  #accept(connection: Connection): ConnectionListener | undefined {
    const address = connection.remoteAddress;
    if (isAllowed(this.#settings.allowedClients, address)) return this.#admit(connection);
    const message = `${address} was turned away. Add it to the allowed clients if it is yours.`;
    this.#error = new Failure("client-not-allowed", message, { address });
    return undefined;
  }

  /** A client that restarts leaves a dead connection behind, so the one unused for longest makes room. */
  #admit(connection: Connection): TcpSession {
    const open = this.#open().sort((a, b) => b.usedAt - a.usedAt);
    if (open.length === this.#service.maxClients) open.pop()!.close();
    const session = this.#service.serve(connection);
    this.#sessions = [session, ...open];
    return session;
  }

  #open(): TcpSession[] {
    return this.#sessions.filter((session) => session.open);
  }
}
