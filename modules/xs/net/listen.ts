import { Failure } from "../../base/failure.js";
import type { ConnectionListener, ListenTcp, Server } from "../../platform/tcp.js";
import { closeSocket, localPort, type TcpOwner, tcpAccept, tcpListen } from "./native.js";
import { TcpSocket } from "./tcp-socket.js";

type Accept = Parameters<ListenTcp>[1];

/** Enough to empty lwIP's queue. A flood of connections then waits for the next round of the event loop. */
const ACCEPTS_PER_EVENT = 16;

/** On every interface. */
export async function listenTcp(port: number, accept: Accept): Promise<Server> {
  try {
    return new TcpServer(port, accept);
  } catch (error) {
    const cause = Failure.from(error).message;
    throw new Failure("port-unavailable", `Port ${port} cannot be opened (${cause}). Choose another.`, { port });
  }
}

class AcceptedSocket extends TcpSocket<ConnectionListener> {
  protected stateChanged(): void {
    this.listener?.closed();
  }
}

class TcpServer implements Server, TcpOwner {
  readonly port: number;
  readonly #accept: Accept;
  #handle: number | undefined;

  constructor(port: number, accept: Accept) {
    this.#accept = accept;
    this.#handle = tcpListen(this, port);
    this.port = localPort(this.#handle);
  }

  close(): void {
    if (this.#handle !== undefined) closeSocket(this.#handle);
    this.#handle = undefined;
  }

  onEvent(): void {
    for (let count = 0; count < ACCEPTS_PER_EVENT && this.#handle !== undefined; count++) {
      const socket = new AcceptedSocket();
      try {
        socket.handle = tcpAccept(socket, this.#handle);
      } catch {
        // The client has reset it already, or no socket is free. Either way it has been closed.
        continue;
      }
      if (socket.handle === undefined) return;
      socket.listener = this.#accept(socket);
      if (!socket.listener) socket.close();
    }
  }
}
