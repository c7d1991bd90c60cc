import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import type { Connection, ListenTcp } from "../../modules/platform/tcp.js";

/** About what the ESP32's network stack takes at once. */
const SEND_BUFFER = 4096;
const LINGER_MILLISECONDS = 5000;

/** Listeners bind the given address, so that a gateway served on loopback opens no port to the network. */
export function hostTcp(host: string): ListenTcp {
  return async (port, accept) => {
    const sockets = new Set<Socket>();
    const server = createServer({ noDelay: true, keepAlive: true }, (socket) => {
      sockets.add(socket.once("close", () => sockets.delete(socket)));
      serve(socket, accept);
    });
    await once(server.listen(port, host), "listening");
    return {
      port: (server.address() as AddressInfo).port,
      close() {
        server.close();
        for (const socket of sockets) socket.destroy();
      },
    };
  };
}

function serve(socket: Socket, accept: Parameters<ListenTcp>[1]): void {
  let open = true;
  const connection: Connection = {
    remoteAddress: (socket.remoteAddress ?? "").replace(/^::ffff:/, ""),
    get writable() {
      return socket.writable ? Math.max(0, SEND_BUFFER - socket.writableLength) : 0;
    },
    read(into) {
      // Asking for more than there is would return nothing; asking for 0 starts the stream again.
      const bytes: Buffer | null = socket.read(Math.min(into.length, socket.readableLength));
      if (bytes && !socket.readableLength) socket.read(0);
      return bytes?.copy(into) ?? 0;
    },
    write(bytes) {
      socket.write(Buffer.from(bytes), (error) => {
        if (open && !error) listener?.writable();
      });
    },
    close(reset) {
      if (open && reset) socket.resetAndDestroy();
      else if (open) linger(socket);
      open = false;
    },
  };
  // "close" follows every error.
  socket.on("error", () => undefined);
  const listener = accept(connection);
  if (!listener) {
    connection.close();
    return;
  }
  socket.on("readable", () => open && listener.readable());
  socket.on("close", () => open && listener.closed());
}

/** Closing over unread input would reset the connection, and the peer would lose what was written last. */
function linger(socket: Socket): void {
  const deadline = setTimeout(() => socket.destroy(), LINGER_MILLISECONDS).unref();
  socket.once("close", () => clearTimeout(deadline));
  socket.removeAllListeners("readable").end().resume();
}
