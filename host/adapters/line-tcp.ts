import { once } from "node:events";
import { connect } from "node:net";
import type { Clock } from "../../modules/platform/clock.js";
import type { Line, LineListener } from "../../modules/platform/line.js";
import { announceBaud, escapeData } from "../../simulator/in-band.js";
import { yieldToIo } from "./yield-to-io.js";

export interface TcpEndpoint {
  readonly host: string;
  readonly port: number;
  /** Milliseconds by which the network and the converter delay an answer; estimated if not given. */
  readonly latency: number | undefined;
  /** The far end is the simulator, and wants to be told the baud rate. */
  readonly inBandBaud: boolean;
}

const CONNECT_TIMEOUT = 5000;
const KEEP_ALIVE_AFTER = 30_000;
const LOOPBACK_LATENCY = 10;
/** Converters collect bytes for some tens of milliseconds before they send a packet. */
const CONVERTER_LATENCY = 60;

export async function openTcpLine(endpoint: TcpEndpoint, clock: Clock, listener: LineListener): Promise<Line> {
  const { host, port, inBandBaud } = endpoint;
  const startedAt = clock.uptime();
  const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_AFTER });
  try {
    await once(socket, "connect", { signal: AbortSignal.timeout(CONNECT_TIMEOUT) });
  } catch (error) {
    socket.destroy();
    const { name, code } = error as NodeJS.ErrnoException;
    throw new Error(`cannot connect to ${host}:${port} (${name === "AbortError" ? "timed out" : code})`);
  }
  const loopback = /^(127\.|::1$)/.test(socket.remoteAddress ?? "");
  const estimate = loopback ? LOOPBACK_LATENCY : CONVERTER_LATENCY + Math.min(2 * (clock.uptime() - startedAt), 500);
  let reason = `${host}:${port} closed the connection`;
  const lost = (): void => listener.lost(reason);
  socket.on("data", (bytes: Buffer) => listener.received(bytes, bytes.length, clock.uptime()));
  socket.on("error", (error: NodeJS.ErrnoException) => {
    reason = `the connection to ${host}:${port} failed (${error.code})`;
  });
  socket.on("close", lost);
  return {
    latency: endpoint.latency ?? estimate,
    sending: false,
    fixedBaud: !inBandBaud,
    async configure(baud) {
      if (inBandBaud) socket.write(announceBaud(baud));
    },
    write: (bytes) => void socket.write(inBandBaud ? escapeData(bytes) : Uint8Array.from(bytes)),
    drain: yieldToIo,
    close: () => void socket.off("close", lost).destroy(),
  };
}
