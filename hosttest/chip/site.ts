import { GenericMeter } from "../../simulator/generic-meter.js";
import { issue } from "../blackbox/peers/certificates.js";
import { LOGIN, startMosquitto } from "../blackbox/peers/mosquitto.js";
import { startSite, until } from "../blackbox/site.js";

/** Tomorrow, when the tests' certificates are valid. */
export const NOON = new Date().setUTCHours(36, 0, 0, 0);
/** Under this address, QEMU's user network shows the chip the loopback interface of QEMU's own network namespace. */
const LOOPBACK = "10.0.2.2";

/** A water meter that shows its `litres`, so that a test knows each value. */
export function waterMeter(clock, primary, litres, options = {}) {
  const meter = new GenericMeter(clock, { id: 0x00112300 + primary, primary, ...options });
  return Object.assign(meter, { litres, count: () => meter.litres });
}

/** With the clock set. `site.target.chip` is the emulated chip, and `site.restart` cuts its power. */
export async function startChipSite(meters) {
  const site = await startSite({ meters });
  await site
    .json("PUT", "/api/clock", { time: NOON })
    .catch((error) => site.stop().finally(() => Promise.reject(error)));
  return site;
}

/** The volumes in the history, in litres. */
export async function loggedLitres(site, meter) {
  const rows = await site.get(`/api/history?meter=${meter}&key=volume&tier=readings`);
  return rows.map(({ value }) => Math.round(value * 1000));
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

/**
 * The instructions of a request, from lwIP's first packet to its last. The least of two runs, since the ticks and
 * timers that fall into a run are counted too, and more of them if the client is kept waiting.
 */
export async function instructionsOf(site, request) {
  const { chip } = site.target;
  return Math.min(await chip.countInstructions(request), await chip.countInstructions(request));
}
