// The meters and the store on which work-figures.ts counts instructions.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { DAY, HOUR, MINUTE, SECOND } from "../../modules/base/time.js";
import { fromInteger } from "../../simulator/coding.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { GenericMeter } from "../../simulator/generic-meter.js";
import { SimulatedMeter } from "../../simulator/meter.js";
import { Rig } from "../logger/rig.js";
import { publicTelegrams } from "../mbus/corpus.js";

export const METER_COUNT = 60;
export const usesRealTelegrams =
  process.env.WORK_METERS !== "simulated" && existsSync(new URL("../../../shared/telegrams/", import.meta.url));
const BAUD = 38400;
const KINDS = ["heat", "water", "electricity", "gas"];
const CI_OFFSET = 6;
const HEADER_END = 19;

/** Sends a recorded telegram's records under an id of its own. */
class ReplayingMeter extends SimulatedMeter {
  constructor(frame, options) {
    super({ manufacturer: fromInteger(frame.subarray(11, 13)), version: frame[13], medium: frame[14], ...options });
    this.records = [...frame.subarray(HEADER_END, -2)];
  }

  telegram() {
    return this.variableData(this.records);
  }
}

export function workMeters(clock) {
  const frames = usesRealTelegrams ? publicTelegrams().map(({ frame }) => frame) : [];
  const variable = frames.filter((frame) => frame[CI_OFFSET] === 0x72);
  return Array.from({ length: METER_COUNT }, (_, index) => {
    const options = {
      id: Number.parseInt(String(10_000_001 + index), 16),
      primary: index + 1,
      baud: BAUD,
      answerDelay: 1,
    };
    if (variable.length) return new ReplayingMeter(variable[index % variable.length], options);
    return new GenericMeter(clock, { ...options, kind: KINDS[index % KINDS.length] });
  });
}

/** Adds the meters to a store's image, with a reading of each at the start of so many months, and then so many hourly ones. */
export async function workImage(image, months, hours) {
  const now = new Date();
  const monthStart = (back) => Date.UTC(now.getUTCFullYear(), now.getUTCMonth() - back, 1);
  const rig = new Rig({ time: new Date(monthStart(months - 1)).toISOString(), flash: SimulatedFlash.from(image) });
  rig.wire.add(...workMeters(rig.clock));
  for (let address = 1; address <= METER_COUNT; address++) {
    rig.logger.meters.add({ address, name: `Flat ${address}`, baud: BAUD, interval: DAY / SECOND });
  }
  const readAllAt = async (utc) => {
    rig.logger.close();
    rig.bus.close();
    await rig.pass(Math.max(0, utc - rig.clock.utc()));
    rig.start();
    const end = rig.logger.history.end();
    await rig.pass(MINUTE);
    if (rig.logger.history.end() > end) return;
    for (const number of rig.logger.meters.numbers()) await rig.run(rig.logger.readNow(number));
  };
  for (let back = months - 1; back >= 0; back--) await readAllAt(monthStart(back));
  for (let back = hours - 1; back >= 0; back--) await readAllAt(now.getTime() - back * HOUR - 2 * MINUTE);
  assert.equal(rig.logger.status().meters.silent, 0);
  rig.logger.close();
  rig.bus.close();
  rig.store.flush();
  return rig.flash.bytes;
}
