import { GenericMeter } from "../../simulator/generic-meter.js";
import { startSite } from "../blackbox/site.js";

/** Tomorrow, when the tests' certificates are valid. */
export const NOON = new Date().setUTCHours(36, 0, 0, 0);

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
