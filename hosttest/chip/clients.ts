// The emulated chip's peers on the network.
import { setTimeout as sleep } from "node:timers/promises";
import { MAX_REQUESTS } from "../../modules/http/limits.js";
import { issue } from "../blackbox/peers/certificates.js";
import { LOGIN, startMosquitto } from "../blackbox/peers/mosquitto.js";
import { until } from "../blackbox/site.js";
import { openRaw, requestHead } from "../http/raw-client.js";

/** Under this address, QEMU's user network shows the chip the loopback interface of QEMU's own network namespace. */
const LOOPBACK = "10.0.2.2";

/** One after the other, since QEMU's listener has a backlog of one and the chip has four buffers for Ethernet frames. */
export async function openConnections(site, count, request) {
  const clients = [];
  while (clients.length < count) {
    clients.push(await openRaw(site.port, request));
    await sleep(50);
  }
  return clients;
}

/** Holds so many connections at once, the first with requests whose bodies do not come. Gives the others' answers. */
export async function requestBehindStalledClients(site, count) {
  const upload = requestHead("POST /api/session", "Content-Type: application/json", "Content-Length: 9");
  const stalled = await openConnections(site, MAX_REQUESTS, upload);
  const clients = await openConnections(site, count - MAX_REQUESTS, requestHead("GET /api/session"));
  for (const { socket } of stalled) socket.resetAndDestroy();
  return Promise.all(clients.map(({ answer }) => answer));
}

/** Starts Mosquitto with a certificate of this key, a curve or the bits of RSA, and has the device log in over TLS. */
export async function connectToBroker(site, key) {
  const authority = issue("Authority", { authority: true, key });
  const broker = await startMosquitto({ tls: issue("Broker", { issuer: authority, key, names: `IP:${LOOPBACK}` }) });
  try {
    const address = { host: LOOPBACK, port: broker.tlsPorts.tls };
    await site.json("PATCH", "/api/settings/mqtt", {
      enabled: true,
      tls: true,
      certificate: authority.pem,
      ...address,
      ...LOGIN,
    });
    await until(() => broker.messages.some(({ payload }) => payload === "online"), "the login");
    return broker;
  } catch (error) {
    await broker.close();
    throw error;
  }
}
