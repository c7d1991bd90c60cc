import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import type { Server } from "../modules/platform/tcp.js";
import type { SimulatedBus } from "../simulator/bus.js";
import { inBandDecoder } from "../simulator/in-band.js";

export interface ConverterOptions {
  /** The rate on the bus side; 2400 by default. */
  readonly baud?: number;
  /** Lets the master announce other rates; see simulator/in-band.ts. */
  readonly inBandBaud?: boolean;
  /** Loopback by default. */
  readonly host?: string;
}

/** Puts a bus that runs on a real clock behind a TCP port, as a converter does. A new client replaces the old one. */
export async function serveBus(bus: SimulatedBus, port: number, options: ConverterOptions = {}): Promise<Server> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket));
    socket.on("error", () => socket.destroy());
    attach(bus, socket, options).catch((error: Error) => {
      console.error(`The simulated converter closed a connection: ${error.message}`);
      socket.destroy();
    });
  });
  await once(server.listen(port, options.host ?? "127.0.0.1"), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

async function attach(bus: SimulatedBus, socket: Socket, { baud = 2400, inBandBaud }: ConverterOptions): Promise<void> {
  const line = bus.connect({
    received: (bytes, count) => socket.write(bytes.slice(0, count)),
    fault: () => undefined,
    lost: () => socket.destroy(),
  });
  line.eager = true;
  socket.on("close", () => line.close());
  await line.configure(baud, "even");
  const write = (bytes: Uint8Array): void => line.write(bytes);
  socket.on("data", inBandBaud ? inBandDecoder(write, (rate) => void line.configure(rate, "even")) : write);
}
